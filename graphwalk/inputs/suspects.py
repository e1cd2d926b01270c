"""A look at the graph that came out, whatever it was read from. These tests only give notes.

Each reads a bounded sample, or is linear and starts only if a sample is suspect.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator

import numpy as np

from graphwalk.arithmetic.integers import Array
from graphwalk.base.errors import listed, shown
from graphwalk.base.notes import note, option
from graphwalk.inputs import headings
from graphwalk.inputs.matrix_rules import MatrixOptions
from graphwalk.inputs.table import EdgeTable

_SAMPLE = 2_000  # edges
_RULING = re.compile(r"[-=|+<>&\\_~:─-╿]{2,}|[|&─-╿]")
_NOISE = 1e-9  # of a sum of floats


def inspect(table: EdgeTable, options: MatrixOptions) -> None:
    for test in _TESTS:
        for text in test(table, options):
            note(text)
            break


def note_unused(names: list[str]) -> None:
    """Say that numbers beside the edges were not taken as weights."""
    if names:
        flag = option("weight", names[0] if re.fullmatch(r"\w+", names[0]) else "NAME")
        note(
            f"every edge weighs 1, and the numbers under {listed(names)} are not used; "
            f"{flag} makes them the weights"
        )


def _lookalikes(table: EdgeTable, options: MatrixOptions) -> Iterator[str]:
    """An accent may be typed as one character or as two, and the labels then differ unseen."""
    if not isinstance(table.nodes[0], str) and not isinstance(table.nodes[-1], str):
        return
    labels = [node for node in table.nodes if isinstance(node, str)]
    whole = "\0".join(labels)
    normal = unicodedata.normalize("NFKC", whole)
    for plain, is_case in ((normal, False), (normal.casefold(), True)):
        if plain != whole and len(set(forms := plain.split("\0"))) < len(labels) == len(forms):
            seen: dict[str, str] = {}
            pairs = ((seen.setdefault(form, label), label) for form, label in zip(forms, labels))
            a, b = next(pair for pair in pairs if pair[0] != pair[1])
            if is_case:
                yield f"the labels {shown(a)} and {shown(b)} differ only in case, and are two nodes"
            yield f"the labels {a[:40]!a} and {b[:40]!a} look alike, but are two nodes"


def _punctuation(table: EdgeTable, options: MatrixOptions) -> Iterator[str]:
    """What dresses a table up, and was not recognised, ends up among the labels."""
    if table.details.ends:
        for label in (n for n in table.nodes[:_SAMPLE] if _RULING.fullmatch(str(n))):
            yield (
                f"{shown(label)} is read as a node; if it is only punctuation, remove it, or "
                f"choose the ends with {option('columns', 'SOURCE,TARGET')}"
            )


def _name_of_weights(table: EdgeTable) -> str:
    quoted = table.weight_name and re.search(r"'(.*)'$", table.weight_name)
    return quoted[1] if quoted else ""


def _other_senses(table: EdgeTable, options: MatrixOptions) -> Iterator[str]:
    if not (name := _name_of_weights(table)):
        return
    if headings.RATE.fullmatch(headings.key(name)) and not table.rates and options.rates is None:
        yield (
            f"the weights are called {shown(name)}, but the walk takes steps in proportion to "
            f"them; for rates in continuous time use {option('rates')}"
        )
    if headings.LENGTH.fullmatch(headings.key(name)) and not options.invert_weight:
        yield (
            f"the weights are called {shown(name)}, but are taken as conductances, so the walk "
            f"prefers large ones; {option('invert_weight')} takes their reciprocals"
        )


def _sums(table: EdgeTable, options: MatrixOptions) -> Iterator[str]:
    """Rows that look like probabilities, and are not. Floats will do: they only pick the note."""
    settled = options.normalize or options.leftover or options.invert_weight or options.unweighted
    if settled or table.rates or table.normalized or table.symbolic or not len(table.weights):
        return
    is_matrix = table.details.lines is None and table.format not in (
        "graph",
        "sequences",
        "histories",
    )
    called = bool(
        table.weight_name and headings.PROBABILITY.fullmatch(headings.key(_name_of_weights(table)))
    )
    if not is_matrix and not called and (not table.directed or table.is_whole):
        return
    arcs = table if table.directed else table.as_arcs()
    total = _intended_sum(_first_rows(arcs), is_matrix, called)
    if total is None:
        return
    n, weights = len(arcs.nodes), _floats(arcs)
    rows, columns = (np.bincount(ends, weights, n) for ends in (arcs.sources, arcs.targets))
    gaps = np.where(rows > 0, abs(rows / total - 1), 0)
    if gaps.max() <= _NOISE or (weights.max() > total and not called):
        return
    worst = f"row {shown(arcs.nodes[gaps.argmax()])} sums to {rows[gaps.argmax()]:.12g}"
    scale = f"each row is divided by its sum, as {option('normalize')} does without this note"
    if (abs(columns[columns > 0] / total - 1) <= 0.01).all() and gaps.max() > 0.01:
        yield (
            f"the columns sum to {total} and the rows do not ({worst}); rows are the sources, and "
            f"{scale}; if columns are, use {option('transpose')}"
        )
    lacking = (
        f"; {option('leftover', 'stay')} or {option('leftover', 'exit')} keeps the entries, and "
        f"says where the rest goes"
    )
    fits = rows.max() <= total * (1 + 1e-15) and (weights.max() > 1) == (total > 1)
    yield (
        f"the weights look like {'probabilities' if total == 1 else 'percents'}, but {worst}, not "
        f"{total}; {scale}{lacking * bool(fits)}; for rates use {option('rates')}"
    )


def _first_rows(arcs: EdgeTable) -> EdgeTable:
    last = np.bincount(arcs.sources).cumsum().searchsorted(_SAMPLE)
    return arcs.where(arcs.sources <= last)


def _intended_sum(arcs: EdgeTable, is_matrix: bool, called: bool) -> int | None:
    """1 or 100, if rows or columns seem meant to sum to it. A list of edges must be more alike."""
    if not len(weights := _floats(arcs)):
        return None
    rows, columns = (np.bincount(ends, weights) for ends in (arcs.sources, arcs.targets))
    branching = np.bincount(arcs.sources) > 1
    total = 1 if weights.max() <= 1 else 100
    if called:
        return 1 if np.median(rows[rows > 0]) < 10 else 100
    if weights.max() > 100 or (weights == 1).all() or not (is_matrix or branching.any()):
        return None
    shares = rows[rows > 0 if is_matrix else branching] / total
    whole = abs(shares - 1) <= 0.01
    if is_matrix:
        near = np.median(shares) <= 1.1 and (total == 1 or np.median(shares) >= 0.7)
        by_columns = (abs(columns[columns > 0] / total - 1) <= 0.01).all()
        is_meant = by_columns or (shares.max() <= 1.5 and (near or 3 * whole.sum() >= len(whole)))
    else:
        is_meant = 2 * whole.sum() >= len(whole) or ((shares >= 0.7) & (shares <= 1.01)).all()
    return total if is_meant else None


def _floats(table: EdgeTable) -> Array:
    try:
        return table.weights.astype(float) / table.unit
    except OverflowError:
        return np.minimum(table.weights, 10**200).astype(float) / table.unit


_TESTS: list[Callable[[EdgeTable, MatrixOptions], Iterator[str]]] = [
    _lookalikes,
    _punctuation,
    _other_senses,
    _sums,
]
