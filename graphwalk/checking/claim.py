"""The numbers to be checked, matched to the nodes and made exact."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, ValuesView
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.decimals import power_of_ten
from graphwalk.arithmetic.integers import Array, common_multiple, objects
from graphwalk.arithmetic.numbers import exact, parse_fmpq
from graphwalk.base.controls import require_memory
from graphwalk.base.errors import InputError, counted, listed, located, shown
from graphwalk.base.notes import note
from graphwalk.base.text import printable, spreadsheet_safe
from graphwalk.model.walk import Walk
from graphwalk.reading.values import Values
from graphwalk.results.vector import Vector

_PLAIN = re.compile(r"([0-9]+)(?:\.([0-9]*))?(?:e(-?[0-9]{1,3}))?")
_INFINITE, _NAN, _COMPLEX = "infinite", "NaN", "complex"


@dataclass(frozen=True, eq=False)
class Claim:
    """`vector` holds 0 where `faults` says that a value is no real number."""

    vector: Vector
    faults: dict[int, str]
    bits: int  # in the longest numerator as it was written

    def rescaled(self) -> "Claim":
        """Scaled to sum to 1."""
        above, total = self.vector._above, self.vector._above.sum()
        return replace(
            self, vector=Vector(self.vector._nodes, above * (1 if total > 0 else -1), abs(total))
        )


def claim_of(walk: Walk, given: Any) -> Claim:
    values = _as_values(given)
    with located(file=values.file):
        raw = values.values if values.labels is not None else _as_column(values.values, walk)
        places = np.arange(len(walk)) if values.labels is None else _places(walk, values)
        above, below = np.zeros(len(walk), dtype=object), np.ones(len(walk), dtype=object)
        infinite, faults = np.zeros(len(walk), dtype=bool), {}
        if isinstance(given, Vector):
            above[places], infinite[places] = given._over_one[0], given._infinite
            return Claim(Vector(walk.nodes, above, given.denominator, infinite), {}, _bits(above))
        known: dict[str, fmpz] = {}
        for k, (place, value) in enumerate(zip(places.tolist(), raw)):
            try:
                found = _ratio(value, walk._floats, known)
            except InputError as error:
                message = f"the value for {shown(walk.nodes[place])}: {error.message}"
                raise InputError(message, values.lines[k] if values.lines else None) from None
            if not isinstance(found, str):
                above[place], below[place] = found
            elif found == _INFINITE:
                infinite[place] = True
            else:
                faults[place] = found
    distinct = list({id(q): q for q in below}.values())
    denominator = common_multiple(distinct)
    require_memory(len(walk) * denominator.bit_length() / 2, "these fractions", "give decimals")
    factors = {id(q): denominator // q for q in distinct}
    numerators = above * objects(factors[id(q)] for q in below)
    vector = Vector(walk.nodes, numerators, denominator * values.parts, infinite)
    return Claim(vector, faults, _bits(above))


def _bits(numerators: Array) -> int:
    return max(value.bit_length() for value in numerators)


def _as_values(given: Any) -> Values:
    if isinstance(given, Values):
        return given
    if isinstance(given, Vector):
        return Values(list(given), [])
    if hasattr(given, "columns") and hasattr(given, "iloc") and given.shape[1] == 1:
        given = given.iloc[:, 0]
    if isinstance(given, Mapping):
        return Values(list(given), list(given.values()))
    if hasattr(given, "iloc") and given.ndim == 1:
        return Values(given.index.tolist(), given.to_numpy())
    return Values(None, given)


def _as_column(values: Any, walk: Walk) -> Any:
    if isinstance(values, ValuesView | Iterator):
        values = list(values)
    if not isinstance(values, list | tuple):
        values = np.asarray(values.toarray() if hasattr(values, "toarray") else values)
        if not values.ndim or values.size != max(values.shape):
            raise InputError(
                f"the values have shape {values.shape}; give one for each node, as a mapping, "
                "Series or array"
            )
        values = values.ravel().tolist() if values.dtype == float else values.ravel()
    if len(values) != len(walk):
        raise InputError(
            f"there are {counted(len(values), 'value')} for {counted(len(walk), 'node')}; give one "
            "for each node, in node order or with its label"
        )
    names = list(map(str, walk.nodes))
    if all(map(str.isdecimal, names)) and names != sorted(names, key=lambda n: (len(n), n)):
        note(
            f"values without labels are taken in node order ({listed(walk.nodes, 4)}), which is "
            "not numerical order here; give labels if that is wrong"
        )
    return values


def _places(walk: Walk, values: Values) -> Array:
    """A label is a node, or a node as graphwalk writes it."""
    labels = values.labels or []
    place = walk._names.places
    if not all(map(walk._names.has, labels)):
        texts = [printable(str(node)) for node in walk.nodes]
        written: dict[Any, int] = {spreadsheet_safe(text): i for i, text in enumerate(texts)}
        place = written | {text: i for i, text in enumerate(texts)} | place
    found = [place.get(label, place.get(str(label), -1)) for label in labels]
    counts = Counter(found)
    faults = {
        "are not nodes": [label for label, i in zip(labels, found) if i < 0],
        "come more than once": [
            walk.nodes[i] for i, count in counts.items() if count > 1 and i >= 0
        ],
        "have no value": [node for i, node in enumerate(walk.nodes) if i not in counts],
    }
    if said := [
        f"{listed(which)} ({len(which):,}) {what}" for what, which in faults.items() if which
    ]:
        raise InputError(
            f"the values do not match the graph's nodes: {'; '.join(said)}; "
            "give each node one value"
        )
    return np.array(found, dtype=int)


def _ratio(value: Any, floats: str, known: dict[str, fmpz]) -> tuple[Any, Any] | str:
    """A numerator and a denominator, or what the value is instead of a real number."""
    if isinstance(value, complex | np.complexfloating):
        return _COMPLEX if value.imag else _ratio(value.real, floats, known)
    if isinstance(value, float | np.floating):
        if floats == "decimal" or not np.isfinite(value):
            value = float.__repr__(value) if isinstance(value, float) else str(value)
    elif value is None or isinstance(value, Decimal):
        value = "nan" if value is None else str(value)
    if not isinstance(value, str):
        number = exact(value, floats)
        return fmpz(number.numerator), number.denominator

    text = value.strip().lower()
    above, slash, below = text.partition("/")
    if slash and text.isascii() and above.isdigit() and below.isdigit() and below.strip("0"):
        # A stored result: its long denominators recur, and its fractions need no reducing.
        return fmpz(above), known.get(below) or known.setdefault(below, fmpz(below))
    if plain := _PLAIN.fullmatch(text):
        whole, fraction, exponent = plain.groups("")
        if (places := len(fraction) - int(exponent or 0)) >= 0:
            return fmpz(whole + fraction), power_of_ten(places)
    if text.lstrip("+") in ("inf", "infinity"):
        return _INFINITE
    if text in ("", "na", "null") or text.lstrip("+-") in ("nan", "inf", "infinity"):
        return "-inf" if "inf" in text else _NAN
    if parts := re.fullmatch(r"\(?(.*?)([+-]?[\d.]+(?:e[+-]?\d+)?)[ij]\)?", text[:200]):
        return _COMPLEX if parse_fmpq(parts[2]) else _ratio(parts[1] or "0", floats, known)
    ratio = parse_fmpq(value.strip())
    return ratio.p, ratio.q
