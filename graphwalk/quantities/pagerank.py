"""PageRank: the equilibrium of a walk that keeps restarting."""

from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np

from graphwalk.arithmetic.integers import Array, integers, product
from graphwalk.arithmetic.numbers import Number, exact
from graphwalk.arithmetic.traversal import reached
from graphwalk.base.choices import DANGLING
from graphwalk.base.controls import Controls
from graphwalk.base.errors import InputError, shown
from graphwalk.model.chain import Chain
from graphwalk.model.walk import Walk, walking
from graphwalk.quantities.long_run import long_run
from graphwalk.quantities.problem import Problem, finished
from graphwalk.results.vector import Vector
from graphwalk.solvers.system import System


def pagerank(
    G: Any,
    alpha: Any = 0.85,
    personalization: Any = None,
    weight: Hashable | None = "weight",
    dangling: Any = None,
    *,
    digits: int | None = None,
    top: int | None = None,
    **controls: Unpack[Controls],
) -> Any:
    """The x with x = α·xP + (1 − α)·v, under networkx's argument names and meanings.

    `alpha` is exact, from 0 to 1; at 1 the result is the limit from below. `personalization` maps
    nodes to the weights of the restart v, which is uniform by default. Mass at a node with no way
    out follows `dangling`, a mapping of the same kind or one of `Walk`'s rules; by default it
    follows the restart. igraph's `pagerank` agrees, but counts an undirected loop twice.

    `digits=N` returns proved `Decimals` without forming the fractions; `top=K` keeps the K largest.

    >>> import networkx as nx
    >>> print(pagerank(nx.DiGraph(["ab", "ac"]))["a"])
    20/77
    """
    with walking(G, weight, controls) as walk:
        return finished(pagerank_source(walk, alpha, personalization, dangling), digits, top)


def pagerank_source(
    walk: Walk, alpha: Any, personalization: Any, dangling: Any
) -> Problem | Vector:
    walk._require_steps("PageRank")
    damping, restart = damping_of(walk, alpha), restart_of(walk, personalization)
    chain = pagerank_chain(walk, dangling)
    if damping == 0:
        return Vector(walk.nodes, restart, int(restart.sum()))
    if damping == 1:
        if not chain.degrees.all():
            chain = chain.with_jumps(walk._dangling, restart)
        return long_run(walk.nodes, chain, restart)

    # Count visits between restarts: x(D − αA) = v, in integers, and then scale x·d to sum to 1.
    # A node with an empty row ends the run as a restart does. A hub is no step, so is not damped.
    w, p, q = chain.weights, damping.numerator, damping.denominator
    start = chain.padded(restart)
    visited = reached(w, start != 0) if not start.all() else np.ones(w.n, dtype=bool)
    totals = np.maximum(product(chain.degrees, q), 1)
    damped = w.with_values(product(w.values, integers([p, q])[w.rows // chain.size]))
    slack = integers(totals - damped.row_sums())
    moves = damped.where(w.rows != w.cols).among(visited.nonzero()[0])
    places = visited[: chain.size].nonzero()[0]
    system = System(moves, slack[visited])
    return Problem(walk.nodes, places, system, start[visited], True, totals[visited])


def damping_of(walk: Walk, alpha: Any) -> Number:
    try:
        damping = exact(alpha, walk._floats)
    except InputError as error:
        raise InputError(f"the damping: {error}") from None
    if not 0 <= damping <= 1:
        raise InputError(
            f"the damping is the chance of following an edge, so it must be from 0 to 1, "
            f"not {shown(alpha)}"
        )
    return damping


def restart_of(walk: Walk, personalization: Any) -> Array:
    if personalization is None:
        return np.ones(len(walk), dtype=np.int64)
    return walk._names.shares(personalization, "restart")


def pagerank_chain(walk: Walk, dangling: Any) -> Chain:
    """The chain, with empty rows wherever mass follows the restart."""
    if isinstance(dangling, str) and dangling in DANGLING:
        return Walk(walk, dangling=dangling)._chain()
    if dangling is not None:
        landing = walk._names.shares(dangling, "dangling")
        return walk._bare.with_jumps(walk._dangling, landing) if len(walk._dangling) else walk._bare
    return walk._bare if walk._conventions.dangling is None else walk._chain()
