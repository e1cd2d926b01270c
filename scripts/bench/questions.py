"""Graph researchers' and modellers' questions, beside networkx, SciPy and our own solves."""

from functools import partial
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import diags_array
from scipy.sparse.linalg import expm_multiply

import graphwalk as gw
from bench import graphs
from bench.timing import Pair, Target, clock


def beside_networkx(name: str, file: str) -> Pair:
    G = graphs.core(nx.Graph(nx.Graph(graphs.from_file(file)).edges))
    return clock(getattr(gw, name), G, digits=12), clock(getattr(nx, name), G)


def reward(long_run: bool) -> Pair:
    G = graphs.named("p2p-Gnutella08.txt")
    paid = {node: node % 17 for node in G}
    if long_run:
        return clock(gw.average_reward, G, paid), clock(gw.stationary_distribution, G)
    return clock(gw.expected_reward, G, paid, 0), clock(gw.hitting_times, G, 0)


def flux(**form: Any) -> Pair:
    G = graphs.named("p2p-Gnutella08.txt")
    return clock(gw.reactive_flux, G, 0, 1_000, **form), clock(
        gw.stationary_distribution, G, **form
    )


def at_a_time(name: str) -> Pair:
    G = graphs.named(name)
    rates = nx.to_scipy_sparse_array(G, dtype=float)
    time, start = round(1_000 / rates.sum(axis=1).max()), np.eye(1, len(G))[0]
    generator = (rates - diags_array(rates.sum(axis=1))).T.tocsr() * time
    return clock(gw.time_distribution, G, time, 0, rates=True), clock(
        expm_multiply, generator, start
    )


_EMAIL = "email-Eu-core.txt"
# fmt: off
TARGETS: list[Target] = [
    ("12 digits of Kemeny's constant, ca-GrQc", "networkx", 2,
     partial(beside_networkx, "kemeny_constant", "ca-GrQc.txt")),
    ("12 digits of current-flow closeness, email-Eu-core", "networkx", 1,
     partial(beside_networkx, "current_flow_closeness_centrality", _EMAIL)),
    ("12 digits of current-flow betweenness, email-Eu-core", "networkx", 1 / 2,
     partial(beside_networkx, "current_flow_betweenness_centrality", _EMAIL)),
    ("A total reward, p2p-Gnutella08", "its hitting times", 1.5, partial(reward, False)),
    ("A long-run reward, p2p-Gnutella08", "its π", 1.5, partial(reward, True)),
    ("Flux, p2p-Gnutella08", "its π", 4, flux),
    ("15 digits of that flux", "15 digits of its π", 4, partial(flux, digits=15)),
    ("15 digits at a time, social:2000", "`expm_multiply`", 30, partial(at_a_time, "social:2000")),
    ("15 digits at a time, drift:2000", "`expm_multiply`", 30, partial(at_a_time, "drift:2000")),
]
# fmt: on
