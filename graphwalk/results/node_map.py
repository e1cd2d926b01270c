"""The read-only mapping that every result is, and how it shows itself."""

import html
from abc import abstractmethod
from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from graphwalk.base.errors import counted, shown
from graphwalk.base.text import printable

_SHOWN_IN_REPR = 6
_SHOWN_IN_NOTEBOOK = 20


class NodeMap(Mapping[Any, Any]):
    """A mapping from nodes, in their order, to values that are made when asked for."""

    def __init__(self, nodes: Sequence[Hashable]) -> None:
        self._nodes = nodes

    @abstractmethod
    def _at(self, place: int) -> Any:
        """The value of the node at this place."""

    def _brief(self, place: int) -> list[str]:
        """The value as a few short cells of text."""
        return [repr(self._at(place))]

    @cached_property
    def _places(self) -> dict[Hashable, int]:
        return dict(zip(self._nodes, range(len(self))))

    def __getitem__(self, node: Any) -> Any:
        return self._at(self._places[node])

    def __contains__(self, node: object) -> bool:
        return node in self._places

    def __iter__(self) -> Iterator[Any]:
        return iter(self._nodes)

    def __len__(self) -> int:
        return len(self._nodes)

    def __repr__(self) -> str:
        first = range(min(len(self), _SHOWN_IN_REPR))
        items = [f"{shown(self._nodes[i])}: {self._brief(i)[0]}" for i in first]
        rest = [f"… {len(self) - len(first):,} more"] if len(self) > len(first) else []
        return f"{type(self).__name__}({{{', '.join(items + rest)}}})"

    def _repr_html_(self) -> str:
        rows = []
        for i in range(min(len(self), _SHOWN_IN_NOTEBOOK)):
            cells = "".join(f"<td>{html.escape(cell)}</td>" for cell in self._brief(i))
            rows.append(f"<tr><th>{html.escape(printable(str(self._nodes[i])))}</th>{cells}</tr>")
        if len(self) > len(rows):
            rows.append(f"<tr><td>… {counted(len(self) - len(rows), 'more node')}</td></tr>")
        # The classes keep MathJax from reading a label such as $x$ as mathematics.
        return f'<table class="tex2jax_ignore mathjax_ignore">{"".join(rows)}</table>'


class Column(NodeMap):
    """A mapping over values that are already at hand."""

    def __init__(self, nodes: Sequence[Hashable], values: Any) -> None:
        super().__init__(nodes)
        self._values = values

    def _at(self, place: int) -> Any:
        return self._values[place]


class Matrix(Column):
    """A mapping from each node to its row, which is a `Vector`: `matrix[u][v]`."""

    def to_fractions(self) -> dict[Any, dict[Any, Any]]:
        return {node: row.to_fractions() for node, row in self.items()}

    def to_floats(self) -> dict[Any, dict[Any, float]]:
        return {node: row.to_floats() for node, row in self.items()}
