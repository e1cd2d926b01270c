"""Someone's numbers for the nodes: a table, a bare column, JSON or `.npy`."""

import io
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from graphwalk.base.errors import InputError, listed, located, shown
from graphwalk.base.notes import note
from graphwalk.reading.decoding import workbook
from graphwalk.reading.decoding.source import decode, load, name_of, open_binary
from graphwalk.reading.formats.attributes import dictionary_items
from graphwalk.reading.formats.node_link import as_text, parse_json
from graphwalk.reading.tables.brackets import bracketed_rows
from graphwalk.reading.tables.header import TITLE_ROWS, key
from graphwalk.reading.tables.number_styles import in_plain_style, looks_numeric
from graphwalk.reading.tables.rows import Rows, split_rows

_VALUE_NAMES = re.compile(r"values?|probability|pageranks?|pi|stationary|steps|time|score")
_ODD_NUMBER = re.compile(
    r"|[+-]?(nan|inf|infinity)|na|null|\(?[\d.e+-]*[\d.][ij]\)?", re.IGNORECASE
)


@dataclass(frozen=True)
class Values:
    """`labels` is None for a bare column. `parts` counts the distributions laid side by side."""

    labels: list[Any] | None
    values: Any
    lines: list[int] | None = None
    parts: int = 1
    quantity: str | None = None
    file: str | None = None


def read_values(source: Any, nodes: Collection[str]) -> Values:
    name = name_of(source)
    with located(file=name):
        with open_binary(source) as stream:
            data = load(stream)
        if data.startswith(b"\x93NUMPY"):
            found = Values(None, _from_npy(data))
        elif workbook.is_zip(data):
            found = _from_rows(workbook.read_sheet(data, None), nodes)
        else:
            found = _from_text(decode(data, None), nodes)
    return replace(found, file=name)


def _from_text(text: str, nodes: Collection[str]) -> Values:
    if re.match(r"""\s*(\{\s*["}]|\[\s*\{)""", text):
        return _from_json(parse_json(text), nodes)
    if re.fullmatch(r"\{.*:.*\}", joined := " ".join(text.split("\n")).strip()):  # as Python prints
        pairs = dictionary_items(joined, 1)
        return Values([label for label, _ in pairs], [value for _, value in pairs])
    if rows := bracketed_rows(text):
        is_flat = len(rows.cells) == 1 or not re.search(r"\[\s*[\[(]", text)
        if is_flat and sum(map(len, rows.cells)) == len(nodes):
            return Values(None, list(chain.from_iterable(rows.cells)))
        return _from_rows(rows, nodes)
    text = re.sub(r"\n(Name: .*)?dtype: \w+\s*$", "", text)  # below a printed Series
    marks = "".join(set("#%") - {node[:1] for node in nodes})
    return _from_rows(split_rows(text, marks=marks), nodes)


def _from_npy(data: bytes) -> Any:
    stream = io.BytesIO(data)
    try:
        old = np.lib.format.read_magic(stream) == (1, 0)
        header = np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
        shape, _, dtype = header(stream)
        if dtype.kind not in "biufc":
            raise InputError("the array does not hold plain numbers; save it with dtype=float")
        return np.frombuffer(data, dtype, offset=stream.tell()).reshape(shape)
    except InputError:
        raise
    except Exception as error:  # NumPy raises whatever the damaged header happens to cause
        raise InputError(f"the array is cut short or damaged ({error}); save it again") from None


def _from_json(data: Any, nodes: Collection[str]) -> Values:
    if isinstance(data, list):
        if not all(isinstance(record, dict) and record.keys() == data[0].keys() for record in data):
            raise InputError("the records differ in their keys; give each a node and a value")
        cells = [list(data[0]), *([as_text(record[k]) for k in data[0]] for record in data)]
        return _from_rows(Rows(cells if data[0] else [], [0] * len(cells), ","), nodes)
    ours = isinstance(data.get("values"), dict) or isinstance(data.get("equilibria"), list)
    if not ours:
        return Values(list(data), [as_text(value) for value in data.values()])
    if data.get("schema", "1") != "1":
        raise InputError(f"the result has schema {shown(data['schema'])}; upgrade graphwalk")
    vectors, transient = data.get("equilibria", [data.get("values")]), data.get("transient", [])
    if not all(isinstance(vector, dict) for vector in vectors) or not isinstance(transient, list):
        raise InputError("this is not a result that graphwalk wrote; write it again")
    pairs = [pair for vector in vectors for pair in vector.items()] + [(t, "0") for t in transient]
    labels, values = ([as_text(pair[k]) for pair in pairs] for k in (0, 1))
    return Values(labels, values, parts=max(1, len(vectors)), quantity=data.get("quantity"))


def _is_value(text: str) -> bool:
    return bool(looks_numeric(text) or _ODD_NUMBER.fullmatch(text))


def _from_rows(rows: Rows, nodes: Collection[str]) -> Values:
    if not rows.cells:
        raise InputError("there are no values; write one on each line, or `node value`")
    cells, lines = rows.cells, rows.lines
    if len(cells) == 1 and len(cells[0]) > 1 and len(nodes) > 1:
        cells, lines = [[cell] for cell in cells[0]], lines * len(cells[0])
    if len(cells) == 2 and len(cells[0]) == len(cells[1]) > 2 and set(cells[0]) <= set(nodes):
        cells, lines = [list(pair) for pair in zip(*cells)], lines[1:] * len(cells[0])
    if len(cells) == len(nodes) + 1 and cells[0] in (["0"], ["index", "0"], ["0", "1"]):
        note("the first row of the values is taken as the column names that pandas writes")
        cells, lines = cells[1:], lines[1:]
    while len(cells[0]) > 1 and all(len(row) > 1 and not row[-1] for row in cells):
        cells = [row[:-1] for row in cells]

    def is_heading(row: list[str]) -> bool:
        if len(row) > 1 and not row[0]:
            return True  # pandas leaves the name of its index blank
        named = row[0] in nodes and len(row) > 1 and not _VALUE_NAMES.fullmatch(key(row[1]))
        return not named and not any(cell and _is_value(cell) for cell in row)

    start = next((k for k, row in enumerate(cells[:TITLE_ROWS]) if not is_heading(row)), 0)
    names = [key(name) for name in cells[start - 1]] if start else []
    cells, lines, width = cells[start:], lines[start:], len(cells[start])
    for row, line in zip(cells, lines):
        if len(row) != width:
            raise InputError(
                f"the row has {len(row)} fields where others have {width}; fix it", line
            )
    label, value = 0, width - 1
    if width > 2:
        wanted = [k for k, name in enumerate(names[:width]) if k and _VALUE_NAMES.fullmatch(name)]
        label = 1 if names[:1] == [""] else 0
        if len(wanted) != 1 and (label, width) != (1, 3):
            raise InputError(
                f"which of the columns ({listed(names or cells[0])}) holds the values is not "
                "clear; keep just the node and the value",
                lines[0],
            )
        value = wanted[0] if wanted else 2
    elif width == 2 and names and _VALUE_NAMES.fullmatch(names[0]):
        label, value = 1, 0
    texts = in_plain_style([row[value] for row in cells], lines, None, rows.delimiter)
    classes = (
        {row[names.index("class")] for row in cells} - {""} if "class" in names[:width] else ()
    )
    return Values(
        [row[label] for row in cells] if width > 1 else None, texts, lines, len(classes) or 1
    )
