"""Rows as a square matrix, and the rules that tell a matrix from an edge list."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from graphwalk.base.errors import InputError, counted, listed, shown
from graphwalk.base.notes import note, option
from graphwalk.inputs.matrix_rules import as_graph
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.header import TITLE_ROWS, names_edges
from graphwalk.reading.number_styles import in_plain_style, looks_numeric
from graphwalk.reading.options import ReadOptions, read_weights
from graphwalk.reading.preamble import read_preamble
from graphwalk.reading.rows import SAMPLE, Rows

_WHOLE = re.compile(r"[0-9]+(\.0*)?|[0-9]\.[0-9]*0{6}e\+[0-9]+")  # the last as numpy.savetxt writes
EDGE_LIST_WIDTH = 4  # source, target, weight, time: numbers in more columns than this are a matrix


@dataclass(frozen=True)
class Grid:
    """A table cut into labels and entries."""

    above: list[str] | None
    beside: list[str] | None
    entries: list[list[str]]
    lines: list[int]
    title_rows: int


def is_matrix(rows: Rows, options: ReadOptions) -> bool:
    """The rules of docs/files.md, in order."""
    cells = rows.cells
    if options.columns or options.weight or rows.attributes is not None:
        return False
    if read_preamble(rows.preamble).format != "edge list":
        return False
    width = max(map(len, cells[-SAMPLE:]))
    if len(cells) > 2 * width + TITLE_ROWS and width <= EDGE_LIST_WIDTH:
        return False
    grid = _cut(rows, options)
    square = _is_square(grid)
    if grid.above and grid.beside and sorted(grid.above) == sorted(grid.beside) and square:
        return True
    if any(map(names_edges, cells[:TITLE_ROWS])):
        return False
    sample = grid.entries[:SAMPLE]
    filled = [cell for row in sample for cell in row[:SAMPLE] if cell]
    if options.symbolic:
        return _is_symbolic_matrix(rows, grid)
    if not filled or 4 * sum(map(looks_numeric, filled)) < 3 * len(filled):
        return False
    n, across = len(grid.entries), max(map(len, sample))
    if grid.beside:  # `a 1 5` is an edge, but `a 0.5 0.5` is not
        is_table = square or (bool(grid.above) and across > 1)
        return is_table and (across > 2 or _has_fractions(sample, 1))
    if across > EDGE_LIST_WIDTH or (_has_fractions(sample, 2) and (square or _sums_to_one(sample))):
        return True
    if not square or n == 1:
        return False
    if n > 3 and not (grid.above and len(grid.above) != n):
        matrix = True
    else:  # an edge of weight 0 is rare, and so is a negative label
        last = [row[-1] for row in sample]
        signed = any(cell.startswith("-") for row in sample for cell in row[:2])
        matrix = signed or (n == 3 and any(re.fullmatch(r"0(\.0*)?(e\+0+)?", c) for c in last))
        matrix = matrix or bool(grid.above and not any(map(looks_numeric, grid.above)) and n == 3)
    if not _has_fractions(sample, n):
        _note_choice(n, matrix)
    return matrix


def _note_choice(n: int, matrix: bool) -> None:
    read, other = ("a matrix", "edgelist") if matrix else ("an edge list", "matrix")
    if n <= EDGE_LIST_WIDTH:
        note(
            f"this {n}×{n} table could be an edge list or a matrix, and was read as {read}; "
            f"{option('input_format', other)} reads it the other way"
        )


def _is_symbolic_matrix(rows: Rows, grid: Grid) -> bool:
    """Any square but `a b k` three times over, which is a matrix only by its diagonal."""
    n = len(rows.cells)
    if n < 2 or any(len(row) != n for row in rows.cells):
        return False
    if n != 3 or all(re.match(r"0$|1?-", row[k]) for k, row in enumerate(rows.cells)):
        return True
    if any(re.search(r"[*/^+]|^1-|^0\.", cell) for row in rows.cells for cell in row[:2]):
        _note_choice(n, True)
        return True
    return False


def _has_fractions(entries: list[list[str]], columns: int) -> bool:
    firsts = (cell.removeprefix("-") for row in entries for cell in row[:columns])
    return any(looks_numeric(cell) and not _WHOLE.fullmatch(cell) for cell in firsts)


def _sums_to_one(entries: list[list[str]]) -> bool:
    """Whether most rows look like probabilities. Floats will do: this only picks the message."""
    sums = [
        sum(float(c) for c in row if re.fullmatch(r"\d*\.?\d+", c, re.ASCII)) for row in entries
    ]
    close = len(entries) <= len(entries[0]) + 1
    return close or 2 * sum(abs(total - 1) < 0.02 for total in sums) > len(sums)


def _is_square(grid: Grid) -> bool:
    return all(len(row) == len(grid.entries) for row in grid.entries)


def _cut(rows: Rows, options: ReadOptions) -> Grid:
    """Find the title, the labels above and the labels beside, whether or not the rest is square."""
    cells = rows.cells
    while len(cells[-1]) > 1 and all(len(row) == 1 or not row[-1] for row in cells):
        cells = [row[:-1] if len(row) > 1 else row for row in cells]  # a delimiter ends each line
    width = len(cells[-1])

    def is_words(row: list[str]) -> bool:
        return not any(map(looks_numeric, row))

    start = 0
    while start + 1 < min(len(cells), TITLE_ROWS) and width > 1:
        row, below = cells[start], cells[start + 1]
        if looks_numeric(row[0]) or (options.symbolic and sum(map(bool, row)) > 1):
            break
        lone = sum(map(bool, row)) == 1 and len(cells) - start > 2
        heads_labels = is_words(below[1:]) or not below[0]
        if not (lone or len(row) not in (width, width - 1) or heads_labels):
            break
        start += 1
    first, rest = cells[start], cells[start + 1 :]
    firsts = [row[0] for row in rest]
    corner = len(first) == width - 1 or not first[0] or not looks_numeric(first[0])
    above = first[len(first) - width + 1 :]
    labelled = len(rest) == width - 1 > 0 and len(first) >= width - 1
    if labelled and (corner or options.header) and sorted(above) == sorted(firsts):
        return Grid(above, firsts, [row[1:] for row in rest], rows.lines[start + 1 :], start)

    beside = not options.symbolic and is_words([cell for cell in firsts if cell]) and any(firsts)
    beside = beside or (labelled and (not first[0] or len(first) < width) and all(firsts))
    has_header = options.header
    if has_header is None:
        numbers = all(_WHOLE.fullmatch(c) for c in first[beside:]) and len(set(first)) == len(first)
        one_more = len(rest) == width - beside and (numbers or is_words(first))
        has_header = one_more or (is_words(first) and bool(rest) and not options.symbolic)
    body = rest if has_header else cells[start:]
    return Grid(
        first[max(0, len(first) - width + beside) :] if has_header else None,
        [row[0] for row in body] if beside else None,
        [row[1:] for row in body] if beside else body,
        rows.lines[start + has_header :],
        start,
    )


def read_matrix(rows: Rows, options: ReadOptions) -> EdgeTable:
    if options.columns or options.weight:
        raise InputError("a matrix has no columns to choose; leave out that option")
    grid = _cut(rows, options)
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
