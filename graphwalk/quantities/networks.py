"""Quantities of the whole network: resistances, the Kirchhoff index and Kemeny's constant."""

from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np
from flint import fmpq

from graphwalk.arithmetic.decimals import INFINITY
from graphwalk.arithmetic.integers import Array, product
from graphwalk.base.controls import Controls
from graphwalk.base.errors import UndefinedQuantity
from graphwalk.base.notes import option
from graphwalk.model.chain import Chain
from graphwalk.model.walk import Walk, walking
from graphwalk.quantities.balance import heavy_state
from graphwalk.quantities.stationary import stationary_mean
from graphwalk.solvers.exact import engine
from graphwalk.solvers.system import System


def effective_resistance(
    G: Any, u: Any, v: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> fmpq | float:
    """The voltage between u and v when a unit current flows; `inf` if nothing joins them.

    Weights are conductances, and A must be symmetric. networkx's `resistance_distance` ignores
    weights by default, and otherwise takes them as resistances.

    >>> import networkx as nx
    >>> print(effective_resistance(nx.cycle_graph(4), 0, 1))
    3/4
    """
    with walking(G, weight, controls) as walk:
        chain, i, j = _circuit(walk), walk._names.index(u), walk._names.index(v)
        label, states = chain.classes.label, np.arange(chain.states)
        if i == j or label[i] != label[j]:
            return fmpq(0) if i == j else INFINITY
        live = (label == label[i]) & (states != j)
        system, multipliers = _grounded(chain, live)
        volts = engine.solve(system, multipliers * (states[live] == i))
        return fmpq(volts.numerators[live[:i].sum()], volts.denominator)


def kirchhoff_index(
    G: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> fmpq | float:
    """The sum of the effective resistances over unordered pairs; `inf` if the graph is in pieces.

    It is n·tr(G) − ΣG, where G inverts the Laplacian with one node grounded. Weights are
    conductances; networkx's `effective_graph_resistance` takes them as resistances.

    >>> import networkx as nx
    >>> print(kirchhoff_index(nx.complete_graph(4)))
    3
    """
    with walking(G, weight, controls) as walk:
        chain = _circuit(walk)
        if len(chain.classes.closed) > 1:
            return INFINITY
        system, multipliers = _grounded(chain, np.arange(chain.states) != heavy_state(chain))
        trace, sums = engine.trace_and_solution(system, multipliers)
        return chain.size * trace - fmpq(sums.numerators.sum(), sums.denominator)


def kemeny_constant(
    G: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> fmpq:
    """Σ_j π_j·h(i, j): the mean time to reach a node drawn from π, the same from every start i.

    It takes h(i, i) = 0, as networkx does; Kemeny and Snell's constant is 1 more. The chain may be
    directed, and must be irreducible. networkx's `kemeny_constant` ignores weights by default.

    >>> import networkx as nx
    >>> print(kemeny_constant(nx.Graph(["ab", "bc", "ca", "cd"])))
    61/24
    """
    with walking(G, weight, controls) as walk:
        chain = walk._chain(quietly=True)
        if (count := len(chain.classes.closed)) > 1:
            raise UndefinedQuantity(
                f"Kemeny's constant needs every node to reach every other, and this walk falls "
                f"into {count:,} classes; use {option('largest_component')}"
            )
        # Before it reaches the root r, a walk from j spends π_j·(h(j, r) + h(r, j)) at j. Summing
        # over j, the trace of those visits is the mean of h(·, r) plus the constant.
        others = np.arange(chain.states) != heavy_state(chain)
        system = System.leaving(chain.weights, others)
        trace, times = engine.trace_and_solution(system, chain.holding[others])
        to_root = np.zeros(chain.states, dtype=object)
        to_root[others] = times.numerators
        return trace - stationary_mean(chain, to_root) / times.denominator


def _circuit(walk: Walk) -> Chain:
    chain = walk._chain(quietly=True)
    if not chain.is_symmetric():
        raise UndefinedQuantity(
            "resistance needs each edge to weigh the same in both directions, and here some do "
            f"not; use {option('undirected')}, or the commute time, which allows direction"
        )
    return chain.without_hub()


def _grounded(chain: Chain, live: Array) -> tuple[System, Array]:
    """The Laplacian on `live` with each row times a multiplier, and those multipliers."""
    w = chain.weights
    conductances = w.with_values(product(w.values, chain.divisors[w.rows]))
    return System.leaving(conductances, live), chain.multipliers[live]
