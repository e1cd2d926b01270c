"""From the flags that were given, to a quantity's arguments."""

from argparse import Namespace
from fractions import Fraction
from typing import Any

from graphwalk.arithmetic.numbers import parse_number
from graphwalk.asking.question import Question
from graphwalk.base.errors import InputError, shown
from graphwalk.declaring import Takes
from graphwalk.model.model import Model


def given_flags(args: Namespace) -> dict[str, Any]:
    return {name: v for name, v in vars(args).items() if name[0] == "-" and v is not None}


def question_of(walk: Model, args: Namespace) -> Question:
    given = given_flags(args)
    arguments: dict[str, Any] = {}
    for flag in (flag for flag in args.quantity.all_flags if flag.name in given):
        value = given[flag.name]
        value = _weighted(walk, value) if flag.takes is Takes.SHARES else value
        arguments |= dict(
            zip(flag.arguments.split(), value if flag.takes is Takes.PAIR else [value])
        )
    return Question.of(args.quantity, walk, arguments)


def _weighted(walk: Model, items: list[str]) -> dict[str, Fraction]:
    """From `X` and `X=WEIGHT`. A label that matches the whole text wins, and repeats add."""
    weights: dict[str, Fraction] = {}
    for item in items:
        is_label = walk.names.has(item) or "=" not in item
        node, text = (item, "1") if is_label else item.rsplit("=", 1)
        walk.names.index(node)
        try:
            weight = parse_number(text.strip())
        except InputError as error:
            raise InputError(f"the weight in {shown(item)}: {error}") from None
        if weight < 0:
            raise InputError(f"the weight in {shown(item)} is negative; use 0 or more")
        weights[node] = weights.get(node, Fraction(0)) + weight
    return weights
