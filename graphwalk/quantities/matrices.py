"""The matrices of a walk. Each has n² exact entries, so these are for graphs of modest size."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, Unpack

import numpy as np
from flint import fmpz

from graphwalk.arithmetic.integers import Array, common_multiple, objects
from graphwalk.arithmetic.sparse import times
from graphwalk.base.choices import MATRIX_KINDS
from graphwalk.base.controls import Controls, advance, require_memory
from graphwalk.base.errors import require_choice
from graphwalk.model.chain import Chain
from graphwalk.model.walk import Walk, walking
from graphwalk.quantities.balance import only_closed_class
from graphwalk.quantities.hitting import time_problem
from graphwalk.quantities.long_run import absorption_chances
from graphwalk.quantities.minors import minors
from graphwalk.quantities.stationary import labels, solve_classes
from graphwalk.results.node_map import Matrix
from graphwalk.results.vector import Vector
from graphwalk.solvers.exact import engine
from graphwalk.solvers.exact.size import require_room
from graphwalk.solvers.system import Solution, System

_REMEDY = "ask for the rows or entries that you need, through the other quantities"


def matrix(
    G: Any, kind: str, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Matrix:
    """One of the walk's matrices, as a mapping from each node to its row.

    transition: P = D⁻¹A. laplacian: L = D − A.
    adjugate: of L. It has rank one, and every row holds the principal minors.
    limit: Π, the limit of the average of Pᵏ.
    fundamental: (I − P + 1π)⁻¹, as Kemeny and Snell have it. It needs a unique π.
    group-inverse: of I − P; Meyer's A#, and the deviation matrix of other texts.
    visits: among transient nodes, the expected visits to the column from the row, which texts on
        absorbing chains also call the fundamental matrix.
    passage: hitting times from the row to the column, with 0 on the diagonal.

    With rates, L stands for I − P, visits are times, and there is no transition matrix.

    >>> matrix([[1, 3], [1, 0]], "transition")[0]
    Vector({0: 1/4, 1: 3/4})
    """
    require_choice("kind", kind, MATRIX_KINDS)
    with walking(G, weight, controls) as walk:
        require_memory(50 * len(walk) ** 2, f"a {len(walk):,}×{len(walk):,} matrix", _REMEDY)
        return _KINDS[kind](walk, walk._chain().without_hub())


def _transition(walk: Walk, chain: Chain) -> Matrix:
    walk._require_steps("the transition matrix")
    rows = zip(chain.weights.to_array(), chain.degrees.tolist())
    return Matrix(walk.nodes, [Vector(walk.nodes, row, degree) for row, degree in rows])


def _laplacian(walk: Walk, chain: Chain) -> Matrix:
    laplacian = (np.diag(chain.degrees) - chain.weights.to_array()).astype(object)
    rows = zip(laplacian, map(chain.unit, range(chain.size)))
    return Matrix(walk.nodes, [Vector(walk.nodes, row * unit.p, unit.q) for row, unit in rows])


def _adjugate(walk: Walk, chain: Chain) -> Matrix:
    return Matrix(walk.nodes, [minors(walk).minors] * len(walk))


def _limit(walk: Walk, chain: Chain) -> Matrix:
    ends, shares, scale = _limit_factors(chain)
    return _over(walk.nodes, times(ends, shares), scale)


def _fundamental(walk: Walk, chain: Chain) -> Matrix:
    only_closed_class(chain.classes)
    ends, shares, scale = factors = _limit_factors(chain)
    inverse = _deviations(chain, *factors)
    limit = times(ends, shares * (inverse.denominator // scale))
    return _over(walk.nodes, inverse.numerators + limit, inverse.denominator)


def _group_inverse(walk: Walk, chain: Chain) -> Matrix:
    inverse = _deviations(chain, *_limit_factors(chain))
    return _over(walk.nodes, inverse.numerators, inverse.denominator)


def _visits(walk: Walk, chain: Chain) -> Matrix:
    transient = ~chain.classes.recurrent
    visits = _visits_among(chain, transient)
    return _over(labels(walk.nodes, transient.nonzero()[0]), visits.numerators, visits.denominator)


def _passage(walk: Walk, chain: Chain) -> Matrix:
    n = chain.size
    if len(chain.classes.closed) == 1:  # h(i, j) = (Z_jj − Z_ij) / π_j
        _, shares, scale = factors = _limit_factors(chain)
        z = _deviations(chain, *factors)
        above, below = z.numerators.diagonal() - z.numerators, shares[0] * (z.denominator // scale)
        return Matrix(walk.nodes, [Vector(walk.nodes, row, below) for row in above])
    columns = []
    for j in range(n):
        advance("solving columns", j, n)
        columns.append(time_problem(walk.nodes, chain, np.arange(n) == j).exact())
    below = objects(column._below for column in columns)
    rows = zip(
        *(np.array([getattr(c, part) for c in columns]).T for part in ("_above", "_infinite"))
    )
    return Matrix(walk.nodes, [Vector(walk.nodes, row, below, never) for row, never in rows])


def _limit_factors(chain: Chain) -> tuple[Array, Array, fmpz]:
    """(H, E, k) with Π = HE/k: the chance of each closed class, and each one's equilibrium."""
    chances = absorption_chances(chain)
    parts = solve_classes([(s.tolist(), inner) for s, inner in chain.closed_classes()], None, None)
    scale = common_multiple(pi._below for pi in parts)
    require_memory(chain.size**2 * scale.bit_length() / 4, "this matrix", _REMEDY)
    shares = np.zeros((len(parts), chain.size), dtype=object)
    for row, pi in zip(shares, parts):
        row[list(pi)] = pi._above * (scale // pi._below)
    return chances.numerators, shares, scale * chances.denominator


def _deviations(chain: Chain, ends: Array, shares: Array, scale: fmpz) -> Solution:
    """(I − Π)·G·(I − Π), where G counts visits before reaching one root in each closed class."""
    others = np.ones(chain.size, dtype=bool)
    others[shares.argmax(axis=1)] = False
    visits = _visits_among(chain, others)
    g = np.zeros((chain.size, chain.size), dtype=object)
    g[np.ix_(others, others)] = visits.numerators
    g = g * scale - times(ends, times(shares, g))
    g = g * scale - times(times(g, ends), shares)
    return Solution(g, visits.denominator * scale * scale)


def _visits_among(chain: Chain, kept: Array) -> Solution:
    system = System.leaving(chain.weights, kept)
    require_room(system, 3 * system.n, _REMEDY)
    return engine.solve(system, np.diag(chain.holding[kept]))


def _over(nodes: Sequence[Hashable], numerators: Array, denominator: fmpz) -> Matrix:
    return Matrix(nodes, [Vector(nodes, row, denominator) for row in numerators])


_KINDS: dict[str, Callable[[Walk, Chain], Matrix]] = {
    "transition": _transition,
    "laplacian": _laplacian,
    "adjugate": _adjugate,
    "limit": _limit,
    "fundamental": _fundamental,
    "group-inverse": _group_inverse,
    "visits": _visits,
    "passage": _passage,
}
