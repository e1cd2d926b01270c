"""Principal minors of a Laplacian whose entries are polynomials."""

import math
from functools import cache

from flint import fmpz_mpoly

from graphwalk.base.controls import advance
from graphwalk.base.errors import ProofFailed

Row = dict[int, fmpz_mpoly]

# Expansion takes 2ⁿ steps but only ever multiplies by one entry. Elimination multiplies minor by
# minor, which with many names is far longer than the result. With few names, interpolation
# multiplies no polynomials at all, but pays for every monomial that could appear.
EXPANSION_UP_TO = 10  # states
INTERPOLATION_UP_TO = 10_000_000  # monomials, over all the minors
INTERPOLATED_DEGREE = 400  # in one name


def principal_minors(weights: list[Row], one: fmpz_mpoly, root: int) -> list[fmpz_mpoly]:
    """All M_ii(D − A), proved to be a left null vector. No loops, and all states reach `root`."""
    n = len(weights)
    columns: list[Row] = [{} for _ in weights]
    for i, row in enumerate(weights):
        for j, weight in row.items():
            columns[j][i] = -weight
            columns[i][i] = columns[i].get(i, 0 * one) + weight
    if n <= EXPANSION_UP_TO:
        minors = [_by_expansion(columns, i, one) for i in range(n)]
    elif _has_few_monomials(n, degrees := degree_bounds(weights)):
        from graphwalk.solvers.symbols import interpolation

        minors = interpolation.principal_minors(weights, one, root, degrees)
    else:
        minors = _by_elimination([dict(column) for column in columns], root, one)
    for done, column in enumerate(columns):
        advance("proving", done, n)
        if sum((minors[i] * entry for i, entry in column.items()), 0 * one):
            raise ProofFailed
    return minors


def degree_bounds(weights: list[Row]) -> list[int]:
    """The degree that a minor can have in each name. Each term takes one weight from each row."""
    tops = ([*map(max, zip(*(w.degrees() for w in row.values())))] for row in weights if row)
    return [int(sum(column)) for column in zip(*tops)]


def _has_few_monomials(n: int, degrees: list[int]) -> bool:
    monomials = n * math.prod(degree + 1 for degree in degrees)
    return 0 < max(degrees, default=0) <= INTERPOLATED_DEGREE and monomials <= INTERPOLATION_UP_TO


def _by_expansion(rows: list[Row], skipped: int, one: fmpz_mpoly) -> fmpz_mpoly:
    """Laplace's expansion, with each smaller minor found once."""
    advance("taking minors", skipped, len(rows))
    kept = tuple(i for i in range(len(rows)) if i != skipped)

    @cache
    def minor(chosen: tuple[int, ...]) -> fmpz_mpoly:
        if not chosen:
            return one
        total, j = 0 * one, kept[len(chosen) - 1]
        for k, i in enumerate(chosen):
            if j in rows[i]:
                sign = (-1) ** (len(chosen) - 1 - k)
                total += sign * rows[i][j] * minor(chosen[:k] + chosen[k + 1 :])
        return total

    result = minor(kept)
    minor.cache_clear()
    return result


def _by_elimination(equations: list[Row], root: int, one: fmpz_mpoly) -> list[fmpz_mpoly]:
    """Bareiss's fraction-free elimination, kept local.

    The removed states form connected patches. Each equation is its row of the Schur complement
    times the determinants of the patches that it touches, which makes it polynomial. Removing k
    joins the patches around k into one, whose determinant is k's pivot; the others are divided out.
    """
    live = set(range(len(equations)))
    touching: list[set[int]] = [set() for _ in equations]
    users = [{i for i in live if j in equations[i]} for j in range(len(equations))]
    patches: dict[int, fmpz_mpoly] = {}
    removed: list[tuple[int, fmpz_mpoly]] = []
    while len(live) > 1:
        advance("eliminating", len(removed), len(equations))
        k = min(live - {root}, key=lambda i: (len(equations[i]) - 1) * (len(users[i]) - 1))
        live.remove(k)
        pivot, joined = equations[k].pop(k), touching[k]
        for j in equations[k]:
            users[j].discard(k)
        for i in live - {root}:
            if k not in equations[i] and not touching[i] & joined:
                continue
            factor = equations[i].pop(k, None)
            row = {j: pivot * entry for j, entry in equations[i].items()}
            if factor is not None:
                for j, entry in equations[k].items():
                    row[j] = row.get(j, 0 * one) - factor * entry
                    users[j].add(i)
            shared = math.prod((patches[p] for p in touching[i] & joined), start=one)
            equations[i] = row if shared == 1 else {j: entry / shared for j, entry in row.items()}
            touching[i] = touching[i] - joined | {k}
        for patch in joined:
            del patches[patch]
        patches[k] = pivot
        removed.append((k, pivot))

    minors = {root: math.prod(patches.values(), start=one)}
    for done, (k, pivot) in enumerate(reversed(removed)):
        advance("substituting back", done, len(removed))
        minors[k] = -sum((e * minors[j] for j, e in equations[k].items()), 0 * one) / pivot
    return [minors[i] for i in range(len(equations))]
