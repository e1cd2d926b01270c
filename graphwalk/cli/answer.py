"""What a command returns, and the common ways to make it."""

from argparse import Namespace
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from flint import fmpq

from graphwalk.arithmetic.decimals import rounded
from graphwalk.base.errors import UndefinedQuantity
from graphwalk.results.formulas import SymbolicVector
from graphwalk.results.vector import Vector
from graphwalk.writing import tables
from graphwalk.writing.prose import Block
from graphwalk.writing.tables import Table


@dataclass
class Answer:
    """One result in each shape that a format may ask for."""

    fields: dict[str, Any]  # for JSON
    table: Table | None = None
    on_terminal: Table | None = None  # where a person needs less than a pipe does
    text: str | None = None  # in place of an aligned table
    prose: Callable[[], Iterable[Block]] | None = None
    drawn: Any = field(default_factory=list)  # vectors over different nodes, or a check's report
    title: str = ""
    status: int = 0


def presented(value: Any, digits: int | None, top: int | None = None) -> Any:
    """A vector, a number or a list of them, under --digits and --top."""
    if isinstance(value, list):
        return [presented(item, digits, top) for item in value]
    if isinstance(value, SymbolicVector) and (top or digits):
        raise UndefinedQuantity("expressions have no digits and no order; leave out that option")
    if isinstance(value, Vector):
        value = value.top(top) if top else value
        return value.to_decimals(digits) if digits else value
    return rounded(value, digits) if digits and isinstance(value, fmpq | float) else value


def vector_answer(vector: Any, heading: str, title: str, args: Namespace) -> Answer:
    vector = presented(vector, args.digits, args.top)
    table = tables.side_by_side("node", {heading: vector})
    return Answer({"values": vector}, table, drawn=[vector], title=title)


def number_answer(value: fmpq | float, name: str, args: Namespace) -> Answer:
    cell = presented(Vector._of([name], [value]), args.digits)
    table = tables.side_by_side("quantity", {"value": cell})
    table.bare = True
    shown: fmpq | float | Decimal = cell[name]
    return Answer({"value": shown}, table)
