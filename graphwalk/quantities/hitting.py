"""How long the walk takes to reach a set of nodes, and whether it does."""

from collections.abc import Hashable, Sequence
from typing import Any, Unpack

import numpy as np
from flint import fmpq

from graphwalk.arithmetic.decimals import INFINITY
from graphwalk.arithmetic.integers import Array, integers, sum_by
from graphwalk.arithmetic.traversal import reached
from graphwalk.base.controls import Controls
from graphwalk.base.errors import InputError, shown
from graphwalk.model.chain import Chain
from graphwalk.model.walk import Walk, walking
from graphwalk.quantities.problem import Problem, finished
from graphwalk.quantities.stationary import solve_classes
from graphwalk.results.vector import Vector
from graphwalk.solvers.exact import engine
from graphwalk.solvers.system import System


def hitting_times(
    G: Any,
    targets: Any,
    weight: Hashable | None = "weight",
    *,
    digits: int | None = None,
    top: int | None = None,
    **controls: Unpack[Controls],
) -> Any:
    """From each node, the expected steps (with rates, the time) until the walk is at a target.

    `targets` is a node or a collection of them. The time is 0 at a target, where Kemeny and Snell
    put the return time instead, and `inf` wherever the walk might never arrive. `digits=N` returns
    proved `Decimals` without forming the fractions; `top=K` keeps the K largest.

    >>> import networkx as nx
    >>> hitting_times(nx.DiGraph(["ab", "ba", "bc", "ac", "ca"]), "a")
    Vector({'a': 0, 'b': 3/2, 'c': 1})
    """
    with walking(G, weight, controls) as walk:
        problem = time_problem(walk.nodes, walk._chain(), target_mask(walk, targets))
        return finished(problem, digits, top)


def hitting_time_variances(
    G: Any, targets: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Vector:
    """From each node, the variance of the time to reach a target; `inf` where the mean is.

    The second moments m solve Lm = d·(2h − 1) for steps, and Lm = 2h for rates.

    >>> hitting_time_variances([[3, 1], [0, 1]], 1)
    Vector({0: 12, 1: 0})
    """
    with walking(G, weight, controls) as walk:
        problem = time_problem(walk.nodes, walk._chain(), target_mask(walk, targets))
        mean = engine.solve(problem.system, problem.rhs)
        h, q = mean.numerators, mean.denominator
        rhs = problem.rhs.astype(object) * (2 * h - (0 if walk.rates else q))
        second = engine.solve(problem.system, integers([int(value) for value in rhs]))
        variances = np.zeros(len(walk), dtype=object)
        spread = second.numerators * q - h * h * second.denominator
        variances[problem.places] = spread[: len(problem.places)]
        return Vector(walk.nodes, variances, second.denominator * q * q, problem.infinite)


def hitting_probabilities(
    G: Any,
    targets: Any,
    avoid: Any = (),
    weight: Hashable | None = "weight",
    **controls: Unpack[Controls],
) -> Vector:
    """From each node, the chance of ever being at a target, before any node of `avoid`.

    With `avoid` this is the committor. It is 1 at a target and 0 at an avoided node.

    >>> import networkx as nx
    >>> hitting_probabilities(nx.path_graph(4), 3, avoid=0)
    Vector({0: 0, 1: 1/3, 2: 2/3, 3: 1})
    """
    with walking(G, weight, controls) as walk:
        chain, goal = walk._chain(), target_mask(walk, targets)
        barred = walk._names.mask([] if avoid is None else avoid)
        for both in (goal & barred).nonzero()[0][:1]:
            raise InputError(f"{shown(walk.nodes[both])} is both a target and avoided; choose one")
        possible, certain = _prospects(chain, goal, barred)
        w, open_ = chain.weights, possible & ~certain
        wins = certain[w.cols]
        rhs = sum_by(w.rows[wins], w.values[wins], w.n)[open_]
        answer = engine.solve(System.leaving(w, open_), rhs)
        chances = np.zeros(w.n, dtype=object)
        chances[certain], chances[open_] = answer.denominator, answer.numerators
        return Vector(walk.nodes, chances[: chain.size], answer.denominator)


def return_times(
    G: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Vector:
    """For each node, the expected steps to be there again: 1/π_i in its class, `inf` if transient.

    With rates it is the time to leave and come back, 1/(π_i·q_i) where q_i is the rate of leaving,
    and `inf` at a node that is never left.

    >>> return_times([[7, 3], [1, 9]])
    Vector({0: 4, 1: 4/3})
    """
    with walking(G, weight, controls) as walk:
        chain = walk._chain()
        classes = [(s[s < chain.size].tolist(), inner) for s, inner in chain.closed_classes()]
        above, below = np.ones(len(walk), dtype=object), np.zeros(len(walk), dtype=object)
        for pi in solve_classes(classes, None, None):
            above[list(pi)], below[list(pi)] = pi._below, pi._above
        if walk.rates:
            plain = chain.without_hub()
            leaving = plain.weights.where(plain.weights.rows != plain.weights.cols).row_sums()
            above, below = above * plain.holding.astype(object), below * leaving.astype(object)
        never = below == 0
        above[never], below[never] = 0, 1
        return Vector(walk.nodes, above, below, never)


def commute_time(
    G: Any, u: Any, v: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> fmpq | float:
    """The expected time from u to v and back; `inf` if either trip might never end.

    On an undirected graph it is the sum of the degrees times the effective resistance.

    >>> import networkx as nx
    >>> print(commute_time(nx.Graph(["ab", "bc", "ca", "cd"]), "a", "d"))
    40/3
    """
    with walking(G, weight, controls) as walk:
        chain, i, j = walk._chain(), walk._names.index(u), walk._names.index(v)
        there, back = (time_problem(walk.nodes, chain, np.arange(len(walk)) == k) for k in (j, i))
        assert there.infinite is not None and back.infinite is not None
        if there.infinite[i] or back.infinite[j]:
            return INFINITY
        if i == j:
            return fmpq(0)
        return fmpq(*there.exact()._ratio(i)) + fmpq(*back.exact()._ratio(j))


def target_mask(walk: Walk, targets: Any) -> Array:
    mask = walk._names.mask(targets)
    if not mask.any():
        raise InputError("there are no targets; name at least one node")
    return mask


def time_problem(nodes: Sequence[Hashable], chain: Chain, targets: Array) -> Problem:
    """Lh = holding, on the states that are certain to reach a target."""
    _, certain = _prospects(chain, targets, np.zeros_like(targets))
    moving = certain.copy()
    moving[: chain.size] &= ~targets
    system, places = System.leaving(chain.weights, moving), moving[: chain.size].nonzero()[0]
    return Problem(nodes, places, system, chain.holding[moving], infinite=~certain[: chain.size])


def _prospects(chain: Chain, targets: Array, barred: Array) -> tuple[Array, Array]:
    """Masks of the states that can reach a target before a barred node, and that surely do."""
    goal, stops = chain.padded(targets), chain.padded(targets | barred)
    backward = chain.weights.transposed
    backward = backward.where(~stops[backward.cols])
    possible = reached(backward, goal)
    return possible, possible if possible.all() else ~reached(backward, ~possible)
