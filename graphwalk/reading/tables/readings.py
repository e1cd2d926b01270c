"""What rows are. Each reading shows its evidence, and the best supported is taken."""

from graphwalk.base.errors import InputError
from graphwalk.base.notes import note, option
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.kinds import Evidence, Reading
from graphwalk.reading.options import ReadOptions
from graphwalk.reading.tables import (
    counts,
    edge_list,
    histories,
    metis,
    neighbours,
    sequences,
    shape,
)
from graphwalk.reading.unwrapping.rows import Rows

READINGS = {
    module.READING.name: module.READING
    for module in (histories, edge_list, metis, counts, sequences, neighbours, shape)
}
SUFFIXES = {".adjlist": "adjlist", ".smat": "smat", ".metis": "metis"}


def read_rows(rows: Rows, options: ReadOptions) -> EdgeTable:
    if not rows.cells:
        raise InputError("the file has only comments or empty cells; add edges, such as `a b`")
    reading = READINGS.get(
        "histories" if options.histories else options.input_format or ""
    ) or _best(rows, options)
    return reading.read(rows, options)


def _best(rows: Rows, options: ReadOptions) -> Reading:
    found: dict[Reading, Evidence] = {}
    for reading in READINGS.values():
        found[reading] = reading.weigh(rows, options)
        if found[reading] >= Evidence.SURE:
            return reading
    first, second, *_ = sorted(found, key=lambda reading: -found[reading])
    flags = [option("input_format", reading.name) for reading in (first, second)]
    if found[first] == found[second]:
        raise InputError(
            f"this could be {first.title} or {second.title}; choose with {flags[0]} or {flags[1]}",
            rows.lines[0],
        )
    if found[second] == Evidence.FAINT:
        note(f"this was read as {first.title}, and could be {second.title}; {flags[1]} reads it so")
    return first
