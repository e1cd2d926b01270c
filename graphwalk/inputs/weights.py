"""Exact weights from the numbers that Python's libraries hold."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from graphwalk.arithmetic.expression import Expression
from graphwalk.arithmetic.expression_parser import is_sympy_expression, symbolic_weight
from graphwalk.arithmetic.integers import Array, integers
from graphwalk.arithmetic.numbers import NotANumber, exact
from graphwalk.base.errors import InputError
from graphwalk.inputs.table import weight_array

Describe = Callable[[int], str]


def exact_weights(
    raw: list[Any] | Array, floats: str, symbolic: bool, describe: Describe, signed: bool
) -> tuple[Array, bool]:
    """The weights, and whether they are symbolic, which a SymPy symbol among them decides."""
    if isinstance(raw, list):
        kinds = set(map(type, raw))
        if kinds <= {int} and (whole := integers(raw)).min(initial=0) >= 0:
            return whole, symbolic
        if kinds <= {float} and min(raw) >= 0:
            raw = np.array(raw)
    if isinstance(raw, np.ndarray) and raw.dtype != object:
        is_allowed = signed or raw.dtype.kind not in "if" or not (raw < 0).any()
        if is_allowed and raw.dtype.kind in "biu":
            return integers(raw), symbolic
        if is_allowed and raw.dtype.kind == "f" and _are_small_whole_numbers(raw):
            return integers(raw.astype(np.int64)), symbolic
        raw = raw.tolist() if raw.dtype == float or raw.dtype.kind == "U" else raw
    else:
        symbolic = symbolic or any(isinstance(v, Expression) or is_sympy_expression(v) for v in raw)

    def blame(k: int, error: InputError) -> InputError:
        named = isinstance(error, NotANumber) and isinstance(raw[k], str)
        hint = ", or use Walk(G, symbolic=True) for named weights" if named else ""
        return InputError(f"{describe(k)}: {error.message}{hint}")

    convert = partial(symbolic_weight if symbolic else exact, floats=floats)
    return weight_array(raw, convert, blame, signed=signed), symbolic


def _are_small_whole_numbers(floats: Array) -> bool:
    """Whether every reading of these floats gives the same integers."""
    largest = 2.0 ** min(np.finfo(floats.dtype).nmant, 52)
    return bool((np.abs(floats) <= largest).all() and (np.rint(floats) == floats).all())
