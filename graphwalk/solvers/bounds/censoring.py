"""The chain as it is seen at the roots alone, each weight to a small relative error.

From root a, the walk visits state i some G[i, a] times before it is at a root again or takes a
cut edge. From state j, the next root is b with chance H[j, b]. So the weight from a to b is
Σ G[i, a]·P[i, j]·H[j, b] over the edges that end a visit: a sum of positive terms.
"""

from typing import Any

import numpy as np
from scipy.sparse import csr_array

from graphwalk.arithmetic.integers import Array
from graphwalk.arithmetic.sparse import Sparse
from graphwalk.arithmetic.traversal import reached
from graphwalk.base.controls import require_memory, tracked
from graphwalk.solvers.bounds.roots import Rooted
from graphwalk.solvers.floats.direct import FloatFailure
from graphwalk.solvers.system import System

_BAND = 200  # bits of chance that share an exponent
_COLUMNS_AT_ONCE = 16


def censored(walk: Rooted) -> tuple[System, int]:
    """A system of integers, whose unit is 2 to the power that comes with it."""
    chances, n, k = walk.chances, len(walk.roots), int(walk.roots.sum())
    moves = chances.moves
    ending = (walk.roots[moves.cols] | ~walk.inner).nonzero()[0]
    leaking = chances.wide_leaks.floats.nonzero()[0]
    rows = np.concatenate([moves.rows[ending], leaking])
    cols = np.concatenate([moves.cols[ending], np.full(len(leaking), n)])  # n is the sink
    floats, exponents = map(
        np.concatenate, zip(chances.wide.at(ending), chances.wide_leaks.at(leaking))
    )
    visits = _for_each_root(walk, True, np.bincount(rows, minlength=n) > 0)
    arrivals = _for_each_root(walk, False, np.bincount(cols, minlength=n + 1)[:n] > 0)

    parts = []
    for band in np.unique(bands := -(-exponents // _BAND)).tolist():
        chosen = bands == band
        values = np.ldexp(floats[chosen], (exponents[chosen] - band * _BAND).astype(np.int32))
        edges = csr_array((values, (rows[chosen], cols[chosen])), shape=(n + 1, n + 1))
        flows = (visits.T @ edges @ arrivals).tocoo()
        real = (flows.row != flows.col) & (flows.data > 0) & (flows.row < k)
        mantissas, more = np.frexp(flows.data[real])
        whole = np.ldexp(mantissas, 53).astype(np.int64)
        parts.append((flows.row[real], flows.col[real], whole, more + band * _BAND - 53))
    tails, heads, whole, shifts = (np.concatenate(part).astype(int) for part in zip(*parts))
    unit = int(shifts.min(initial=0))
    values = whole.astype(object) << (shifts - unit).astype(object)
    weights, sink = Sparse.summed(k + 1, tails, heads, values), np.arange(k + 1) == k
    if not reached(weights.transposed, sink).all():
        raise FloatFailure  # some way out has underflowed
    return System.leaving(weights, ~sink), unit


def _for_each_root(walk: Rooted, transpose: bool, wanted: Array) -> Any:
    """G, or H, at the wanted states. The last row and column are the sink's."""
    moves, n = walk.chances.moves, len(walk.roots)
    roots, states = walk.roots.nonzero()[0], (wanted & ~walk.roots).nonzero()[0]
    k, order = len(roots), np.argsort(walk.parts[roots], kind="stable")
    turn = np.zeros(n, dtype=int)  # the roots of one part take turns
    turn[roots[order]] = np.arange(k) - walk.parts[roots[order]].searchsorted(
        walk.parts[roots[order]]
    )
    turns = int(turn.max()) + 1 if len(states) else 0
    require_memory(24 * len(states) * turns, "the chain of the slow groups", "allow more memory")
    root_of = np.full((walk.parts.max() + 1, turn.max() + 1), -1)
    root_of[walk.parts[roots], turn[roots]] = np.arange(k)

    near, far = (moves.rows, moves.cols) if transpose else (moves.cols, moves.rows)
    first = walk.inner & walk.roots[near] & ~walk.roots[far]
    sources = csr_array(
        (moves.values[first], (far[first], turn[near[first]])), shape=(n, turn.max() + 1)
    )
    entries = [(np.append(roots, n), np.arange(k + 1), np.ones(k + 1))]
    starts = range(0, turns, _COLUMNS_AT_ONCE)
    for start in tracked("joining slow groups", starts, len(starts)):
        block = slice(start, start + _COLUMNS_AT_ONCE)
        x, owners = (
            walk.entrywise(transpose, sources[:, block].toarray())[states],
            root_of[walk.parts[states], block],
        )
        at = ((x > 0) & (owners >= 0)).nonzero()
        entries.append((states[at[0]], owners[at], x[at]))
    if turns and not transpose:
        lost = walk.entrywise(False, walk.chances.leaks * ~walk.roots)[states]
        entries.append((states, np.full(len(states), k), np.maximum(lost, 0)))
    rows, cols, values = map(np.concatenate, zip(*entries))
    return csr_array((values, (rows, cols)), shape=(n + 1, k + 1))
