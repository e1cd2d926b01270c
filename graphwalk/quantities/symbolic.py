"""The paper's method over polynomials: equilibria, minors and limits with named weights."""

import math
from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np
from flint import fmpz_mpoly

from graphwalk.arithmetic.expression import Expression
from graphwalk.base import limits
from graphwalk.base.controls import Controls, controlled
from graphwalk.base.errors import InputError, TooLarge, UndefinedQuantity, listed, shown
from graphwalk.base.notes import note, option
from graphwalk.model.symbolic_chain import SymbolicChain
from graphwalk.model.walk import Walk, walking
from graphwalk.quantities.balance import only_closed_class
from graphwalk.results.formulas import SymbolicVector
from graphwalk.results.vector import Vector
from graphwalk.solvers.exact import engine
from graphwalk.solvers.symbols import polynomial
from graphwalk.solvers.system import System


def stationary_limit(
    G: Any, name: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Vector | SymbolicVector:
    """The limit of π as the named parameter falls to 0: the stochastically stable states.

    The result is a `Vector`, or a `SymbolicVector` if other names remain in it.

    >>> import graphwalk as gw
    >>> stationary_limit(gw.Walk([["1-e", "e"], ["e^2", "1-e^2"]], symbolic=True), "e")
    Vector({0: 0, 1: 1})
    """
    with walking(G, weight, controls) as walk:
        chain = chain_of(walk)
        if str(name) not in chain.names:
            hint = f"the names are {listed(chain.names)}" if chain.names else ""
            hint = hint or f"write it in the weights, and use {option('symbolic')}"
            raise InputError(f"no weight uses the name {shown(str(name))}; {hint}")
        k = [str(Expression(g)) for g in chain.ring.gens()].index(str(name))
        states, weights = _closed_weights(chain, only_closed_class(chain.classes))
        for entry in (entry for row in chain.rows for entry in row.values()):
            (above,), (below,) = _leading([entry.numerator], k), _leading([entry.denominator], k)
            if Expression(above, below).is_negative():
                raise InputError(f"the weight {entry!r} is negative for small {name}; correct it")
        values = _over_all(chain, states, _shares(_leading(weights, k)))
        if any(value.is_negative() for value in values):
            raise UndefinedQuantity(_NEGATIVE)
        if any(value.names for value in values):
            return SymbolicVector(walk.nodes, values)
        return Vector._of(walk.nodes, [value.evaluate() for value in values])


def stationary(walk: Walk, digits: int | None, top: int | None) -> SymbolicVector:
    chain = chain_of(walk, digits, top)
    states, weights = _closed_weights(chain, only_closed_class(chain.classes))
    values = _over_all(chain, states, _shares(weights))
    return SymbolicVector(walk.nodes, values, chain.require_same_equilibria)


def equilibria(walk: Walk, digits: int | None, top: int | None) -> list[SymbolicVector]:
    chain, vectors = chain_of(walk, digits, top), []
    for closed in chain.classes.closed.nonzero()[0].tolist():
        states, weights = _closed_weights(chain, closed)
        nodes = [walk.nodes[i] for i in states]
        vectors.append(SymbolicVector(nodes, _shares(weights), chain.require_same_equilibria))
    return vectors


def minors(walk: Walk, places: list[int]) -> tuple[Any, Any, Any, Expression]:
    """Degrees, minors, weights and total."""
    chain = chain_of(walk)
    every = principal_minors(chain)
    degrees, values = [chain.degrees[i] for i in places], [every[i] for i in places]
    weights = values if chain.rates else [d * m for d, m in zip(degrees, values)]
    nodes = [walk.nodes[i] for i in places]
    first, second, third = (SymbolicVector(nodes, part) for part in (degrees, values, weights))
    return first, second, third, sum(weights, chain.constant(0))


def principal_minors(chain: SymbolicChain) -> list[Expression]:
    if chain.classes.closed.sum() > 1:
        return [chain.constant(0)] * len(chain.rows)
    rows, multipliers = chain.polynomial_rows()
    root, one = int(chain.classes.recurrent.argmax()), chain.ring.constant(1)
    _require_few_terms(chain, rows, root)
    scale = math.prod(multipliers, start=one)
    found = polynomial.principal_minors(rows, one, root)
    return [Expression(minor, scale / own) for minor, own in zip(found, multipliers)]


_NEGATIVE = "the weights cannot all be positive together, so they describe no walk; correct them"


def chain_of(walk: Walk, digits: int | None = None, top: int | None = None) -> SymbolicChain:
    if digits is not None or top is not None:
        raise UndefinedQuantity(
            "expressions have no digits and no order; give the names values first"
        )
    chain = SymbolicChain.of(walk)
    if chain.names:
        note("the answer assumes that each named weight is positive")
    return chain


def _closed_weights(chain: SymbolicChain, closed: int) -> tuple[list[int], list[fmpz_mpoly]]:
    """The states of a closed class, and polynomials in proportion to its equilibrium."""
    states = chain.classes.members(closed).tolist()
    inner = chain.among(states)
    weights = inner.weights_from(principal_minors(inner))
    if not all(weights):
        raise UndefinedQuantity(_NEGATIVE)
    numerators, _ = inner.cleared(weights)
    return states, numerators


def _leading(polynomials: list[fmpz_mpoly], k: int) -> list[fmpz_mpoly]:
    """As the k-th name falls to 0, only the terms of lowest order in it are left."""
    order = min(int(p.term_content().degrees()[k]) for p in polynomials)
    return [(p / p.context().gen(k) ** order).subs({k: 0}) for p in polynomials]


def _shares(weights: list[fmpz_mpoly]) -> list[Expression]:
    total = sum(weights[1:], weights[0])
    if not total:
        raise UndefinedQuantity(_NEGATIVE)
    return [Expression(weight, total) for weight in weights]


def _over_all(
    chain: SymbolicChain, states: list[int], values: list[Expression]
) -> list[Expression]:
    known = dict(zip(states, values))
    return [known.get(i, chain.constant(0)) for i in range(len(chain.rows))]


def _require_few_terms(chain: SymbolicChain, rows: list[polynomial.Row], root: int) -> None:
    """A minor has at most one term for each monomial of its degree, and for each spanning tree."""
    if not any(rows):
        return
    degree = sum(max(int(w.total_degree()) for w in row.values()) for row in rows if row)
    each = polynomial.degree_bounds(rows)
    terms = min(math.comb(degree + len(each), degree), math.prod(d + 1 for d in each))
    if terms * len(rows) > limits.RESULT_TERMS:
        counts = chain.pattern([{j: len(w) for j, w in row.items()} for row in rows])
        with controlled({"method": "auto"}):
            trees = engine.determinant(System.leaving(counts, np.arange(len(rows)) != root))
        terms = min(terms, int(trees))
    if terms * len(rows) > limits.RESULT_TERMS:
        raise TooLarge(
            f"each of the {len(rows):,} minors could have about 10^{math.log10(terms):.0f} terms, "
            f"past the limit of {limits.RESULT_TERMS:,} in all; give some of the names numbers"
        )
