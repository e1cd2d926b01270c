"""A walk whose weights are expressions."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq, fmpz_mpoly, fmpz_mpoly_ctx

from graphwalk.arithmetic.expression import Expression, ring_of
from graphwalk.arithmetic.sparse import Sparse
from graphwalk.base import limits
from graphwalk.base.errors import (
    InputError,
    MultipleEquilibria,
    TooLarge,
    UndefinedQuantity,
    shown,
)
from graphwalk.base.notes import option
from graphwalk.model.classes import Classes
from graphwalk.model.walk import Walk


@dataclass(frozen=True, eq=False)
class SymbolicChain:
    """`rows[i][j]` is the entry of A, for the entries that are not identically zero."""

    nodes: Sequence[Hashable]
    names: list[str]
    rows: list[dict[int, Expression]]
    rates: bool

    @classmethod
    def of(cls, walk: Walk) -> SymbolicChain:
        arcs, n = walk._arcs, len(walk)
        weights = arcs.weights.tolist()
        names = sorted({name for w in weights if isinstance(w, Expression) for name in w.names})
        if len(names) > limits.SYMBOLS:
            raise TooLarge(
                f"the weights use {len(names):,} names, past the limit of {limits.SYMBOLS:,}; "
                "give some of them numbers"
            )
        ring = ring_of(names)
        rows: list[dict[int, Expression]] = [{} for _ in range(n)]
        for i, j, weight in zip(arcs.sources.tolist(), arcs.targets.tolist(), weights):
            entry = Expression.of(weight, ring)
            rows[i][j] = rows[i][j] + entry if j in rows[i] else entry
        for i, row in enumerate(rows):
            total = sum(row.values())
            if row and not (total and all(row.values())):
                raise InputError(
                    f"weights out of {shown(walk.nodes[i])} cancel, so one is negative; correct "
                    f"them, or for rates leave out the diagonal and use {option('rates')}"
                )
            rows[i] = {j: entry / total for j, entry in row.items()} if arcs.normalized else row
        walk._mind_dangling()
        for i in walk._dangling.tolist():
            landing = range(n) if walk._conventions.dangling == "jump" else [i]
            rows[i] = dict.fromkeys(landing, Expression.of(1, ring))
        return cls(walk.nodes, names, rows, walk.rates)

    @property
    def ring(self) -> fmpz_mpoly_ctx:
        return ring_of(self.names)

    @cached_property
    def degrees(self) -> list[Expression]:
        return [sum(row.values(), self.constant(0)) for row in self.rows]

    @cached_property
    def classes(self) -> Classes:
        return Classes.of(self.pattern([dict.fromkeys(row, 1) for row in self.rows]))

    def constant(self, value: int) -> Expression:
        return Expression.of(value, self.ring)

    def among(self, states: list[int]) -> SymbolicChain:
        """The walk on a closed class."""
        place = dict(zip(states, range(len(states))))
        rows = [{place[j]: entry for j, entry in self.rows[i].items()} for i in states]
        return SymbolicChain([self.nodes[i] for i in states], self.names, rows, self.rates)

    def polynomial_rows(self) -> tuple[list[dict[int, fmpz_mpoly]], list[fmpz_mpoly]]:
        """The entries off the diagonal, each row cleared of denominators, and the multipliers."""
        rows, multipliers = [], []
        for i, row in enumerate(self.rows):
            moves = {j: entry for j, entry in row.items() if j != i}
            numerators, multiple = self.cleared(list(moves.values()))
            rows.append(dict(zip(moves, numerators)))
            multipliers.append(multiple)
        return rows, multipliers

    def cleared(self, values: list[Expression]) -> tuple[list[fmpz_mpoly], fmpz_mpoly]:
        """The values' numerators over their least common denominator, and that denominator."""
        multiple = self.ring.constant(1)
        for value in values:
            multiple *= value.denominator / multiple.gcd(value.denominator)
        return [value.numerator * (multiple / value.denominator) for value in values], multiple

    def weights_from(self, minors: list[Expression]) -> list[Expression]:
        """What π is in proportion to: d_i·M_ii, or for rates M_ii alone."""
        return minors if self.rates else [d * m for d, m in zip(self.degrees, minors)]

    @staticmethod
    def pattern(counts: list[dict[int, int]]) -> Sparse:
        entries = [(i, j, c) for i, row in enumerate(counts) for j, c in row.items() if c]
        return Sparse.summed(len(counts), *np.array(entries, dtype=int).reshape(-1, 3).T)

    def require_same_equilibria(self, point: Mapping[str, fmpq]) -> None:
        """Refuse a point at which the general answer is not the answer."""
        values = [{j: entry.evaluate(point) for j, entry in row.items()} for row in self.rows]
        for i, row in enumerate(values):
            for j in (j for j, value in row.items() if value < 0):
                raise InputError(
                    f"the weight {self.rows[i][j]!r} is negative at these values; choose others"
                )
        there = Classes.of(self.pattern([{j: int(v > 0) for j, v in r.items()} for r in values]))
        if there.closed.sum() > self.classes.closed.sum():
            raise MultipleEquilibria(
                "every minor vanishes at these values, so the equilibrium is not unique there; "
                "put the numbers in the graph and ask for its equilibria"
            )
        for node, row in zip(self.nodes, values):
            if not self.rates and not any(row.values()):
                raise UndefinedQuantity(
                    f"{shown(node)} has no way out at these values, which the formula does not "
                    "cover; put the numbers in the graph"
                )
