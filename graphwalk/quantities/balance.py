"""The balance equations xL = 0 of one closed class, by whichever method suits it."""

from collections.abc import Hashable, Sequence

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.integers import Array, common_factor, log2, product
from graphwalk.base.controls import method
from graphwalk.base.errors import MultipleEquilibria, ProofFailed
from graphwalk.base.notes import option, worded
from graphwalk.model.chain import Chain
from graphwalk.model.classes import Classes
from graphwalk.quantities.problem import Problem
from graphwalk.results.vector import Vector
from graphwalk.solvers.exact import dense, engine
from graphwalk.solvers.exact.shortcuts import if_balanced, if_reversible
from graphwalk.solvers.system import System

MINORS_UP_TO = 4  # states; set by `scripts/benchmark thresholds`
_GUESSING_STEPS = 8


def equilibrium(nodes: Sequence[Hashable], chain: Chain | None) -> Problem | Vector:
    """The equilibrium of a closed class, or the problem that gives it."""
    if chain is None:
        return Vector(nodes, np.ones(1, dtype=object), 1)
    x = _without_a_solver(chain)
    if x is None:
        system, start = _excursion(chain)
        return Problem(nodes, np.arange(chain.size), system, start, True, chain.holding)
    weights = product(x, chain.holding)[: chain.size].astype(object)
    return Vector(nodes, weights, weights.sum())


def null_vector(chain: Chain | None) -> Array:
    """The least positive integers x with xL = 0 on a closed class. Its minors are a multiple."""
    x = np.ones(1, dtype=object) if chain is None else _without_a_solver(chain)
    if x is None:
        assert chain
        x = engine.solve(*_excursion(chain), transpose=True).numerators
    x = x.astype(object)
    return x // common_factor(fmpz(0), x)


def only_closed_class(classes: Classes) -> int:
    count = int(classes.closed.sum())
    if count > 1:
        every = worded("`stationary` lists them all", "`equilibria` returns them all")
        raise MultipleEquilibria(
            f"the walk has {count:,} closed classes, so it has {count:,} equilibria and not one; "
            f"{every}, and {option('largest_component')} keeps a part of the graph that has one"
        )
    return int(classes.closed.argmax())


def heavy_state(chain: Chain) -> int:
    """A state that the walk seems to visit often. As the root it conditions the system well."""
    w = chain.weights
    if w.n < engine.SPARSE_FROM:
        return 0
    chance = np.exp2(log2(w.values) - log2(chain.degrees)[w.rows])
    mass = np.ones(w.n)
    for _ in range(_GUESSING_STEPS if len(chance) < 100 * w.n else 1):
        mass += 3 * np.bincount(w.cols, mass[w.rows] * chance, w.n)
    return int(mass[: chain.size].argmax())


def _without_a_solver(chain: Chain) -> Array | None:
    if method() == "auto":
        x = if_balanced(chain)
        if x is not None:
            return x
        if chain.states > MINORS_UP_TO:
            return if_reversible(chain.weights)
    elif method() != "minors":
        return None
    x = dense.principal_minors(chain.weights, list(range(chain.states)))
    inflow = chain.weights.transposed.apply(x)
    if not (x > 0).all() or not (inflow == x * chain.degrees.astype(object)).all():
        raise ProofFailed
    return x


def _excursion(chain: Chain) -> tuple[System, Array]:
    """A walk that starts at a root and stops on coming back visits states in proportion to π.

    So cut the edges into the root, and solve xM = e_root.
    """
    w, root = chain.weights, heavy_state(chain)
    back = w.cols == root
    slack, start = np.zeros(w.n, dtype=w.values.dtype), np.zeros(w.n, dtype=np.int64)
    slack[w.rows[back]], start[root] = w.values[back], 1
    return System(w.where(~back & (w.rows != w.cols)), slack), start
