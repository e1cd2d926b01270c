"""Formats that list a matrix's entries by number: Matrix Market, and PRISM's and Storm's `.tra`."""

import re
from dataclasses import replace

import numpy as np

from graphwalk.base import limits
from graphwalk.base.errors import InputError, shown
from graphwalk.base.notes import note, option
from graphwalk.inputs.matrix_rules import as_graph
from graphwalk.inputs.table import EdgeTable
from graphwalk.reading.options import (
    ReadOptions,
    declared_count,
    node_numbers,
    read_weights,
    require_count,
)

_CHAIN_KINDS = ("dtmc", "ctmc")
OTHER_MODELS = ("mdp", "ma", "pomdp", "smg", "ctmdp", "imdp", "idtmc", "lts", "pta", "stpg", "csg")


def read_matrix_market(text: str, options: ReadOptions) -> EdgeTable:
    banner = text.lstrip().partition("\n")[0].lower().split()
    if len(banner) < 5 or banner[0].lstrip("%") != "matrixmarket" or banner[1] != "matrix":
        raise InputError("expected `%%MatrixMarket matrix LAYOUT FIELD SYMMETRY`; correct it", 1)
    layout, field, symmetry = banner[2:5]
    known = ("coordinate", "array", "real", "double", "integer", "pattern", "general", "symmetric")
    for word in (word for word in (layout, field, symmetry) if word not in known):
        raise InputError(f"a {shown(word)} matrix cannot hold a walk's weights; give a real one", 1)
    rows, lines = _fields(text, "%")
    if not rows or len(rows[0]) != (3 if layout == "coordinate" else 2):
        raise InputError("the line of sizes is missing or wrong; restore it", [*lines, 1][0])
    n, columns = (declared_count(size, "nodes", lines[0]) for size in rows[0][:2])
    if n != columns:
        raise InputError(f"the matrix is {n:,}×{columns:,}, and must be square", lines[0])
    header, header_line, rows, lines = rows[0], lines[0], rows[1:], lines[1:]

    if layout == "array":  # column by column, and only the lower triangle if symmetric
        texts = [cell for row in rows for cell in row]
        lines = [line for row, line in zip(rows, lines) for _ in row]
        count = n * (n + 1) // 2 if symmetry == "symmetric" else n * n
        require_count(count, len(texts), "entries", header_line)
        j, i = np.triu_indices(n) if symmetry == "symmetric" else np.divmod(np.arange(n * n), n)
    else:
        _require_width(rows, lines, (2,) if field == "pattern" else (3,), "ROW COLUMN VALUE")
        require_count(
            declared_count(header[2], "entries", header_line), len(rows), "entries", header_line
        )
        i, j = (node_numbers([row[k] for row in rows], lines, 1, n) for k in (0, 1))
        texts = [row[2] if len(row) > 2 else "1" for row in rows]
    weights = read_weights(texts, lines, options, signed=True)
    entries = EdgeTable([str(k + 1) for k in range(n)], i, j, weights, format="Matrix Market")
    if symmetry == "symmetric":
        if entries.mirrored_pairs():
            raise InputError(
                "a symmetric file stores one triangle, and this has both; call it general", 1
            )
        lines += [line for line, mirrored in zip(lines, i != j) if mirrored]
        entries = entries.as_arcs()
    return as_graph(replace(entries, symbolic=options.symbolic), options, lines)


def read_transitions(text: str, options: ReadOptions) -> EdgeTable:
    stated = re.match(r"\s*#\s*Transitions\s*\((\w+)\)", text)
    rows, lines = _fields(text, "#")
    if not rows:
        raise InputError("there are no transitions; restore the file")
    header, header_line, rows, lines = rows[0], lines[0], rows[1:], lines[1:]
    kind = (stated[1] if stated else header[0] if len(header) == 1 else "").lower()
    if kind in OTHER_MODELS or (len(header) == 3 and all(len(row) >= 4 for row in rows)):
        raise InputError(
            f"this is {'an MDP' if kind in ('', 'mdp') else f'a model of type {kind.upper()}'}, "
            "which has choices or intervals and is not a Markov chain; export a DTMC or CTMC",
            header_line,
        )
    if kind not in (*_CHAIN_KINDS, "") or len(header) > 2:
        raise InputError("expected `STATES TRANSITIONS`, `dtmc` or `ctmc`; correct it", header_line)
    _require_width(rows, lines, (3, 4), "FROM TO VALUE")
    for line in (line for row, line in zip(rows, lines) if row[2].startswith("[")):
        raise InputError("an interval is no probability; export a DTMC with plain values", line)
    n = limits.DECLARED_NODES
    if len(header) == 2:
        n = declared_count(header[0], "states", header_line)
        declared = declared_count(header[1], "transitions", header_line)
        require_count(declared, len(rows), "transitions", header_line)
    i, j = (node_numbers([row[k] for row in rows], lines, 0, n) for k in (0, 1))
    n = n if len(header) == 2 else int(max(i.max(initial=-1), j.max(initial=-1))) + 1
    texts = [row[2] for row in rows]
    # Storm may write a generator's negative diagonal.
    weights = read_weights(texts, lines, options, signed=kind == "ctmc")
    entries = EdgeTable([str(k) for k in range(n)], i, j, weights, symbolic=options.symbolic)
    name = f"{'PRISM' if len(header) == 2 else 'Storm'} {kind.upper() or 'chain'}"
    rates = kind == "ctmc" and options.rates is not False
    if not kind and options.rates is None and not options.symbolic:
        sums = np.bincount(i, np.minimum(weights, 2).astype(float))
        if (abs(sums[sums > 0] - 1) > 0.02).any():
            note(
                f"the file states no type, and rows do not sum to 1; "
                f"for a CTMC use {option('rates')}"
            )
    directed = replace(options, directed=options.directed is not False)
    return as_graph(replace(entries, format=name, rates=rates), directed, lines)


def _fields(text: str, comment: str) -> tuple[list[list[str]], list[int]]:
    every = [line.split() for line in text.split("\n")]
    lines = [k + 1 for k, row in enumerate(every) if row and not row[0].startswith(comment)]
    return [every[line - 1] for line in lines], lines


def _require_width(
    rows: list[list[str]], lines: list[int], widths: tuple[int, ...], form: str
) -> None:
    for row, line in zip(rows, lines):
        if len(row) not in widths:
            expected = " ".join(form.split()[: widths[0]])
            raise InputError(
                f"expected `{expected}` and found {shown(' '.join(row))}; correct it, or restore "
                "the file if it was cut short",
                line,
            )
