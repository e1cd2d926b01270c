"""Where a reducible walk ends up, and how long that takes."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.integers import Array, common_multiple, sum_by
from graphwalk.arithmetic.traversal import reached
from graphwalk.base.controls import Controls, require_memory
from graphwalk.base.errors import counted
from graphwalk.base.notes import worded
from graphwalk.model.chain import Chain
from graphwalk.model.walk import walking
from graphwalk.quantities.hitting import time_problem
from graphwalk.quantities.stationary import labels, solve_classes
from graphwalk.results.vector import Vector
from graphwalk.solvers.exact import engine
from graphwalk.solvers.exact.size import require_room
from graphwalk.solvers.system import Solution, System


@dataclass(frozen=True, repr=False)
class Absorption:
    """`probabilities[c][node]` is the chance of ending in `classes[c]`; `times[node]` how soon."""

    classes: list[list[Any]]
    probabilities: list[Vector]
    times: Vector

    @property
    def values(self) -> Vector:
        """`times`, under the name that it has in JSON."""
        return self.times

    def __repr__(self) -> str:
        return f"Absorption({counted(len(self.classes), 'class', 'classes')}, times={self.times!r})"


def absorption(
    G: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Absorption:
    """From each node, the chance of ending in each closed class, and the expected time until then.

    Textbooks often allow only single absorbing states; here any closed class absorbs.

    >>> absorption([[1, 0, 0], [1, 0, 2], [0, 0, 1]]).probabilities[0]
    Vector({0: 1, 1: 1/3, 2: 0})
    """
    with walking(G, weight, controls) as walk:
        chain = walk._chain()
        classes, chances = chain.classes, absorption_chances(chain)
        columns = chances.numerators[: chain.size].T
        return Absorption(
            [labels(walk.nodes, states) for states in classes.closed_members()],
            [Vector(walk.nodes, column, chances.denominator) for column in columns],
            time_problem(walk.nodes, chain, classes.recurrent[: chain.size]).exact(),
        )


def limiting_distribution(
    G: Any, start: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Vector:
    """The long-run share of time at each node, for a walk that begins at `start`.

    `start` is a node, several (equally likely), or a mapping from nodes to weights. This is the
    limit of the average of the first N distributions, which exists for periodic chains too.

    >>> limiting_distribution([[1, 0, 0], [1, 0, 2], [0, 0, 1]], 1)
    Vector({0: 1/3, 1: 0, 2: 2/3})
    """
    with walking(G, weight, controls) as walk:
        return long_run(walk.nodes, walk._chain(), walk._names.shares(start, "start"))


def perturbed_limit(
    G: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Vector:
    """The limit of π as ε falls to 0, if the walk jumps to a uniformly chosen node with chance ε.

    Between jumps such a walk has time to settle, so this is the long run from a uniform start.

    >>> perturbed_limit([[1, 0], [0, 1]])
    Vector({0: 1/2, 1: 1/2})
    """
    with walking(G, weight, controls) as walk:
        return long_run(walk.nodes, walk._chain(), np.ones(len(walk), dtype=np.int64))


def absorption_chances(chain: Chain) -> Solution:
    """A row for each state and a column for each closed class."""
    w, classes = chain.weights, chain.classes
    recurrent, count = classes.recurrent, int(classes.closed.sum())
    if count == 1:
        return Solution(np.ones((w.n, 1), dtype=object), fmpz(1))
    one_class = worded("`hitting --probability`", "`hitting_probabilities`")
    remedy = f"{one_class} gives the chances for one class"
    require_memory(100 * w.n * count, f"{count:,} vectors of {w.n:,} chances", remedy)
    system = System.leaving(w, ~recurrent)
    require_room(system, count, remedy)
    column = (classes.closed.cumsum() - 1)[classes.label]
    entering = w.where(~recurrent[w.rows] & recurrent[w.cols])
    rhs = np.zeros((w.n, count), dtype=w.values.dtype)
    np.add.at(rhs, (entering.rows, column[entering.cols]), entering.values)
    answer = engine.solve(system, rhs[~recurrent])
    chances = np.zeros((w.n, count), dtype=object)
    chances[~recurrent] = answer.numerators
    chances[recurrent, column[recurrent]] = answer.denominator
    return Solution(chances, answer.denominator)


def long_run(nodes: Sequence[Hashable], chain: Chain, start: Array) -> Vector:
    """Each closed class's equilibrium, times the chance of ending in that class."""
    w, classes = chain.weights, chain.classes
    start = chain.padded(start)
    visited = reached(w, start != 0)
    ends = [(states, inner) for states, inner in chain.closed_classes() if visited[states[0]]]
    masses = np.ones(len(classes.closed), dtype=object)
    if len(ends) > 1:
        passing = visited & ~classes.recurrent
        visits = engine.solve(System.leaving(w, passing), start[passing], transpose=True)
        x = np.zeros(w.n, dtype=object)
        x[passing] = visits.numerators
        arriving = w.transposed.apply(x) + start.astype(object) * visits.denominator
        masses = sum_by(classes.label, arriving, len(masses))
    masses = masses[[classes.label[states[0]] for states, _ in ends]]
    parts = solve_classes([(s[s < chain.size].tolist(), inner) for s, inner in ends], None, None)
    scale = common_multiple(pi._below for pi in parts)
    numerators = np.zeros(chain.size, dtype=object)
    for pi, mass in zip(parts, masses):
        numerators[list(pi)] = pi._above * (mass * (scale // pi._below))
    return Vector(nodes, numerators, masses.sum() * scale)
