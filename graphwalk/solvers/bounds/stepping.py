"""Bounds on the distribution after many steps. Every term is positive, so errors only add."""

import numpy as np

from graphwalk.arithmetic.balls import Balls, from_arb_mat, precision, to_arb_mat
from graphwalk.arithmetic.integers import Array, log2
from graphwalk.arithmetic.limbs import WIDTH, LimbMatrix, Limbs
from graphwalk.arithmetic.sparse import Sparse
from graphwalk.base.controls import tracked

_WIDEST_RANGE = 150  # bits below 1 down to which words are quicker than balls
_SQUARING_GAIN = 25  # products in a dense matrix of balls for the price of one in a sparse one


def costs(stages: list[Sparse], steps: int) -> tuple[float, float]:
    """Products of balls, by stepping and by squaring."""
    n, edges = stages[0].n, sum(len(stage.rows) for stage in stages)
    return min(steps, 10**100) * (edges + 100.0), steps.bit_length() * n**3 / _SQUARING_GAIN


def after(stages: list[Sparse], start: Array, steps: int, bits: int) -> Balls:
    stepping, squaring = costs(stages, steps)
    with precision(bits + steps.bit_length() + 2 * stages[0].n.bit_length() + 8):
        if squaring < stepping / 4:
            return _by_squaring(stages, start, steps)
        support, depth = _outlook(stages, start, steps)
        if depth > _WIDEST_RANGE:
            return _in_balls(stages, start, steps)
        return _in_words(stages, start, steps, bits + depth).only(support)


def _chances(stage: Sparse) -> Balls:
    return Balls.of(stage.values) / Balls.of(stage.row_sums())[stage.rows]


def _in_balls(stages: list[Sparse], start: Array, steps: int) -> Balls:
    x, chances = Balls.of(start) / int(start.sum()), [_chances(stage) for stage in stages]
    for _ in tracked("stepping", range(steps), steps):
        for stage, chance in zip(stages, chances):
            x = (x[stage.rows] * chance).sum_by(stage.cols, stage.n)
    return x


def _by_squaring(stages: list[Sparse], start: Array, steps: int) -> Balls:
    n = len(start)
    power, *more = (
        to_arb_mat(_chances(s).placed((s.rows, s.cols), (n, n)).entries) for s in stages
    )
    power = power * more[0] if more else power
    x = to_arb_mat((Balls.of(start) / int(start.sum())).entries[None])
    for done in tracked("squaring", range(steps.bit_length()), steps.bit_length()):
        power = power * power if done else power
        x = x * power if steps >> done & 1 else x
    return Balls(from_arb_mat(x)[0])


def _outlook(stages: list[Sparse], start: Array, steps: int) -> tuple[Array, float]:
    """Exactly where the walk can be at the end, and about −log₂ of its least chance there."""
    chances = (np.exp2(log2(s.values) - log2(s.row_sums()[s.rows])) for s in stages)
    moves = [stage.to_scipy(chance).T for stage, chance in zip(stages, chances)]
    patterns = [stage.to_scipy().T for stage in stages]
    x, support, before = (start / start.sum()).astype(float), start != 0, None
    for _ in tracked("stepping", range(steps), steps):
        for move in moves:
            x = move @ x
        if before is None or (before != support).any():
            before = support
            for pattern in patterns:
                support = pattern @ support > 0
    return support, -float(np.log2(max(x[support].min(), 2.0**-1_000)))


def _in_words(stages: list[Sparse], start: Array, steps: int, bits: float) -> Balls:
    """In fixed point. A step adds less than a unit of error for each edge and each state, and the
    steps after it move that error about without adding to its sum."""
    units = (steps + 1) * sum(2 * len(stage.rows) + stage.n for stage in stages)
    count = int(bits + units.bit_length() + 2) // WIDTH + 1

    def fixed(above: Array, below: Array | int) -> Array:
        return (above.astype(object) << WIDTH * count) // below

    matrices = [
        LimbMatrix(s.with_values(fixed(s.values, s.row_sums().astype(object)[s.rows])), 0, True)
        for s in stages
    ]
    x = Limbs.of(fixed(start, int(start.sum())), -count)
    for _ in tracked("stepping", range(steps), steps):
        for matrix in matrices:
            moved = matrix.times(x)
            x = Limbs(moved.limbs, moved.lowest - count).rounded(-count)
    return x.balls(np.full(len(start), float(units)), -WIDTH * count)
