"""Read any supported file: into an edge table, or into a networkx graph."""

import gc
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any

from graphwalk.arithmetic.integers import sum_by
from graphwalk.base.errors import InputError, located
from graphwalk.base.notes import note, option
from graphwalk.inputs.table import EdgeTable, packed
from graphwalk.reading.decoding import workbook
from graphwalk.reading.decoding.source import decode, load, name_of, open_binary, suffix_of
from graphwalk.reading.formats import gml, graph6, lists, markup, node_link, numbered, pajek
from graphwalk.reading.formats.detect import detect
from graphwalk.reading.options import ReadOptions
from graphwalk.reading.tables import grid
from graphwalk.reading.tables.brackets import bracketed_rows
from graphwalk.reading.tables.edge_list import read_edge_list
from graphwalk.reading.tables.rows import Rows, split_rows
from graphwalk.reading.tables.shape import is_matrix

_READERS: dict[str, Callable[[str, ReadOptions], EdgeTable]] = {
    "mtx": numbered.read_matrix_market,
    "tra": numbered.read_transitions,
    "graphml": markup.read_graphml,
    "gexf": markup.read_gexf,
    "gml": gml.read_gml,
    "json": node_link.read_json,
    "pajek": pajek.read_pajek,
    "graph6": graph6.read_graph6,
    "sif": lists.read_sif,
    "adjlist": lists.read_adjacency_list,
}
_WITH_ATTRIBUTES = ("graphml", "gexf", "gml", "json", "pajek")


def read_graph(
    path: Any,
    *,
    input_format: str | None = None,
    directed: bool | None = None,
    undirected: bool = False,
    weight: str | int | None = "weight",
    unweighted: bool = False,
    columns: Sequence[str | int] | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    rates: bool | None = None,
    transpose: bool = False,
    normalize: bool = False,
    symbolic: bool = False,
) -> Any:
    """A networkx graph from a path or an open file, in any format that the command reads.

    Nodes are strings. Weights are exact, as `int` or `Fraction` under `"weight"`. Repeated edges
    give a multigraph. A file that holds rates sets `G.graph["rates"]`, which `Walk` honours. The
    keywords are the command's flags; `weight=None` is `unweighted=True`.

    >>> import io
    >>> read_graph(io.StringIO("a b 0.1\\nb a 2")).edges(data="weight")
    OutEdgeDataView([('a', 'b', Fraction(1, 10)), ('b', 'a', 2)])
    """
    columns = columns.split(",") if isinstance(columns, str) else columns
    options = ReadOptions(
        directed=False if undirected else directed,
        rates=rates,
        transpose=transpose,
        normalize=normalize,
        unweighted=unweighted or weight is None,
        input_format=input_format,
        weight=None if weight in (None, "weight") else str(weight),
        columns=None if columns is None else tuple(map(str, columns)),
        header=header,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
        sheet=None if sheet is None else str(sheet),
        symbolic=symbolic,
    )
    with _collector_paused():
        return _to_networkx(read_table(path, options))


def read_table(source: Any, options: ReadOptions, name: str | None = None) -> EdgeTable:
    name = name or name_of(source)
    with located(file=name), _collector_paused():
        with open_binary(source) as stream:
            table = _interpret(load(stream), suffix_of(name), options)
        if not table.nodes:
            raise InputError("the file holds no nodes; check that it is the right one")
        _note_lookalikes(table.nodes)
        return replace(table, normalized=True) if options.normalize else table


def _note_lookalikes(labels: list[Any]) -> None:
    """An accent may be typed as one character or as two, and the labels then differ unseen."""
    if unicodedata.is_normalized("NFKC", "\n".join(labels)):
        return
    seen: dict[str, str] = {}
    for label in labels:
        if (first := seen.setdefault(unicodedata.normalize("NFKC", label), label)) != label:
            note(f"the labels {first[:40]!a} and {label[:40]!a} look alike, but are two nodes")
            return


def _interpret(data: bytes, suffix: str, options: ReadOptions) -> EdgeTable:
    if workbook.is_zip(data):
        return _from_rows(workbook.read_sheet(data, options.sheet), options)
    text = decode(data, options.encoding)
    if not text.strip():
        raise InputError("the file is empty; write one edge on each line, such as `a b`")
    may_be_table = options.input_format in (None, "json", "edgelist", "matrix")
    if may_be_table and (rows := bracketed_rows(text)):
        return _from_rows(rows, options)
    format = options.input_format or detect(text, suffix)
    if format not in _READERS:
        return _from_rows(split_rows(text, options.delimiter), options)
    if options.columns or (options.weight and format not in _WITH_ATTRIBUTES):
        raise InputError(
            f"{format} files have no columns to choose; leave out that option, or use "
            f"{option('input_format', 'edgelist')}"
        )
    return _READERS[format](text, options)


def _from_rows(rows: Rows, options: ReadOptions) -> EdgeTable:
    if not rows.cells:
        raise InputError("the file has only comments or empty cells; add edges, such as `a b`")
    stated = options.input_format
    if stated == "matrix" or (stated != "edgelist" and is_matrix(rows, options)):
        return grid.read_matrix(rows, options)
    return read_edge_list(rows, options)


def _to_networkx(table: EdgeTable) -> Any:
    import networkx as nx

    if table.normalized:
        table = table if table.directed else table.as_arcs()
        sums = sum_by(table.sources, table.weights.astype(object), len(table.nodes))
        shares = (
            w and w * Fraction(1) / s for w, s in zip(table.weights.tolist(), sums[table.sources])
        )
        table = replace(table, weights=packed(shares))
    kinds = (nx.Graph, nx.DiGraph), (nx.MultiGraph, nx.MultiDiGraph)
    G = kinds[table.repeats() > 0][table.directed]()
    G.add_nodes_from(table.nodes)
    _add_edges(G, table)
    if table.rates:
        G.graph["rates"] = True
    return G


def _add_edges(G: Any, table: EdgeTable) -> None:
    """Fill networkx's dictionaries as `add_edge` would, which takes three times as long."""
    nodes, out = table.nodes, list(G._adj.values())  # noqa: SLF001
    into = list(G._pred.values()) if table.directed else out  # noqa: SLF001
    edges = zip(table.sources.tolist(), table.targets.tolist(), table.weights.tolist())
    if not G.is_multigraph():
        for i, j, weight in edges:
            out[i][nodes[j]] = into[j][nodes[i]] = {"weight": weight}
        return
    for i, j, weight in edges:
        parallel = into[j][nodes[i]] = out[i].setdefault(nodes[j], {})
        parallel[len(parallel)] = {"weight": weight}


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of containers and no cycles; collecting would double its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
