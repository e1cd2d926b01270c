"""Rows as a list of edges."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import chain, count

import numpy as np

from graphwalk.arithmetic.integers import Array
from graphwalk.base.errors import InputError, counted, listed, shown
from graphwalk.base.notes import note, option
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.formats.attributes import dictionary_items, weights_from_attributes
from graphwalk.reading.options import (
    ReadOptions,
    declared_count,
    header_flag,
    note_unused,
    read_weights,
    require_count,
    with_direction,
)
from graphwalk.reading.tables.columns import Layout, choose_columns
from graphwalk.reading.tables.header import take_header
from graphwalk.reading.tables.number_styles import in_plain_style, looks_numeric
from graphwalk.reading.tables.preamble import Preamble, read_preamble
from graphwalk.reading.tables.rows import SAMPLE, SPACE, Rows

_DIRECTIONS = {"directed": False, "undirected": True, "mutual": True}
_ARROWS = ("->", "-->", "=>", "→")
_UNIX_TIMES = (3 * 10**8, 4 * 10**9)  # from 1979 to 2096, in seconds


def read_edge_list(rows: Rows, options: ReadOptions) -> EdgeTable:
    stated = read_preamble(rows.preamble)
    rows = _without_arrows(rows)
    if rows.attributes is None:
        names, rows = take_header(rows, options)
        if not rows.cells:
            raise InputError(
                f"there is a header and no edges; if that line is an edge, use {header_flag(False)}"
            )
        layout = choose_columns(names, rows.cells[:SAMPLE], options)
    else:
        layout = Layout(None, 0, 1, None, None)
    _require_even(rows, layout, options, stated)

    sources, targets = _column(rows.cells, layout.source), _column(rows.cells, layout.target)
    if stated.bipartite:
        note("the columns are two sets of nodes, so labels are prefixed with L and R")
        sources, targets = ["L" + s for s in sources], [t and "R" + t for t in targets]
    table = numbered(sources, targets, stated.format)
    if table.targets.min() < 0 or table.sources.min() < 0:
        kept = _edge_rows(rows, layout, sources, targets)
        rows, table = rows.only(kept), table.where(np.array(kept, dtype=int))

    weights, weight_name = _weights(rows, layout, options, stated)
    table = replace(table, weights=weights, weight_name=weight_name)
    if not layout.names and options.header is None:
        _note_possible_heading(table, rows.lines)
    if stated.edges:
        _require_declared_edges(table, *stated.edges)
    return with_direction(table, _mutual(rows, layout, stated), options)


def numbered(sources: Sequence[str], targets: Sequence[str], format: str) -> EdgeTable:
    """Edges of weight 1, with the nodes numbered as they are met. An empty end is −1."""
    place: dict[Hashable, int] = defaultdict(count().__next__, {"": -1})
    ends = np.fromiter(map(place.__getitem__, chain.from_iterable(zip(sources, targets))), int)
    ones = np.ones(len(sources), dtype=np.int64)
    return EdgeTable(list(place)[1:], ends[::2], ends[1::2], ones, format=format)


def _without_arrows(rows: Rows) -> Rows:
    """`a -> b` is the edge `a b`."""
    if not any(len(cells) > 2 and cells[1] in _ARROWS for cells in rows.cells[:SAMPLE]):
        return rows
    if not all(cells[1] in _ARROWS for cells in rows.cells if len(cells) > 1):
        return rows
    return replace(rows, cells=[cells[:1] + cells[2:] for cells in rows.cells])


def _column(cells: list[list[str]], column: int) -> list[str]:
    try:
        return [row[column] for row in cells]
    except IndexError:
        return [row[column] if len(row) > column else "" for row in cells]


def _note_possible_heading(table: EdgeTable, lines: list[int]) -> None:
    """A first edge between two words that never come again may be a title, or unknown names."""
    if len(table.sources) < 3 or table.targets[0] - table.sources[0] != 1:
        return
    ends = [str(table.nodes[side[0]]) for side in (table.sources, table.targets)]
    alone = min(table.sources[1:].min(), table.targets[1:].min()) > table.targets[0]
    if alone and all(len(end) > 2 and not looks_numeric(end) for end in ends):
        note(
            f"line {lines[0]} is read as an edge, but {listed(ends)} appear nowhere else; if it is "
            f"a header or a title, use {header_flag(True)}"
        )


def _require_even(rows: Rows, layout: Layout, options: ReadOptions, stated: Preamble) -> None:
    """A row with more fields than its fellows has a label or number that a delimiter has cut."""
    widths = set(map(len, rows.cells))
    if layout.names:
        most = len(layout.names)
    elif rows.attributes is not None:
        most = 2
    elif stated.format.startswith("KONECT"):
        return
    else:
        most = max(layout.source, layout.target, layout.weight or 0, 2) + 1
        most = max(most, min((width for width in widths if width > 2), default=0))
        if rows.delimiter == "," and 2 in widths and not options.columns:
            most = 3
    if max(widths) <= most:
        return
    for cells, line in zip(rows.cells, rows.lines):
        if any(cells[most:]):
            mark = "spaces" if rows.delimiter == SPACE else "the delimiter"
            raise InputError(
                f"the row has {len(cells)} fields where {most} are expected; put a label or weight "
                f"that holds {mark} in quotes, start a remark with #, or use "
                f"{option('input_format', 'matrix')} or {option('input_format', 'adjlist')}",
                line,
            )


def _edge_rows(rows: Rows, layout: Layout, sources: list[str], targets: list[str]) -> list[int]:
    """The rows that are edges. Each of the others must be one label: a node without edges."""
    kept = [k for k in range(len(sources)) if sources[k] and targets[k]]
    linked = {sources[k] for k in kept} | {targets[k] for k in kept}
    for k, (source, target) in enumerate(zip(sources, targets)):
        if source and target:
            continue
        weight = _column([rows.cells[k]], layout.weight)[0] if layout.weight is not None else ""
        if not source or weight:
            raise InputError(
                f"the row has no {'target' if source else 'source'}; fill it in, or remove the row "
                f"if it is a total or a remark",
                rows.lines[k],
            )
        parts = re.split(r"[\s,;]+", source)
        if len(parts) > 1 and source not in linked and rows.delimiter != SPACE:
            if not linked.isdisjoint(parts[:2]):
                raise InputError(
                    f"{shown(source)} is not separated by {shown(rows.delimiter)} as the other "
                    "rows are; use one delimiter throughout",
                    rows.lines[k],
                )
            if kept and k < kept[0] and not layout.names:
                raise InputError(
                    f"{shown(source)} could be a title or a node without edges; start a title "
                    "with #, or move the node below the edges",
                    rows.lines[k],
                )
        if source not in linked and k in (0, len(sources) - 1):  # a title, or a line cut short?
            note(f"line {rows.lines[k]} holds one label, {shown(source)}: a node without edges")
    return kept


def _weights(
    rows: Rows, layout: Layout, options: ReadOptions, stated: Preamble
) -> tuple[Array, str | None]:
    if rows.attributes is not None:
        known: dict[str, dict[str, str]] = {}
        records = [
            known.get(text) or known.setdefault(text, dict(dictionary_items(text, line)))
            for text, line in zip(rows.attributes, rows.lines)
        ]
        return weights_from_attributes(records, rows.lines, options)
    column = layout.weight
    if stated.ratings and not options.weight and not options.unweighted:
        note(
            f"KONECT's third column holds ratings here; {option('weight', '3')} makes them weights"
        )
        column = None
    texts = [] if column is None else _column(rows.cells, column)
    if column is None or not any(texts):
        if column is not None and column < len(layout.names or ()) and rows.cells:
            note(f"the column {shown(layout.title(column))} is empty, so every edge weighs 1")
        elif not options.unweighted and not stated.ratings:
            note_unused(_numeric_columns(rows, layout))
        return np.ones(len(rows.cells), dtype=np.int64), None
    if missing := texts.count(""):
        line = rows.lines[texts.index("")]
        note(f"a missing weight counts as 1: {counted(missing, 'edge')}, the first on line {line}")
        texts = [text or "1" for text in texts]
    hint = ""
    if not layout.names and not options.weight:
        hint = (
            f"; if column {column + 1} holds no weights, use {option('unweighted')} or "
            f"{option('columns', 'SOURCE,TARGET')}, and for a row of names {header_flag(True)}"
        )
        if any(any(cells[column + 1 :]) for cells in rows.cells[:SAMPLE]):
            note(f"the weights are column {column + 1}, and the columns after it are not used")
    texts = in_plain_style(texts, rows.lines, options.decimal, rows.delimiter)
    weights = read_weights(texts, rows.lines, options, signed=False, hint=hint)
    if not options.weight and not options.symbolic and _are_timestamps(weights):
        note(
            f"the weights, such as {texts[0]}, look like timestamps; if they are, use "
            f"{option('unweighted')}"
        )
    title = layout.title(column)
    return weights, f"column {shown(title) if layout.names else title}"


def _numeric_columns(rows: Rows, layout: Layout) -> list[str]:
    sample = rows.cells[:SAMPLE]
    unused = []
    for k in range(min(50, max(map(len, sample), default=0))):
        filled = [cell for cell in _column(sample, k) if cell]
        if k not in (layout.source, layout.target) and not layout.is_index(k):
            unused += [layout.title(k)] if filled and all(map(looks_numeric, filled)) else []
    return unused


def _are_timestamps(weights: Array) -> bool:
    least, most = weights[:SAMPLE].min(), weights[:SAMPLE].max()
    low, high = _UNIX_TIMES
    dates = weights.dtype != object and least >= 19_000_101 and most <= 20_991_231
    return bool(
        dates or any(low * u <= least and most <= high * u for u in (1, 10**3, 10**6, 10**9))
    )


def _require_declared_edges(table: EdgeTable, text: str, line: int) -> None:
    """Publishers count lines, or pairs where both directions are listed, or multiplicities."""
    declared, found = declared_count(text, "edges", line), len(table.sources)
    if declared != found:
        others = [found - table.mirrored_pairs(), found - table.repeats(), table.weights.sum()]
        if declared not in others:
            require_count(declared, found, "edges", line)


def _mutual(rows: Rows, layout: Layout, stated: Preamble) -> Array | bool:
    """Which edges the file calls undirected."""
    if layout.direction is None:
        return stated.undirected
    kinds = [cell.casefold() for cell in _column(rows.cells, layout.direction)]
    if _DIRECTIONS.keys().isdisjoint(kinds):
        return stated.undirected  # some other sense of "type"
    for kind, line in zip(kinds, rows.lines):
        if kind and kind not in _DIRECTIONS:
            raise InputError(
                f"the type {shown(kind)} is not Directed or Undirected; correct it", line
            )
    return np.array([_DIRECTIONS.get(kind, False) for kind in kinds])
