"""The graphs that the benchmarks use, by name. Each has the nodes 0…n−1."""

import random
import warnings
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import csr_array

import graphwalk as gw

DATA = Path(__file__).parents[3] / "shared" / "data"


def social(n: int, weight: Callable[[random.Random], Any] | None = None) -> Any:
    """A ring, and four more edges from each node to random ones."""
    rng, G = random.Random(n), nx.cycle_graph(n, nx.DiGraph)
    G.add_edges_from((u, rng.randrange(n)) for u in range(n) for _ in range(4))
    return _weighted(G, weight)


def manhattan(side: int) -> Any:
    """A grid whose streets all run one way, in alternate directions."""
    G = nx.DiGraph()
    for line in range(side):
        for k in range(side - 1):
            a, b = (k, k + 1) if line % 2 else (k + 1, k)
            G.add_edges_from([((line, a), (line, b)), ((b, line), (a, line))])
    return core(G)


def grid(side: int, weight: Callable[[random.Random], Any] | None = None) -> Any:
    """A grid in which three streets in ten run one way, at random."""
    rng, G = random.Random(side), nx.DiGraph()
    for ends in nx.grid_2d_graph(side, side).edges:
        arcs = [ends, ends[::-1]]
        G.add_edges_from(rng.sample(arcs, 1) if rng.random() < 0.3 else arcs)
    return _weighted(core(G), weight)


def dense(n: int) -> Any:
    return _weighted(nx.complete_graph(n, nx.DiGraph), lambda rng: rng.randint(1, 100))


def clusters(n: int, link: Fraction = Fraction(1, 10**30)) -> Any:
    """Ten social graphs in a ring, joined by faint links."""
    size = n // 10
    G = nx.disjoint_union_all(social(size + k % 2 * 2 - 1) for k in range(10))
    rng = random.Random(n)
    for k in range(10):
        u, v = (c % 10 * size + rng.randrange(1, size - 1) for c in (k, k + 1))
        G.add_edge(u, v, weight=link * rng.randint(1, 9))
    return G


def drift(n: int) -> Any:
    """A queue that is served two at a time, far faster than it fills. It is not reversible."""
    G = nx.DiGraph()
    G.add_weighted_edges_from((i, i + 1, 1) for i in range(n - 1))
    G.add_weighted_edges_from((i, max(0, i - 2), 9) for i in range(1, n))
    return G


FAMILIES: dict[str, Callable[[int], Any]] = {
    "social": social,
    "grid": grid,
    "manhattan": manhattan,
    "dense": dense,
    "clusters": clusters,
    "drift": drift,
    "float-grid": lambda side: grid(side, random.Random.random),
    "floats": lambda n: social(n, random.Random.random),
    "wide": lambda n: social(n, lambda rng: rng.getrandbits(1000) + 1),
}


def named(name: str) -> Any:
    """`FAMILY:SIZE`, or the largest component of a file, which may be named from the data."""
    family, _, size = name.partition(":")
    return FAMILIES[family](int(size)) if family in FAMILIES else core(from_file(name))


def path_of(name: str) -> Path:
    return Path(name) if Path(name).exists() else DATA / "graphs" / name


def is_available(name: str) -> bool:
    return name.partition(":")[0] in FAMILIES or path_of(name).exists()


def from_file(name: str) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return gw.read_graph(path_of(name))


def core(G: Any) -> Any:
    parts = nx.strongly_connected_components if G.is_directed() else nx.connected_components
    return nx.convert_node_labels_to_integers(G.subgraph(max(parts(G), key=len)), ordering="sorted")


def _weighted(G: Any, weight: Callable[[random.Random], Any] | None) -> Any:
    if weight:
        rng = random.Random(len(G))
        for _, _, data in G.edges(data=True):
            data["weight"] = weight(rng)
    return G


def wells(side: int, depth: float = 45, seed: int = 0) -> Any:
    """Rates on a grid, in a smooth potential with four wells and a slight tilt."""
    rng, axis = np.random.default_rng(seed), np.linspace(-1.5, 1.5, side)
    x, y = (part.ravel() for part in np.meshgrid(axis, axis))
    potential = depth * ((x**2 - 1) ** 2 + (y**2 - 1) ** 2) + x + 0.6 * y
    place = np.arange(side**2).reshape(side, side)
    first = np.concatenate([place[:, :-1].ravel(), place[:-1].ravel()])
    second = np.concatenate([place[:, 1:].ravel(), place[1:].ravel()])
    i, j = np.concatenate([first, second]), np.concatenate([second, first])
    rates = np.minimum(1, np.exp(potential[i] - potential[j])) * rng.uniform(0.8, 1.2, len(i))
    return csr_array((rates, (i, j)))


def groups(n: int, count: int, link: float, seed: int = 0) -> Any:
    """Rings with three more random edges from each state, joined in a ring by single edges."""
    rng, size = np.random.default_rng(seed), n // count
    states = np.arange(size * count)
    base, starts = states // size * size, np.arange(count) * size
    heads = [base + (states + 1) % size, *(base + rng.integers(0, size, (3, len(states))))]
    i = np.concatenate([np.tile(states, 4), starts + rng.integers(0, size, count)])
    j = np.concatenate([*heads, np.roll(starts, -1) + rng.integers(0, size, count)])
    return csr_array((np.append(np.ones(4 * len(states)), np.full(count, link)), (i, j)))
