"""The numbers to be checked, matched to the nodes and made exact."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.decimals import power_of_ten
from graphwalk.arithmetic.integers import Array, common_multiple, objects
from graphwalk.arithmetic.numbers import exact, parse_fmpq
from graphwalk.base.controls import require_memory
from graphwalk.base.errors import InputError, located, shown
from graphwalk.checking.matching import matched
from graphwalk.checking.truth import Part
from graphwalk.model.model import Model
from graphwalk.reading.values import Given
from graphwalk.results.fractions import Fractions

_PLAIN = re.compile(r"([0-9]+)(?:\.([0-9]*))?(?:e(-?[0-9]{1,3}))?")
_NAN, _COMPLEX = "NaN", "complex"


@dataclass(frozen=True, eq=False)
class Claim:
    """Integers over one denominator. `cells` holds 0 where `faults` says that a value is no real
    number."""

    labels: Sequence[Any]
    cells: Fractions
    faults: dict[int, str]
    bits: int  # in the longest numerator as it was written

    def rescaled(self) -> "Claim":
        """Scaled to sum to 1."""
        above, total = self.cells.above, self.cells.above.sum()
        return replace(self, cells=Fractions(above * (1 if total > 0 else -1), abs(total)))


def claim_of(pieces: Sequence[tuple[str, Given, Part]], walk: Model) -> Claim:
    """From what is given for each part of a result, under that part's name."""
    labels: list[Any] = []
    ratios: list[Any] = []
    for name, given, part in pieces:
        with located(file=given.file):
            picks, raw = matched(given, part, walk)
            if isinstance(raw, Fractions) and len(pieces) == 1 and picks.min(initial=0) >= 0:
                above, below = raw.over_one
                cells = Fractions(above[picks], below, raw.infinite[picks])
                return Claim(part.labels, cells, {}, _bits(above))
            raw = [raw.at(k) for k in range(len(raw))] if isinstance(raw, Fractions) else raw
            ratios += _ratios(raw, picks, given, part.labels, walk.floats)
        labels += part.labels if len(pieces) == 1 else [(name, label) for label in part.labels]

    faults = {k: found for k, found in enumerate(ratios) if isinstance(found, str)}
    infinite = np.zeros(len(ratios), dtype=np.int8)
    for k in list(faults):
        ratios[k] = 0, 1
        if faults[k] in ("inf", "-inf"):
            infinite[k] = np.sign(float(faults.pop(k)))
    above = objects(p for p, _ in ratios)
    distinct = {id(q): q for _, q in ratios}
    denominator = common_multiple(distinct.values())
    require_memory(len(above) * denominator.bit_length() / 2, "these fractions", "give decimals")
    factors = {key: denominator // q for key, q in distinct.items()}
    numerators = above * objects(factors[id(q)] for _, q in ratios)
    cells = Fractions(numerators, denominator * pieces[0][1].classes, infinite)
    return Claim(labels, cells, faults, _bits(above))


def _bits(numerators: Array) -> int:
    return max((value.bit_length() for value in numerators), default=0)


def _ratios(raw: Any, picks: Array, given: Given, labels: Sequence[Any], floats: str) -> list[Any]:
    known: dict[str, fmpz] = {}
    ratios = []
    for label, k in zip(labels, picks.tolist()):
        try:
            ratios.append(_ratio(raw[k], floats, known) if k >= 0 else (0, 1))
        except InputError as error:
            which = f" for {shown(label)}" if len(labels) > 1 else ""
            line = given.lines[k] if given.lines else None
            raise InputError(f"the value{which}: {error.message}", line) from None
    return ratios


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
    if text.lstrip("+-") in ("inf", "infinity"):
        return "-inf" if text[0] == "-" else "inf"
    if text in ("", "na", "null") or text.lstrip("+-") == "nan":
        return _NAN
    if parts := re.fullmatch(r"\(?(.*?)([+-]?[\d.]+(?:e[+-]?\d+)?)[ij]\)?", text[:200]):
        return _COMPLEX if parse_fmpq(parts[2]) else _ratio(parts[1] or "0", floats, known)
    ratio = parse_fmpq(value.strip())
    return ratio.p, ratio.q
