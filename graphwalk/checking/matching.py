"""Which given value belongs to which entry of the truth."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from graphwalk.arithmetic.integers import Array
from graphwalk.base.errors import InputError, counted, listed
from graphwalk.base.text import printable, spreadsheet_safe
from graphwalk.checking.truth import Part
from graphwalk.model.model import Model
from graphwalk.reading.values import Given


def matched(given: Given, part: Part, walk: Model) -> tuple[Array, Any]:
    """The given values in a row, and for each entry the place of its own; −1 if that is 0."""
    if not part.axes:
        if (count := len(raw := _flat(given.values))) != 1:
            raise InputError(
                f"there are {counted(count, 'value')}, and the answer is one number; give one"
            )
        return np.zeros(1, dtype=int), raw
    if given.labels is None:
        return _in_order(given.values, part, walk)
    finders = [_finder(nodes, walk) for nodes in part.axes]
    if len(finders) == 1:
        found = list(map(finders[0], given.labels))
        return _picks(given, found, range(len(part.labels)), part), given.values
    pairs = [
        label if isinstance(label, tuple) and len(label) == 2 else (_NO, _NO)
        for label in given.labels
    ]
    ends, width = [(finders[0](u), finders[1](v)) for u, v in pairs], len(part.axes[1])
    found = [-1 if min(i, j) < 0 else i * width + j for i, j in ends]
    if part.listed is None:
        return _picks(given, found, range(len(part.axes[0]) * width), part), given.values
    wanted = [finders[0](u) * width + finders[1](v) for u, v in part.listed]
    if not walk.directed:  # an edge may be given either way round
        known = set(wanted) | {-1}
        found = [k if k in known else k % width * width + k // width for k in found]
    return _picks(given, found, wanted, part), given.values


_NO = object()


def _flat(values: Any) -> Any:
    if not isinstance(values, np.ndarray):
        return values
    return values.ravel().tolist() if values.dtype == float else values.ravel()


def _in_order(values: Any, part: Part, walk: Model) -> tuple[Array, Any]:
    shape, raw = getattr(values, "shape", (len(values),)), _flat(values)
    wanted = tuple(map(len, part.axes))
    if len(wanted) == 1 and len(raw) == max(shape, default=0) != wanted[0]:
        raise InputError(
            f"there are {counted(len(raw), 'value')} for {counted(wanted[0], 'node')}; give one "
            "for each node, in node order or with its label"
        )
    if [size for size in shape if size != 1] != [size for size in wanted if size != 1]:
        raise InputError(
            f"the values have shape {shape}, and the answer has {wanted}; give one for each entry, "
            "in node order or with its labels"
        )
    walk.names.mind_order("the values")
    if part.listed is None:
        return np.arange(len(raw)), raw
    place = walk.names.places
    return np.array([place[u] * wanted[1] + place[v] for u, v in part.listed], dtype=int), raw


def _finder(nodes: Sequence[Any], walk: Model) -> Callable[[Any], int]:
    """A label is a node, a node as graphwalk writes it, or another name that the node has."""
    place: dict[Any, int] = dict(zip(nodes, range(len(nodes))))
    written: dict[Any, int] = {}

    def find(label: Any) -> int:
        if label in place:
            return place[label]
        if not written:
            texts = [printable(str(node)) for node in nodes]
            written.update({spreadsheet_safe(text): i for i, text in enumerate(texts)})
            written.update({text: i for i, text in enumerate(texts)})
        if (found := written.get(str(label))) is None and walk.names.has(label):
            found = place.get(walk.nodes[walk.names.index(label)])
        return -1 if found is None else found

    return find


def _picks(given: Given, found: list[int], wanted: Sequence[int], part: Part) -> Array:
    """Where only some entries are listed, others may be given too, and a 0 may be left out."""
    labels, counts = given.labels or [], Counter(found)
    position = dict(zip(found, range(len(found))))
    picks = np.array([position.get(key, -1) for key in wanted], dtype=int)
    strangers = [label for label, key in zip(labels, found) if key < 0]
    if part.listed is not None:
        known = set(wanted) | {-1}
        strangers += [
            label
            for label, key, value in zip(labels, found, given.values)
            if key not in known and str(value).strip("0.") not in ("", "e+")
        ]
    missing = [] if part.listed is not None else (picks < 0).nonzero()[0].tolist()
    faults = {
        "are not nodes" if len(part.axes) == 1 else "are not entries": strangers,
        "come more than once": [
            labels[position[key]]
            for key, n in counts.items()
            if n > 1 and key >= 0 and part.listed is None
        ],
        "have no value": list(map(part.labels.__getitem__, missing)),
    }
    if said := [
        f"{listed(which)} ({len(which):,}) {what}" for what, which in faults.items() if which
    ]:
        raise InputError(
            f"the values do not match the graph's nodes: {'; '.join(said)}; "
            f"give each {'node' if len(part.axes) == 1 else 'entry'} one value"
        )
    return picks
