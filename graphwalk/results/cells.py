"""The values of a result, in order and without their nodes. The public classes wrap these."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, Self

import numpy as np

from graphwalk.arithmetic.integers import Array


class Cells(ABC):
    """They never change once made."""

    @abstractmethod
    def __len__(self) -> int: ...

    @abstractmethod
    def at(self, place: int) -> Any: ...

    @abstractmethod
    def select(self, places: Array) -> Self: ...

    def texts(self) -> Iterator[str]:
        """Every value in full."""
        return (str(self.at(place)) for place in range(len(self)))

    def brief(self, place: int) -> list[str]:
        """One value as a few short cells of text."""
        return [repr(self.at(place))]

    def floats(self) -> Array:
        """Every value correctly rounded."""
        return np.array([self.at(place).to_numpy() for place in range(len(self))])


class Listed(Cells):
    """Values that are already at hand."""

    def __init__(self, values: Any) -> None:
        self.values = tuple(values)

    def __len__(self) -> int:
        return len(self.values)

    def at(self, place: int) -> Any:
        return self.values[place]

    def select(self, places: Array) -> Self:
        return type(self)(self.values[place] for place in places)


def frozen(array: Array) -> Array:
    view = array.view()
    view.flags.writeable = False
    return view


def signs(infinite: Array | None, count: int) -> Array:
    """For each value, 1 or −1 if it is infinite, and else 0."""
    return frozen(np.zeros(count, np.int8) if infinite is None else infinite.astype(np.int8))
