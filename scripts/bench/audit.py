"""Floating-point libraries at their default settings, judged by `graphwalk.check`.

Each is given the chain as its users would give it, in floats. The truth is the chain as written.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import ArpackNoConvergence, eigs, spsolve

import graphwalk as gw
from bench import graphs
from bench.timing import print_row
from graphwalk.arithmetic.decimals import rounded

Tool = Callable[[Any], Any]


def in_floats(G: Any) -> Any:
    H = nx.empty_graph(len(G), nx.DiGraph)
    H.add_weighted_edges_from((u, v, float(w)) for u, v, w in G.edges(data="weight", default=1))
    return H


def transitions(G: Any) -> Any:
    A = nx.to_scipy_sparse_array(G)
    return sp.csr_array(A / A.sum(axis=1)[:, None])


def numpy_eig(G: Any) -> Any:
    values, vectors = np.linalg.eig(transitions(G).toarray().T)
    return _summing_to_one(vectors[:, np.abs(values - 1).argmin()].real)


def scipy_eigs(G: Any) -> Any:
    start = np.random.default_rng(0).random(len(G))  # as by default, but repeatable
    return _summing_to_one(eigs(transitions(G).T, 1, which="LR", v0=start)[1][:, 0].real)


def scipy_spsolve(G: Any) -> Any:
    system = sp.csc_array((sp.eye_array(len(G)) - transitions(G)).T)
    return _summing_to_one(np.append(1, spsolve(system[1:, 1:], -system[1:, [0]].toarray())))


def quantecon_gth(G: Any) -> Any:
    from quantecon import MarkovChain

    return MarkovChain(transitions(G).toarray()).stationary_distributions[0]


def igraph_pagerank(G: Any) -> Any:
    from igraph import Graph

    return Graph.from_networkx(G).pagerank(weights="weight")


def _summing_to_one(vector: Any) -> Any:
    return vector / vector.sum()


STATIONARY: dict[str, Tool] = {
    "NumPy `eig`": numpy_eig,
    "SciPy `eigs`": scipy_eigs,
    "SciPy `spsolve`": scipy_spsolve,
    "QuantEcon": quantecon_gth,
}
PAGERANK: dict[str, Tool] = {"networkx": nx.pagerank, "igraph": igraph_pagerank}

REAL = ["email-Eu-core.txt", "wiki-Vote.txt", "p2p-Gnutella08.txt", "flights-airport.csv"]
REAL += ["foodweb-baydry.konect"]
STIFF: dict[str, Callable[[], Any]] = {
    "clusters joined by 1e-6": lambda: graphs.clusters(300, Fraction(1, 10**6)),
    "clusters joined by 1e-12": lambda: graphs.clusters(300, Fraction(1, 10**12)),
    "clusters joined by 1e-30": lambda: graphs.clusters(300),
    "a queue with drift": lambda: graphs.drift(100),
}


def verdict(G: Any, tool: Tool, of: str) -> str:
    """The largest relative error, and the places among the first 100 that hold a wrong node."""
    try:
        values = tool(in_floats(G))
        report = gw.check(G, {node: values[node] for node in G}, of)
    except (ArpackNoConvergence, nx.PowerIterationFailedConvergence):
        return "no convergence"
    if report.max_rel_error == float("inf"):
        return "NaN"
    error = f"{rounded(report.max_rel_error, 2):.1e}"
    return error + (f" ({report.misplaced} misplaced)" if report.misplaced else "")


def main(words: list[str]) -> None:
    real = list(filter(graphs.is_available, REAL))
    stiff = {name: make() for name, make in STIFF.items()}
    cores = {name: graphs.named(name) for name in real}
    whole = {name: nx.convert_node_labels_to_integers(graphs.from_file(name)) for name in real}
    for of, tools, chains in (("pagerank", PAGERANK, whole), ("stationary", STATIONARY, cores)):
        print()
        print_row(f"Chain ({of})", "Nodes", *tools, heading=True)
        for name, G in (chains | stiff).items():
            if not words or any(word in name for word in words):
                cells = (verdict(G, tool, of) for tool in tools.values())
                print_row(name.partition(".")[0], f"{len(G):,}", *cells)
