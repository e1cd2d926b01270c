"""Formats with one node and its neighbours on a line: Cytoscape's SIF, and adjacency lists."""

from graphwalk.base.errors import InputError
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.options import ReadOptions, with_direction
from graphwalk.reading.tables.edge_list import numbered
from graphwalk.reading.tables.rows import Rows, split_rows


def read_sif(text: str, options: ReadOptions) -> EdgeTable:
    """`source relation target...`, between tabs if there are any."""
    rows = split_rows(text, options.delimiter or ("tab" if "\t" in text else "space"))
    for cells, line in zip(rows.cells, rows.lines):
        if any(cells[1:2]) and not any(cells[2:]):
            raise InputError("expected `SOURCE RELATION TARGET...`; add the target", line)
    return _from_neighbours(rows, 2, "SIF", options)


def read_adjacency_list(text: str, options: ReadOptions) -> EdgeTable:
    rows = split_rows(text, options.delimiter)
    if rows.attributes is not None:
        raise InputError(
            "rows end in {...}, as in a multiline adjacency list, which is not read; write the "
            "graph with networkx.write_edgelist",
            rows.lines[0],
        )
    return _from_neighbours(rows, 1, "adjacency list", options)


def _from_neighbours(rows: Rows, first: int, format: str, options: ReadOptions) -> EdgeTable:
    for line in (line for cells, line in zip(rows.cells, rows.lines) if not cells[0]):
        raise InputError("the row has no source; fill it in", line)
    edges = [(cells[0], target) for cells in rows.cells for target in cells[first:] or [""]]
    table = numbered([u for u, _ in edges], [v for _, v in edges], format)
    return with_direction(table.where(table.targets >= 0), False, options)
