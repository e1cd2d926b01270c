"""Rows as a square matrix, with or without labels."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from graphwalk.base.errors import InputError, counted, listed, shown
from graphwalk.base.notes import note, option
from graphwalk.inputs.matrix_rules import as_graph
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.options import ReadOptions, read_weights
from graphwalk.reading.tables.header import TITLE_ROWS
from graphwalk.reading.tables.number_styles import in_plain_style, looks_numeric
from graphwalk.reading.tables.rows import Rows

WHOLE = re.compile(r"[0-9]+(\.0*)?|[0-9]\.[0-9]*0{6}e\+[0-9]+")  # the last as numpy.savetxt writes
_NAME = re.compile(r"[^\W\d]\w*")
_BOOLEANS = dict.fromkeys(("True", "TRUE", "true"), "1")
_BOOLEANS |= dict.fromkeys(("False", "FALSE", "false"), "0")
_TOTALS = ("all", "total", "totals", "sum", "grand total")


@dataclass(frozen=True)
class Grid:
    """A table cut into labels and entries."""

    above: list[str] | None
    beside: list[str] | None
    entries: list[list[str]]
    lines: list[int]
    title_rows: int

    @property
    def is_square(self) -> bool:
        return all(len(row) == len(self.entries) for row in self.entries)


def is_expression(cell: str) -> bool:
    """Whether it could not be a plain label."""
    return re.search(r"[*/^+]|^1?-|^0\.", cell) is not None


def cut(rows: Rows, options: ReadOptions) -> Grid:
    """Find the title, the labels above and the labels beside, whether or not the rest is square."""
    cells = rows.cells
    while len(cells[-1]) > 1 and all(len(row) == 1 or not row[-1] for row in cells):
        cells = [row[:-1] if len(row) > 1 else row for row in cells]  # a delimiter ends each line
    if all(cell in _BOOLEANS for cell in cells[-1][1:]):
        cells = [[_BOOLEANS.get(cell, cell) for cell in row] for row in cells]
    width, start = len(cells[-1]), _title_rows(cells, options)
    first, rest = cells[start], cells[start + 1 :]
    above, firsts = first[len(first) - width + 1 :], [row[0] for row in rest]
    labelled = len(rest) == width - 1 > 0 and len(first) >= width - 1
    if labelled and sorted(above) == sorted(firsts) and _has_corner(first, rest, options):
        return Grid(above, firsts, [row[1:] for row in rest], rows.lines[start + 1 :], start)

    if options.symbolic:
        seconds = (cell for row in cells[start:] for cell in row[1:2])
        beside = len(rest) == width - 2 and any(map(is_expression, seconds))
    else:
        beside = any(firsts) and _are_words(firsts)
    beside = beside or (labelled and (not first[0] or len(first) < width) and all(firsts))
    has_header = options.header
    if has_header is None:
        numbers = all(map(WHOLE.fullmatch, first[beside:])) and len(set(first)) == len(first)
        one_more = len(rest) == width - beside and (numbers or _are_words(first))
        has_header = one_more or (_are_words(first) and bool(rest) and not options.symbolic)
    body = rest if has_header else cells[start:]
    return Grid(
        first[max(0, len(first) - width + beside) :] if has_header else None,
        [row[0] for row in body] if beside else None,
        [row[1:] for row in body] if beside else body,
        rows.lines[start + has_header :],
        start,
    )


def _are_words(cells: list[str]) -> bool:
    return not any(map(looks_numeric, cells))


def _title_rows(cells: list[list[str]], options: ReadOptions) -> int:
    start, width = 0, len(cells[-1])
    while start + 1 < min(len(cells), TITLE_ROWS) and width > 1:
        row, below = cells[start], cells[start + 1]
        lone = sum(map(bool, row)) == 1 and len(cells) - start > 2
        if lone and row[0] == str(width):  # the size, on a line of its own
            return start + (len(cells) - start == width + 1)
        if looks_numeric(row[0]) or (options.symbolic and not lone):
            break
        heads_labels = _are_words(below[1:]) or not below[0]
        if not (lone or len(row) not in (width, width - 1) or heads_labels):
            break
        start += 1
    return start


def _has_corner(first: list[str], rest: list[list[str]], options: ReadOptions) -> bool:
    """Whether the first cell is no entry. A symmetric matrix also has its first row beside it."""
    if options.header is not None:
        return options.header
    if len(first) < len(rest[-1]) or not first[0]:
        return True
    if looks_numeric(first[0]):
        return False
    elsewhere = " ".join([*first[1:], *chain.from_iterable(rest)]) if options.symbolic else ""
    return set(_NAME.findall(first[0])).isdisjoint(_NAME.findall(elsewhere))


def read_matrix(rows: Rows, options: ReadOptions) -> EdgeTable:
    if options.columns or options.weight:
        raise InputError("a matrix has no columns to choose; leave out that option")
    grid = cut(rows, options)
    n = len(grid.entries)
    _require_square(grid, rows.lines[0])
    if grid.title_rows:
        note(f"{counted(grid.title_rows, 'line')} above the matrix skipped as a title")
    nodes, column_places = _labels(grid, rows.lines[grid.title_rows])

    texts = list(chain.from_iterable(grid.entries))
    if blank := texts.count(""):
        line = grid.lines[texts.index("") // n]
        note(f"an empty cell counts as 0: {counted(blank, 'cell')}, the first on line {line}")
    at = np.array([k for k, text in enumerate(texts) if text not in ("", "0", "0.0")], dtype=int)
    lines = np.array(grid.lines)[at // n].tolist()
    texts = in_plain_style([texts[k] for k in at.tolist()], lines, options.decimal, rows.delimiter)
    weights = read_weights(texts, lines, options, signed=True)
    has_total = str(nodes[-1]).casefold() in _TOTALS and n * n - 1 in at and not options.symbolic
    if has_total and weights[-1] == max(weights):
        raise InputError(
            f"the row and column {shown(nodes[-1])} hold totals, and are no state; remove them",
            grid.lines[-1],
        )
    entries = EdgeTable(nodes, at // n, column_places[at % n], weights, format="matrix")
    return as_graph(replace(entries, symbolic=options.symbolic), options, lines)


def _require_square(grid: Grid, first_line: int) -> None:
    n = len(grid.entries)
    if not n:
        raise InputError("the matrix has labels and no rows; add them", first_line)
    widths = [len(row) for row in grid.entries]
    usual = n if n in widths else max(set(widths), key=widths.count)
    for width, line in zip(widths, grid.lines):
        if width != usual:
            raise InputError(
                f"the row has {counted(width, 'entry', 'entries')} where others have {usual}; "
                "every row of a matrix needs the same number",
                line,
            )
    if usual != n:
        raise InputError(
            f"the matrix has {counted(n, 'row')} of {counted(usual, 'entry', 'entries')}, and must "
            f"be square; restore what is missing, remove any totals, or for an edge list use "
            f"{option('input_format', 'edgelist')}",
            grid.lines[-1],
        )


def _labels(grid: Grid, line: int) -> tuple[list[Hashable], np.ndarray]:
    """The nodes in the order of the rows, and the node of each column."""
    n, above, beside = len(grid.entries), grid.above, grid.beside
    if above and len(above) != n:
        raise InputError(f"there are {len(above)} labels over {n} columns; give each one", line)
    counting = [[str(k + first) for k in range(n)] for first in (0, 1)]
    if above and beside and sorted(above) != sorted(beside):
        folded = {name.casefold(): name for name in beside}
        if beside in counting:  # the index that pandas or R added
            beside = above
        elif above in (*counting, [f"V{k}" for k in counting[1]], [f"X{b}" for b in beside]):
            above = beside
        elif len(folded) == n and sorted(folded) == sorted(name.casefold() for name in above):
            note("the labels above the matrix differ in case from those beside it, which are used")
            above = [folded[name.casefold()] for name in above]
        else:
            raise InputError(
                f"the rows and columns have different labels "
                f"({listed(sorted(set(above) ^ set(beside)))}); give both the same ones",
                line,
            )
    names = beside or above or counting[0]
    place = {name: k for k, name in enumerate(names)}
    for k, name in enumerate(names):
        if place[name] != k or not name:
            fault = f"the label {shown(name)} is repeated" if name else "a label is empty"
            raise InputError(f"{fault}; give each state its own", grid.lines[k] if beside else line)
    return list(names), np.array([place[name] for name in above or names])
