"""A table as aligned text, TSV, CSV or LaTeX, a line at a time."""

import re
from collections.abc import Iterable, Iterator

from graphwalk.base.errors import counted
from graphwalk.base.text import spreadsheet_safe
from graphwalk.writing import latex
from graphwalk.writing.tables import Kind, Table, View

TERMINAL_ROWS = 40
TERMINAL_COLUMNS = 8
_WIDEST_ALIGNED = 60  # a longer cell does not push the whole column out


def as_tsv(table: Table) -> Iterator[str]:
    headings, _, rows = table.lay_out(View())
    if not table.bare:
        yield "\t".join(headings) + "\n"
    for row in rows:
        # Readers of TSV, ours among them, take a leading quote as the start of a quoted field.
        yield "\t".join(_quoted(c) if c[:1] == '"' else c for c in row[table.bare :]) + "\n"


def as_csv(table: Table) -> Iterator[str]:
    def field(cell: str, kind: Kind) -> str:
        if kind is Kind.NUMBER:
            return cell
        cell = spreadsheet_safe(cell)
        return _quoted(cell) if re.search('[,;"]|^[ #%]| $| #', cell) else cell

    headings, kinds, rows = table.lay_out(View())
    yield ",".join(field(heading, Kind.TEXT) for heading in headings) + "\n"
    for row in rows:
        yield ",".join(map(field, row, kinds)) + "\n"


def as_latex(table: Table) -> Iterator[str]:
    headings, kinds, rows = table.lay_out(View())
    convert = {Kind.TEXT: latex.text, Kind.NUMBER: latex.number, Kind.EXPRESSION: latex.expression}
    cells = ([convert[kind](cell) for cell, kind in zip(row, kinds)] for row in rows)
    return latex.tabular([latex.text(heading) for heading in headings], cells)


def as_text(table: Table, most_rows: int | None) -> Iterator[str]:
    """Aligned, with decimals. With `most_rows`, for a terminal, it is shortened and says so."""
    columns = None if most_rows is None else TERMINAL_COLUMNS
    headings, _, rows = table.lay_out(View(True, most_rows, columns))
    cells = list(rows)
    yield from aligned(cells if table.bare or not cells else [headings, *cells])
    left_out = []
    if table.size > len(cells):
        left_out.append(counted(table.size - len(cells), "more row"))
    if columns and table.width > columns:
        left_out.append(counted(table.width - columns, "more column"))
    if left_out:
        yield f"… {' and '.join(left_out)}\n"
    yield from (remark + "\n" for remark in table.remarks)
    cut = any("…" in cell or cell.startswith("<Expr") for row in cells for cell in row[1:])
    if most_rows is not None and (left_out or cut):
        yield "Shortened for the terminal: -o FILE, a pipe or --format tsv gives all of it.\n"


def aligned(rows: Iterable[list[str]]) -> Iterator[str]:
    def width(cell: str) -> int:
        if cell.isascii():
            return len(cell)
        from rich.cells import cell_len

        return cell_len(cell)

    rows = list(rows)
    sizes = [[width(cell) for cell in row] for row in rows]
    widths = [max((s for s in column if s <= _WIDEST_ALIGNED), default=0) for column in zip(*sizes)]
    for row, own in zip(rows, sizes):
        padded = (cell + " " * (full - size) for cell, size, full in zip(row, own, widths))
        yield "  ".join(padded).rstrip() + "\n"


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


WHOLE = {"tsv": as_tsv, "csv": as_csv, "latex": as_latex}  # the formats that never shorten
