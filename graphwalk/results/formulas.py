"""Vectors of expressions."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any

from flint import fmpq

from graphwalk.arithmetic.expression import Expression, as_point
from graphwalk.base.text import shortened
from graphwalk.results.node_map import Column
from graphwalk.results.vector import Vector

Guard = Callable[[Mapping[str, fmpq]], None]


class SymbolicVector(Column):
    """A read-only mapping from nodes to `Expression`s in lowest terms.

    >>> import graphwalk as gw
    >>> pi = gw.stationary_distribution(gw.Walk([["1-p", "p"], ["q", "1-q"]], symbolic=True))
    >>> pi
    SymbolicVector({0: q/(p + q), 1: p/(p + q)})
    >>> pi.evaluate(p="1/2", q="1/4")
    Vector({0: 1/3, 1: 2/3})
    """

    def __init__(
        self, nodes: Sequence[Hashable], values: list[Expression], guard: Guard | None = None
    ) -> None:
        super().__init__(nodes, values)
        self._guard = guard

    def evaluate(self, values: Mapping[Any, Any] | None = None, /, **named: Any) -> Vector:
        """The exact vector where the names take these values.

        For an equilibrium, raises `MultipleEquilibria` at a point where every minor vanishes.
        """
        point = as_point(values, named)
        if self._guard:
            self._guard(point)
        return Vector._of(self._nodes, [value.evaluate(point) for value in self._values])

    def to_sympy(self) -> dict[Any, Any]:
        """A dict of SymPy expressions."""
        return {node: value.to_sympy() for node, value in self.items()}

    def _brief(self, place: int) -> list[str]:
        return [shortened(repr(self._at(place)), 120)]

    def _texts(self) -> Iterator[str]:
        return map(str, self._values)
