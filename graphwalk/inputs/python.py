"""Graphs and matrices in memory. Their libraries are recognised, never imported."""

import sys
from collections.abc import Callable, Hashable
from dataclasses import replace
from functools import partial
from itertools import chain, compress
from os import PathLike
from typing import Any

import numpy as np
from flint import fmpq_mat, fmpz_mat

from graphwalk.arithmetic.expression import Expression
from graphwalk.arithmetic.expression_parser import is_sympy_expression, symbolic_weight
from graphwalk.arithmetic.integers import Array, integers, objects
from graphwalk.arithmetic.numbers import NotANumber, exact
from graphwalk.base.errors import InputError, listed, shown
from graphwalk.base.notes import note
from graphwalk.inputs.matrix_rules import MatrixOptions, as_graph
from graphwalk.inputs.table import EdgeTable, weight_array

Describe = Callable[[int], str]


def is_networkx(source: Any) -> bool:
    return "networkx" in sys.modules and isinstance(source, sys.modules["networkx"].Graph)


def from_networkx(G: Any, weight: Hashable | None, floats: str, symbolic: bool) -> EdgeTable:
    """One pass over the adjacency dictionaries, which is several times faster than `G.edges`."""
    nodes, neighbours = list(G), [adjacent for _, adjacent in G.adjacency()]
    place = dict(zip(nodes, range(len(nodes)))).__getitem__
    degrees = [len(adjacent) for adjacent in neighbours]
    sources = np.fromiter((place(node) for node, _ in G.adjacency()), int).repeat(degrees)
    heads = chain.from_iterable(neighbours)
    numbered = all(type(node) is int and node == k for k, node in enumerate(nodes))
    targets = np.fromiter(heads if numbered else map(place, heads), int, len(sources))
    every = chain.from_iterable(adjacent.values() for adjacent in neighbours)
    if G.is_directed():
        records = list(every)
    else:
        once = sources <= targets
        sources, targets, records = sources[once], targets[once], [*compress(every, once.tolist())]
    if G.is_multigraph():
        counts = [len(parallel) for parallel in records]
        sources, targets = sources.repeat(counts), targets.repeat(counts)
        records = [record for parallel in records for record in parallel.values()]

    weights = np.ones(len(sources), dtype=np.int64)
    if weight is not None and any(records):
        raw = [record.get(weight, 1) for record in records]

        def describe(k: int) -> str:
            return f"edge ({shown(nodes[sources[k]])}, {shown(nodes[targets[k]])})"

        weights, symbolic = _exact_weights(raw, floats, symbolic, describe, signed=False)
    if weight not in (None, "weight") and len(records) and not any(weight in r for r in records):
        note(f"no edge has the attribute {shown(weight)}, so every edge weighs 1")
    rates = bool(G.graph.get("rates"))
    table = EdgeTable(nodes, sources, targets, weights, G.is_directed(), rates, symbolic=symbolic)
    return replace(table, stated_rates=True) if rates else table


def from_matrix(matrix: Any, options: MatrixOptions, floats: str, symbolic: bool) -> EdgeTable:
    nodes: list[Hashable] | None = None
    if hasattr(matrix, "columns") and hasattr(matrix, "iloc"):
        nodes, matrix = _from_frame(matrix)
    if hasattr(matrix, "tocoo"):
        _require_square(matrix.shape)
        entries = matrix.tocoo()
        n, rows, cols, raw = matrix.shape[0], entries.row, entries.col, entries.data
    else:
        dense = _as_array(matrix)
        n = len(dense)
        rows, cols = (dense != 0 if dense.dtype.kind in "biuf" else np.ones((n, n))).nonzero()
        raw = dense[rows, cols]
    labels: list[Hashable] = list(range(n)) if nodes is None else nodes

    def describe(k: int) -> str:
        return f"row {shown(labels[rows[k]])}, column {shown(labels[cols[k]])}"

    weights, symbolic = _exact_weights(raw, floats, symbolic, describe, signed=True)
    table = EdgeTable(labels, rows.astype(int), cols.astype(int), weights, format="matrix")
    return as_graph(replace(table, symbolic=symbolic), options)


def _exact_weights(
    raw: list[Any] | Array, floats: str, symbolic: bool, describe: Describe, signed: bool
) -> tuple[Array, bool]:
    """The weights, and whether they are symbolic, which a SymPy symbol among them decides."""
    if isinstance(raw, list):
        kinds = set(map(type, raw))
        if kinds <= {int} and (whole := integers(raw)).min(initial=0) >= 0:
            return whole, symbolic
        if kinds <= {float} and min(raw) >= 0:
            raw = np.array(raw)
    if isinstance(raw, np.ndarray) and raw.dtype != object:
        if raw.dtype.kind in "biu":
            return integers(raw), symbolic
        if raw.dtype.kind == "f" and _are_small_whole_numbers(raw):
            return integers(raw.astype(np.int64)), symbolic
        raw = raw.tolist() if raw.dtype == float or raw.dtype.kind == "U" else raw
    else:
        symbolic = symbolic or any(isinstance(v, Expression) or is_sympy_expression(v) for v in raw)

    def blame(k: int, error: InputError) -> InputError:
        named = isinstance(error, NotANumber) and isinstance(raw[k], str)
        hint = ", or use Walk(G, symbolic=True) for named weights" if named else ""
        return InputError(f"{describe(k)}: {error.message}{hint}")

    convert = partial(symbolic_weight if symbolic else exact, floats=floats)
    return weight_array(raw, convert, blame, signed=signed), symbolic


def _are_small_whole_numbers(floats: Array) -> bool:
    """Whether every reading of these floats gives the same integers."""
    largest = 2.0 ** min(np.finfo(floats.dtype).nmant, 52)
    return bool((np.abs(floats) <= largest).all() and (np.rint(floats) == floats).all())


def _from_frame(frame: Any) -> tuple[list[Hashable], Array]:
    """Labels and entries. Columns are matched to rows by label."""
    rows, columns = frame.index.tolist(), frame.columns.tolist()
    if len(rows) != len(columns):
        raise InputError(
            f"the frame has {len(rows)} rows and {len(columns)} columns, and a matrix must be "
            "square; for a frame of edges, use networkx.from_pandas_edgelist"
        )
    for labels in (rows, columns):
        if len(set(labels)) < len(labels):
            raise InputError(f"the frame's labels repeat ({listed(labels)}); make them distinct")
    unlabelled = list(range(len(rows)))
    if set(rows) != set(columns):
        if unlabelled in (rows, columns):
            rows = columns = columns if rows == unlabelled else rows
        elif set(map(str, rows)) == set(map(str, columns)):  # as read_csv leaves them
            by_text = {str(row): row for row in rows}
            columns = [by_text[str(column)] for column in columns]
        else:
            raise InputError(
                f"the frame's rows and columns have different labels "
                f"({listed(sorted(set(rows) ^ set(columns), key=str))}); give both the same ones"
            )
    place = {label: j for j, label in enumerate(columns)}
    # Column by column: the frame's own conversion would make floats of long integers.
    parts = [frame.iloc[:, place[label]].to_numpy() for label in rows]
    if len({part.dtype for part in parts}) > 1:
        parts = [objects(part) for part in parts]
    return rows, np.array(parts).T.reshape(len(rows), len(rows))


def _as_array(matrix: Any) -> Array:
    if isinstance(matrix, str | bytes | PathLike):
        raise InputError(f"{shown(matrix)} is not a graph; read a file with read_graph first")
    if isinstance(matrix, np.ndarray):
        if np.ma.is_masked(matrix):
            raise InputError("the matrix has masked entries; fill them first, as with .filled(0)")
        _require_square(matrix.shape)
        return np.asarray(matrix)
    if isinstance(matrix, fmpz_mat | fmpq_mat) or getattr(matrix, "is_Matrix", False):
        matrix = matrix.tolist()
    if not isinstance(matrix, list | tuple):
        raise InputError(
            f"expected a networkx graph, a square matrix or a Walk, not {type(matrix).__name__}"
        )
    for i, row in enumerate(matrix):
        if not isinstance(row, list | tuple | np.ndarray) or getattr(row, "ndim", 1) != 1:
            raise InputError(f"row {i} is {shown(row)}; a matrix is a list of lists of numbers")
        if len(row) != len(matrix):
            raise InputError(
                f"row {i} has {len(row)} entries and there are {len(matrix)} rows; a matrix must "
                "be square (for a list of edges, make a networkx graph)"
            )
    return objects(chain.from_iterable(matrix)).reshape(len(matrix), len(matrix))


def _require_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"the matrix has shape {shape}, and must be square")
