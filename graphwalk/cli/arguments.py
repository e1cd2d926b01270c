"""From the flags that were given, to a quantity's arguments."""

import os
from argparse import Namespace
from fractions import Fraction
from typing import Any

from graphwalk.arithmetic.numbers import parse_number
from graphwalk.asking.question import Question
from graphwalk.base.errors import InputError, located, shown
from graphwalk.declaring import Takes
from graphwalk.model.model import Model
from graphwalk.reading.beside import contents, is_heading, rows_in
from graphwalk.reading.tables.number_styles import in_plain_style


def given_flags(args: Namespace) -> dict[str, Any]:
    return {name: v for name, v in vars(args).items() if name[0] == "-" and v is not None}


def question_of(walk: Model, args: Namespace) -> Question:
    given = given_flags(args)
    arguments: dict[str, Any] = {
        f.arguments: None for f in args.quantity.flags if f.takes is Takes.SOURCES
    }
    for flag in (flag for flag in args.quantity.all_flags if flag.name in given):
        value = given[flag.name]
        if flag.takes in (Takes.NODES, Takes.SHARES):
            value = expanded(walk, value, flag.takes is Takes.SHARES)
        value = _weighted(walk, value) if flag.takes is Takes.SHARES else value
        arguments |= dict(
            zip(flag.arguments.split(), value if flag.takes is Takes.PAIR else [value])
        )
    return Question.of(args.quantity, walk, arguments)


def expanded(walk: Model, items: list[str], weighted: bool = False) -> list[str]:
    """With the lines of each `@FILE` in its place. A node of that very name wins."""
    found: list[str] = []
    for item in items:
        is_node = walk.names.has(item) or (weighted and walk.names.has(item.rpartition("=")[0]))
        is_file = item.startswith("@") and not is_node and (os.path.exists(item[1:]) or "." in item)
        found += _listed_in(item[1:], walk, weighted) if is_file else [item]
    return found


def _listed_in(path: str, walk: Model, weighted: bool) -> list[str]:
    with contents(path) as data:
        rows = rows_in(data, walk.names.places)
        start = bool(rows.cells) and is_heading(rows.cells[0], walk.names.places)
        items = []
        for cells, line in zip(rows.cells[start:], rows.lines[start:]):
            cells = (
                cells[: 1 + any(cells[1:])]
                if not any(cells[2:])
                else [" ".join(cells[:-1]), cells[-1]]
            )
            if len(cells) > 1 + weighted:
                raise InputError(
                    f"expected one node, and found {shown(' '.join(cells))}; write one on each "
                    f"line",
                    line,
                )
            if weighted and cells[1:]:
                cells[1:] = in_plain_style(cells[1:], [line], None, rows.delimiter)
            items.append("=".join(cells))
            with located(line):
                _weighted(walk, items[-1:]) if weighted else walk.names.indices(items[-1])
        if not items:
            raise InputError("there are no nodes here; write one on each line")
        return items


def _weighted(walk: Model, items: list[str]) -> dict[str, Fraction]:
    """From `X` and `X=WEIGHT`. A label that matches the whole text wins, and repeats add."""
    weights: dict[str, Fraction] = {}
    for item in items:
        is_label = walk.names.has(item) or "=" not in item
        node, text = (item, "1") if is_label else item.rsplit("=", 1)
        walk.names.indices(node)
        try:
            weight = parse_number(text.strip())
        except InputError as error:
            raise InputError(f"the weight in {shown(item)}: {error}") from None
        if weight < 0:
            raise InputError(f"the weight in {shown(item)} is negative; use 0 or more")
        weights[node] = weights.get(node, Fraction(0)) + weight
    return weights
