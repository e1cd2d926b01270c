"""Which vector the numbers claim to be, and bounds on its true value."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from graphwalk.arithmetic.integers import Array, common_multiple, objects
from graphwalk.checking.claim import Claim
from graphwalk.model.walk import Walk
from graphwalk.quantities.balance import equilibrium
from graphwalk.quantities.hitting import target_mask, time_problem
from graphwalk.quantities.pagerank import pagerank_source
from graphwalk.quantities.problem import EXTRA_BITS, Problem, exactly
from graphwalk.quantities.stationary import labels, stationary_source
from graphwalk.results.enclosure import Enclosure
from graphwalk.results.vector import Vector


@dataclass(frozen=True, eq=False)
class Question:
    walk: Walk
    of: str
    alpha: Any = 0.85
    personalization: Any = None
    dangling: Any = None
    targets: Any = None

    def has_many_answers(self) -> bool:
        return self.of == "stationary" and self.walk._chain().classes.closed.sum() > 1

    def truths(self, claim: Claim, bits: int) -> Iterator[Enclosure]:
        """Ever tighter bounds on the true vector. The last is exact."""
        walk = self.walk
        if self.has_many_answers():
            return self._mixes(claim.vector, bits)
        source: Problem | Vector
        if self.of == "stationary":
            source = stationary_source(walk.nodes, walk._chain())
        elif self.of == "pagerank":
            source = pagerank_source(walk, self.alpha, self.personalization, self.dangling)
        else:
            source = time_problem(walk.nodes, walk._chain(), target_mask(walk, self.targets))
        return _narrowing(source, claim.vector, bits)

    def _mixes(self, claimed: Vector, bits: int) -> Iterator[Enclosure]:
        """The mix of equilibria that divides the mass among the classes as the claim does."""
        walk, chain = self.walk, self.walk._chain()
        places, masses, streams = [], [], []
        for states, inner in chain.closed_classes():
            part = claimed._above[states]
            places.append(states)
            masses.append(abs(part.sum()))
            source = equilibrium(labels(walk.nodes, states), inner)
            streams.append(_narrowing(source, Vector(states.tolist(), part, masses[-1] or 1), bits))
        masses = masses if any(masses) else [1] * len(masses)
        for parts in zip(*streams):
            scale = common_multiple(part.denominator for part in parts)
            low, high = np.zeros(len(walk), dtype=object), np.zeros(len(walk), dtype=object)
            for at, mass, part in zip(places, masses, parts):
                factor = mass * (scale // part.denominator)
                low[at], high[at] = part.low * factor, part.high * factor
            never = np.zeros(len(walk), dtype=bool)
            yield Enclosure(walk.nodes, low, high, int(scale * sum(masses)), never)


def _narrowing(source: Problem | Vector, claimed: Vector, bits: int) -> Iterator[Enclosure]:
    """Always the same number of enclosures, so that classes can narrow side by side."""
    given = 0
    if isinstance(source, Problem):
        if source.is_solved_by(claimed):
            source = claimed
        else:
            for enclosure in source.enclosures(bits):
                given += 1
                yield enclosure
    vector = exactly(source)
    point: Array = objects(vector._above)
    yield from [Enclosure(vector._nodes, point, point, vector._below, vector._infinite)] * (
        len(EXTRA_BITS) + 1 - given
    )
