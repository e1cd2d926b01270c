"""Vectors of correctly rounded decimals."""

from collections.abc import Hashable, Iterator, Sequence
from decimal import Decimal
from typing import Any

from graphwalk.arithmetic.decimals import as_decimal, decimal_text
from graphwalk.arithmetic.integers import Array
from graphwalk.base.text import shortened
from graphwalk.results.node_map import NodeMap


class Decimals(NodeMap):
    """A read-only mapping from nodes to `decimal.Decimal`.

    Each is the true value rounded to `digits` significant digits, ties to even, and is proved so.

    >>> import graphwalk as gw
    >>> gw.stationary_distribution([[0, 1], [1, 1]], digits=5)
    Decimals({0: 0.33333, 1: 0.66667})
    """

    def __init__(
        self,
        nodes: Sequence[Hashable],
        mantissas: Array,
        exponents: Array,
        infinite: Array,
        digits: int,
    ) -> None:
        super().__init__(nodes)
        self._mantissas, self._exponents, self._infinite = mantissas, exponents, infinite
        self.digits = digits

    def to_floats(self) -> dict[Any, float]:
        """A dict of the floats nearest to these decimals."""
        return {node: float(self._at(i)) for i, node in enumerate(self._nodes)}

    def _at(self, place: int) -> Decimal:
        if self._infinite[place]:
            return Decimal("inf")
        return as_decimal(self._mantissas[place], self._exponents[place])

    def _brief(self, place: int) -> list[str]:
        return [shortened(decimal_text(self._at(place)), 60)]

    def _texts(self) -> Iterator[str]:
        return (decimal_text(self._at(place)) for place in range(len(self)))
