"""Equilibria: the distributions that a step of the walk leaves unchanged."""

from collections.abc import Hashable, Sequence
from functools import partial
from typing import Any, Unpack

import numpy as np
from flint import fmpq

from graphwalk.arithmetic.integers import Array
from graphwalk.base.controls import Controls, Resources, batched, method, spread
from graphwalk.base.errors import UndefinedQuantity, shown
from graphwalk.base.notes import collecting, note
from graphwalk.model.chain import Chain
from graphwalk.model.walk import walking
from graphwalk.quantities import symbolic
from graphwalk.quantities.balance import equilibrium, only_closed_class
from graphwalk.quantities.minors import minors
from graphwalk.quantities.problem import Problem, exactly, finished
from graphwalk.results.vector import Vector

_STATES_PER_TASK = 200  # small classes travel to a worker together

ClosedClass = tuple[list[Hashable], Chain | None]


def stationary_distribution(
    G: Any,
    weight: Hashable | None = "weight",
    method: str = "auto",
    *,
    digits: int | None = None,
    top: int | None = None,
    **controls: Unpack[Resources],
) -> Any:
    """The distribution π with πP = π, as a `Vector`; with rates, the one with πL = 0.

    π_i = d_i·M_ii / Σ_j d_j·M_jj, where M_ii are the principal minors of L = D − A. The chain may
    be periodic, and transient nodes get 0. Several closed classes raise `MultipleEquilibria`.

    `digits=N` returns proved `Decimals` instead, without forming the fractions, and `top=K` keeps
    the K largest entries. Symbolic weights give a `SymbolicVector`.

    >>> import networkx as nx
    >>> pi = stationary_distribution(nx.DiGraph(["ab", "bc", "ca", "ba"]))
    >>> print(pi["a"])
    2/5
    """
    with walking(G, weight, {**controls, "method": method}) as walk:
        if walk.symbolic:
            return symbolic.stationary(walk, digits, top)
        return finished(stationary_source(walk.nodes, walk._chain()), digits, top)


def equilibria(
    G: Any,
    weight: Hashable | None = "weight",
    method: str = "auto",
    *,
    digits: int | None = None,
    top: int | None = None,
    **controls: Unpack[Resources],
) -> list[Any]:
    """One equilibrium for each closed class, over that class alone. Every other is a mix of these.

    Classes come in the order of their first nodes. `digits` and `top` apply to each vector.

    >>> equilibria([[1, 2, 0], [3, 1, 0], [0, 0, 1]])
    [Vector({0: 9/17, 1: 8/17}), Vector({2: 1})]
    """
    with walking(G, weight, {**controls, "method": method}) as walk:
        if walk.symbolic:
            return symbolic.equilibria(walk, digits, top)
        chain = walk._chain()
        classes = ((labels(walk.nodes, states), inner) for states, inner in chain.closed_classes())
        return solve_classes(list(classes), digits, top)


def stationary_ratio(
    G: Any, u: Any, v: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Any:
    """π_u / π_v = d_u·M_uu / (d_v·M_vv), which takes two minors and no sum.

    >>> print(stationary_ratio([[7, 3], [1, 9]], 0, 1))
    1/3
    """
    with walking(G, weight, controls) as walk:
        i, j = walk._names.index(u), walk._names.index(v)
        if not walk.symbolic and (method() == "minors" or len(walk) < 10):
            only_closed_class(walk._chain().classes)
            weights = minors(walk, nodes=[u, v]).weights
        else:
            weights = stationary_distribution(walk, method=method())
        above, below = weights[walk.nodes[i]], weights[walk.nodes[j]]
        if not below:
            raise UndefinedQuantity(
                f"{shown(v)} is transient, so its stationary probability is 0 and cannot divide; "
                "choose a node of the closed class"
            )
        return above / below


def stationary_source(nodes: Sequence[Hashable], chain: Chain) -> Problem | Vector:
    """The one equilibrium over all the nodes, or the problem that gives it."""
    only_closed_class(chain.classes)
    ((states, inner),) = chain.closed_classes()
    places = states[states < chain.size]
    source = equilibrium(nodes if len(places) == len(nodes) else labels(nodes, states), inner)
    if len(places) == len(nodes):
        return source
    if isinstance(source, Problem):
        return Problem(nodes, places, source.system, source.rhs, True, source.shares)
    numerators = np.zeros(len(nodes), dtype=object)
    numerators[places] = source._above
    return Vector(nodes, numerators, source._below)


def stationary_mean(chain: Chain, numerators: Array) -> fmpq:
    """Σ π_i · numerators[i]."""
    pi = exactly(stationary_source(range(chain.size), chain))
    return fmpq(pi._above @ numerators[: chain.size], pi._below)


def labels(nodes: Sequence[Hashable], states: Array) -> list[Hashable]:
    """The nodes at these states, a hub left out."""
    return [nodes[i] for i in states.tolist() if i < len(nodes)]


def solve_classes(classes: list[ClosedClass], digits: int | None, top: int | None) -> list[Any]:
    """The equilibrium of each class. Classes are independent, so they go to the executor."""
    tasks = list(batched(classes, lambda closed: len(closed[0]), _STATES_PER_TASK))
    if len(tasks) == 1:
        return [finished(equilibrium(*closed), digits, top) for closed in classes]
    vectors = []
    for task, (solved, notes) in zip(tasks, spread(partial(_solve_task, digits, top), tasks)):
        for (nodes, _), (vector, places) in zip(task, solved):
            vector._nodes = [nodes[i] for i in places]  # a worker has only copies of the nodes
            vectors.append(vector)
        for text in notes:
            note(text)
    return vectors


def _solve_task(
    digits: int | None, top: int | None, classes: list[ClosedClass]
) -> tuple[list[tuple[Any, list[int]]], list[str]]:
    solved = []
    with collecting() as notes:
        for nodes, chain in classes:
            vector = finished(equilibrium(nodes, chain), digits, top)
            place = dict(zip(nodes, range(len(nodes))))
            solved.append((vector, [place[node] for node in vector]))
    return solved, notes
