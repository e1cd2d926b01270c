"""Rows as paths: states side by side, or joined by `>` or `->` in one column."""

import re
from dataclasses import replace

from graphwalk.base.errors import InputError
from graphwalk.base.notes import option
from graphwalk.inputs.headings import INDEX, WEIGHT, key
from graphwalk.inputs.paths import counted_steps
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.kinds import Evidence, Reading
from graphwalk.reading.options import ReadOptions, read_weights, with_direction
from graphwalk.reading.tables.columns import cells_in, column_of
from graphwalk.reading.tables.number_styles import in_plain_style, looks_numeric
from graphwalk.reading.unwrapping.rows import SAMPLE, SPACE, Rows

_STEP = re.compile(r"-*>|→")


def _weigh(rows: Rows, options: ReadOptions) -> Evidence:
    sample = replace(rows, cells=rows.cells[:SAMPLE])
    if not any(len(_STEP.findall(" ".join(row[:SAMPLE]))) > 1 for row in sample.cells):
        return Evidence.NONE
    if any("<" in cell for row in sample.cells for cell in row):
        return Evidence.NONE  # labels in angle brackets
    if rows.delimiter == SPACE and any(_are_two_paths(row) for row in sample.cells):
        return Evidence.NONE
    names, cells = _columns(sample, options)
    counts = [
        [len(_STEP.findall(cell)) for cell in cells_in(cells, k)] for k in range(len(cells[0]))
    ]
    labels = [k for k in range(len(counts)) if not all(map(looks_numeric, cells_in(cells, k)))]
    labels = [k for k in labels if not (names and INDEX.fullmatch(key("".join(names[k : k + 1]))))]
    return Evidence.SURE if len(labels) == 1 and max(counts[labels[0]]) > 1 else Evidence.NONE


def _are_two_paths(row: list[str]) -> bool:
    """As in `a>b b>c`, which is an edge between two labels."""
    return len(row) > 1 and all(
        _STEP.search(cell[1:-1]) and not _STEP.fullmatch(cell) for cell in row[:2]
    )


def _columns(rows: Rows, options: ReadOptions) -> tuple[list[str] | None, list[list[str]]]:
    """The header, if the first row is one, and rows in which a path is one cell."""
    first = rows.cells[0]
    is_header = not _STEP.search(" ".join(first)) and not any(map(looks_numeric, first))
    if len(first) == 1:  # a lone state, or a heading
        is_header = key(first[0]) in ("path", "paths", "sequence", "journey", "route")
    names = first if (is_header if options.header is None else options.header) else None
    cells = rows.cells[names is not None :] or [[""]]
    if rows.delimiter != SPACE:
        return names, cells
    counted = all(
        len(row) > 1 and looks_numeric(row[-1]) and not _STEP.search(row[-2][-1:]) for row in cells
    )
    after = len(names) - 1 if names else int(counted)
    return names, [[" ".join(row[: len(row) - after]), *row[len(row) - after :]] for row in cells]


def _read(rows: Rows, options: ReadOptions) -> EdgeTable:
    if any(_STEP.search(cell) for row in rows.cells[:SAMPLE] for cell in row):
        names, cells = _columns(rows, options)
        lines = rows.lines[names is not None :] or rows.lines
        column = next((k for row in cells for k, cell in enumerate(row) if _STEP.search(cell)), 0)
        paths = [[state.strip() for state in _STEP.split(cell)] for cell in cells_in(cells, column)]
        texts = _counts(names, cells, column, options, lines[0])
    else:
        paths, lines = rows.cells[bool(options.header) :], rows.lines[bool(options.header) :]
        paths = [
            path[: max(k for k, state in enumerate(path) if state or not k) + 1] for path in paths
        ]
        texts = ["1"] * len(paths)
    for line in (line for path, line in zip(paths, lines) if not all(path)):
        raise InputError("a state of this path is empty; fill it in, or make two paths", line)
    texts = in_plain_style(texts, lines, options.decimal, rows.delimiter)
    counts = read_weights(texts, lines, options, signed=False).tolist()
    return with_direction(counted_steps(paths, counts), False, options)


def _counts(
    names: list[str] | None, cells: list[list[str]], column: int, options: ReadOptions, line: int
) -> list[str]:
    width = max(map(len, cells))
    others = [k for k in range(width) if k != column and any(cells_in(cells, k))]
    others = [k for k in others if not (names and INDEX.fullmatch(key("".join(names[k : k + 1]))))]
    if options.unweighted or not (others or options.weight):
        return ["1"] * len(cells)
    if options.weight:
        return cells_in(cells, column_of(options.weight, names, width))
    called = [k for k in others if names and WEIGHT.fullmatch(key("".join(names[k : k + 1])))]
    if not names or len(called or others) > 1:
        raise InputError(
            f"which column counts the paths is not clear; choose with "
            f"{option('weight', str(others[0] + 1))} or the like, or use {option('unweighted')}",
            line,
        )
    return cells_in(cells, (called or others)[0])


READING = Reading("sequences", "paths", _weigh, _read)
