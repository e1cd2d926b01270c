"""Proved digits on stiff and slowly mixing chains, beside float solves that get them wrong."""

import json
from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.linalg import spsolve

import graphwalk as gw
from bench import graphs
from bench.timing import Pair, Target, clock


def landscape(name: str) -> tuple[Any, dict[str, Any]]:
    """A graph of rates, and the question that its authors ask of it."""
    G = gw.read_graph(graphs.DATA / "stiff" / f"{name}.tsv.gz", rates=True)
    question = json.loads((graphs.DATA / "stiff/questions.json").read_text())[name]
    return G, question | {part: list(map(str, question[part])) for part in ("targets", "barred")}


def grounded(rates: Any, ends: list[int]) -> Any:
    kept = np.setdiff1d(np.arange(rates.shape[0]), ends)
    return (diags_array(rates.sum(axis=1)) - rates).tocsr()[kept][:, kept].tocsc()


def one_spsolve(rates: Any, ends: list[int]) -> float:
    matrix = grounded(rates, ends)
    return clock(spsolve, matrix, np.ones(matrix.shape[0]))


def thousand_products(matrix: Any) -> float:
    x = np.ones(matrix.shape[0])
    return clock(lambda: [(matrix @ x)[0] for _ in range(1_000)])


def on_landscape(name: str, committor: bool) -> Pair:
    G, question = landscape(name)
    targets, barred = question["targets"], question["barred"] * committor
    solve = partial(gw.hitting_probabilities, avoid=barred) if committor else gw.hitting_times
    ends = [k for k, node in enumerate(G) if node in {*targets, *barred}]
    return clock(solve, G, targets, digits=15), one_spsolve(
        nx.to_scipy_sparse_array(G, dtype=float), ends
    )


def on_wells(side: int, digits: int, committor: bool) -> Pair:
    rates, ends = (
        graphs.wells(side),
        [side * (side // 6) + side // 6, side * (5 * side // 6) + 5 * side // 6],
    )
    solve = (
        partial(gw.hitting_probabilities, targets=ends[0], avoid=ends[1])
        if committor
        else gw.stationary_distribution
    )
    return clock(solve, rates, rates=True, digits=digits), one_spsolve(graphs.wells(150), [0])


def on_groups(count: int, link: float) -> Pair:
    weights = graphs.groups(10**5, count, link)
    return clock(gw.stationary_distribution, weights, digits=15), thousand_products(weights)


def faint_damping() -> Pair:
    ours = clock(gw.pagerank, graphs.from_file("ca-GrQc.txt"), "0." + "9" * 18, digits=15)
    return ours, thousand_products(graphs.groups(10**5, 8, 1))


def many_classes() -> Pair:
    G = graphs.from_file("p2p-Gnutella08.txt")
    return clock(gw.absorption, G, digits=15), 60


def dense_floats(checked: bool) -> Pair:
    P = np.random.default_rng(0).random((1_000, 1_000))
    P /= P.sum(axis=1, keepdims=True)
    pi = np.linalg.matrix_power(P, 32)[0]
    ours = clock(gw.check, P, pi) if checked else clock(gw.stationary_distribution, P, digits=15)
    return ours, clock(lambda: list(map(repr, P.ravel().tolist())))


_SOLVE, _PRODUCTS = "one `spsolve`", "1,000 products"
# fmt: off
TARGETS: list[Target] = [
    ("Stiff: times of dimer-1arr", _SOLVE, 5, partial(on_landscape, "dimer-1arr", False)),
    ("Stiff: committor of dimer-1arr", _SOLVE, 5, partial(on_landscape, "dimer-1arr", True)),
    ("Stiff: times of lj38", _SOLVE, 50, partial(on_landscape, "lj38", False)),
    ("Stiff: committor of lj38", _SOLVE, 50, partial(on_landscape, "lj38", True)),
    ("Stiff: π of 22,500 states in wells", _SOLVE, 30, partial(on_wells, 150, 15, False)),
    ("Stiff: a committor of those", _SOLVE, 30, partial(on_wells, 150, 15, True)),
    ("Stiff: 25 digits, π of 900 such", "`spsolve` of 22,500", 5, partial(on_wells, 30, 25, False)),
    ("Stiff: π of 100,000 in 8 groups, links of 1", _PRODUCTS, 10, partial(on_groups, 8, 1)),
    ("Stiff: in 8 groups, links of 1e-20", _PRODUCTS, 25, partial(on_groups, 8, 1e-20)),
    ("Stiff: in 500 groups, links of 1", _PRODUCTS, 25, partial(on_groups, 500, 1)),
    ("Stiff: in 500 groups, links of 1e-20", _PRODUCTS, 25, partial(on_groups, 500, 1e-20)),
    ("Stiff: PageRank of ca-GrQc at 1 − 1e-18", "those products", 3, faint_damping),
    ("15 digits of π of 1,000 × 1,000 floats", "their `repr`", 3, partial(dense_floats, False)),
    ("A check of that π", "their `repr`", 1, partial(dense_floats, True)),
    ("15 digits of absorption, all of p2p-Gnutella08", "60 s", 1, many_classes),
]
# fmt: on
