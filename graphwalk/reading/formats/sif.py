"""Cytoscape's SIF."""

from graphwalk.base.errors import InputError
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.kinds import Format
from graphwalk.reading.options import ReadOptions
from graphwalk.reading.tables.neighbours import from_neighbours
from graphwalk.reading.unwrapping.rows import split_rows


def read_sif(text: str, options: ReadOptions) -> EdgeTable:
    """`source relation target...`, between tabs if there are any."""
    rows = split_rows(text, options.delimiter or ("tab" if "\t" in text else "space"))
    for cells, line in zip(rows.cells, rows.lines):
        if any(cells[1:2]) and not any(cells[2:]):
            raise InputError("expected `SOURCE RELATION TARGET...`; add the target", line)
    return from_neighbours(rows, 2, "SIF", options)


FORMAT = Format("sif", read_sif, suffixes=(".sif",))
