"""Numbers in any container that Python has, as labels and values."""

from collections.abc import Iterator, ValuesView
from typing import Any

import numpy as np

from graphwalk.asking.question import Question
from graphwalk.declaring import Gives
from graphwalk.reading.values import Given
from graphwalk.results.node_map import cells_of
from graphwalk.results.vector import Vector


def as_given(values: Any, question: Question) -> Given:
    if isinstance(values, Given):
        return values
    if question.gives is Gives.PARTS and hasattr(values, "__dataclass_fields__"):
        fields = question.sheet(values).fields.items()
        parts = {
            key: _side_by_side(v) if isinstance(v, list) else _plain(v)
            for key, v in fields
            if _is_numeric(v)
        }
        return Given(None, (), parts=parts)
    if question.quantity.nearest and isinstance(values, list) and values and _is_numeric(values):
        pairs = dict.fromkeys(question.walk.nodes, 0) | {
            k: v for pi in values for k, v in pi.items()
        }
        return Given(list(pairs), list(pairs.values()), classes=len(values))
    return _plain(values)


def _is_numeric(part: Any) -> bool:
    return not isinstance(part, list) or (bool(part) and hasattr(part[0], "items"))


def _side_by_side(vectors: list[Any]) -> Given:
    pairs = [
        ((node, k), value) for k, vector in enumerate(vectors) for node, value in vector.items()
    ]
    return Given([label for label, _ in pairs], [value for _, value in pairs], axes=2)


def _plain(values: Any) -> Given:
    if isinstance(values, Vector):
        return Given(list(values), cells_of(values))
    if hasattr(values, "columns") and hasattr(values, "iloc"):
        if values.shape[1] > 1:
            return _plain(dict(values.iterrows()))
        values = values.iloc[:, 0]
    if hasattr(values, "iloc"):
        return Given(values.index.tolist(), values.to_numpy())
    if hasattr(values, "items"):
        pairs = list(values.items())
        if pairs and all(hasattr(row, "items") for _, row in pairs):
            pairs = [((u, v), value) for u, row in pairs for v, value in row.items()]
            return Given([label for label, _ in pairs], [value for _, value in pairs], axes=2)
        return Given([label for label, _ in pairs], [value for _, value in pairs])
    if isinstance(values, ValuesView | Iterator):
        values = list(values)
    if isinstance(values, list | tuple):
        is_flat = not any(isinstance(row, list | tuple | np.ndarray) for row in values)
        return Given(None, values if is_flat else np.array(values, dtype=object))
    if hasattr(values, "toarray") or hasattr(values, "__array__"):
        return Given(None, np.asarray(values.toarray() if hasattr(values, "toarray") else values))
    return Given(None, [values])
