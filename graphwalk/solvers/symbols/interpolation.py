"""Principal minors in a few names, from their values on a grid of points modulo primes.

A minor is a sum over spanning trees, and a tree takes one weight from each row. That bounds its
degree in each name and the size of its coefficients, so enough points and primes fix it exactly.
The points are the lanes of one state reduction.
"""

import itertools
import math
from collections.abc import Iterator

import numpy as np
from flint import fmpz_mpoly, nmod_mat

from graphwalk.arithmetic.integers import Array, objects
from graphwalk.arithmetic.sparse import Sparse
from graphwalk.base.controls import advance, require_memory
from graphwalk.solvers.reduction.elimination import eliminate
from graphwalk.solvers.reduction.modular_core import centred
from graphwalk.solvers.reduction.plan import Plan, Stop, plan_reduction
from graphwalk.solvers.reduction.rings import Residues, primes_for

Row = dict[int, fmpz_mpoly]

_TO_THE_END = Stop(dense_share=2, round_worth=1)
_WORDS_AT_ONCE = 1 << 20


def principal_minors(
    weights: list[Row], one: fmpz_mpoly, root: int, degrees: list[int]
) -> list[fmpz_mpoly]:
    """`degrees` bounds the minors' degree in each name."""
    n, shape = len(weights), [degree + 1 for degree in degrees]
    largest = math.prod(sum(abs(c) for w in r.values() for c in w.coeffs()) or 1 for r in weights)
    require_memory(n * math.prod(shape) * (150 + largest.bit_length() / 2), "these minors")

    # Cut the edges into the root, which leaves them as slack, and give the root some slack too.
    edges = [(i, j) for i, row in enumerate(weights) for j in sorted(row) if j != root]
    rows, cols = np.array(edges, dtype=int).reshape(-1, 2).T
    plan = plan_reduction(Sparse(n, rows, cols, cols), _TO_THE_END)
    entries = [weights[i][j] for i, j in edges]
    entries += [row.get(root, one * (i == root)) for i, row in enumerate(weights)]

    coefficients, modulus = np.zeros((n, math.prod(shape)), dtype=object), 1
    for prime, residues in _images(plan, entries, root, shape):
        advance("interpolating", modulus.bit_length(), largest.bit_length())
        # Garner's step, which keeps each coefficient between −modulus/2 and modulus/2.
        gap = (residues - (coefficients % prime).astype(np.int64)) % prime * pow(modulus, -1, prime)
        digit = (gap + prime // 2) % prime - prime // 2
        changed = digit.nonzero()
        coefficients[changed] += digit[changed].astype(object) * modulus
        if (modulus := modulus * prime) > 2 * largest:
            break
    monomials = objects(itertools.product(*map(range, shape)))
    terms = (zip(monomials[row.nonzero()], row[row.nonzero()]) for row in coefficients)
    return [one.context().from_dict(dict(pairs)) for pairs in terms]


def _images(
    plan: Plan, entries: list[fmpz_mpoly], root: int, shape: list[int]
) -> Iterator[tuple[int, Array]]:
    """The coefficients of all the minors, modulo each prime at which no pivot vanishes."""
    rng, distinct = np.random.default_rng(0), {str(entry): entry for entry in entries}
    place = dict(zip(distinct, range(len(distinct))))
    which = [place[str(entry)] for entry in entries]
    lanes, given = max(1, _WORDS_AT_ONCE // plan.slots), len(entries) - plan.n
    for prime in primes_for(plan.longest_sum(), max(shape)):
        powers = [_powers(rng.choice(prime, size, replace=False), prime) for size in shape]
        at_points = np.array([_values(entry, powers, prime) for entry in distinct.values()])
        minors = np.empty((plan.n, at_points.shape[1]))
        for start in range(0, at_points.shape[1], lanes):
            values = at_points[which, start : start + lanes]
            ring = Residues([prime] * values.shape[1])
            factors = eliminate(plan, ring, values[:given], values[given:])
            if not ring.lucky.all():
                break
            # The root's row of the adjugate holds the minors.
            row = factors.inverse_row(root) * ring.product(factors.pivots)
            minors[:, start : start + lanes] = ring.reduce(row)
        else:
            yield prime, _interpolated(minors, powers, prime)


def _powers(points: Array, prime: int) -> Array:
    """The Vandermonde matrix, with a row for each power."""
    powers = np.ones((len(points), len(points)), dtype=np.int64)
    for k in range(1, len(points)):
        powers[k] = powers[k - 1] * points % prime
    return powers


def _values(polynomial: fmpz_mpoly, powers: list[Array], prime: int) -> Array:
    total = np.zeros(math.prod(map(len, powers)), dtype=np.int64)
    for exponents, coefficient in polynomial.terms():
        term = np.array(int(coefficient % prime))
        for table, exponent in zip(powers, exponents):
            term = np.outer(term, table[int(exponent)]).ravel() % prime
        total += term
    return total % prime


def _interpolated(values: Array, powers: list[Array], prime: int) -> Array:
    """One name at a time, by products in floats that `primes_for` keeps exact."""
    values = centred(values, prime)
    for table in powers:
        entries = nmod_mat(table.tolist(), prime).inv().entries()
        inverse = np.array(list(map(int, entries)), dtype=float).reshape(table.shape)
        values = values.reshape(len(values), len(table), -1).mT  # this name's axis goes last
        values = centred(values @ centred(inverse, prime), prime)
    return values.astype(np.int64).reshape(len(values), -1)
