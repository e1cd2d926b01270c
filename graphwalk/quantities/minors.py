"""Principal minors of the Laplacian, and the spanning trees that they count."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
from flint import fmpq, fmpz

from graphwalk.arithmetic.integers import Array, objects, product_of
from graphwalk.base.controls import Controls, method
from graphwalk.base.errors import UndefinedQuantity
from graphwalk.base.notes import worded
from graphwalk.base.text import shortened
from graphwalk.model.chain import Chain
from graphwalk.model.walk import walking
from graphwalk.quantities import symbolic
from graphwalk.quantities.balance import MINORS_UP_TO, null_vector
from graphwalk.results.vector import Vector
from graphwalk.solvers.exact import dense, engine
from graphwalk.solvers.system import System


@dataclass(frozen=True, repr=False)
class Minors:
    """`weights[i]` = `degrees[i]` · `minors[i]` (for rates, the minor); `total` is their sum."""

    degrees: Any
    minors: Any
    weights: Any
    total: Any

    def __repr__(self) -> str:
        return f"Minors(weights={self.weights!r}, total={shortened(repr(self.total), 60)})"


def minors(
    G: Any, weight: Hashable | None = "weight", *, nodes: Any = None, **controls: Unpack[Controls]
) -> Minors:
    """The degrees d_i, the principal minors M_ii of L = D − A, their products and the sum of those.

    They are the minors of A as given, so they are fractions if its weights are. M_ii is the total
    weight of the spanning trees that point toward i. All vanish exactly when there are several
    closed classes. `nodes` limits every part of the result, the sum too, to those nodes.

    >>> result = minors([[0, 2, 1], [0, 1, 3], [1, 0, 0]])
    >>> result.minors, result.total
    (Vector({0: 3, 1: 2, 2: 9}), 26)
    """
    with walking(G, weight, controls) as walk:
        places = np.arange(len(walk)) if nodes is None else walk._names.mask(nodes).nonzero()[0]
        if walk.symbolic:
            return Minors(*symbolic.minors(walk, places.tolist()))
        chain = walk._chain()
        chosen = [walk.nodes[i] for i in places]
        x, scale = _integer_minors(chain, places)
        # Row i of A is its integer row times u_i, so M_ii gains every unit but its own.
        scale *= _product_of_units(chain)
        above, below = (part[places].astype(object) for part in (chain.divisors, chain.multipliers))
        degrees = chain.degrees[places].astype(object)
        values = _scaled(chosen, x * below, above, scale)
        holding = chain.holding[places].astype(object)
        weights = x * holding * scale.p
        return Minors(
            _scaled(chosen, degrees * above, below, fmpq(1)),
            values,
            Vector(chosen, weights, scale.q),
            fmpq(weights.sum(), scale.q),
        )


def spanning_tree_count(
    G: Any, root: Any = None, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> fmpq:
    """The sum over spanning trees of the product of their weights; their number, if unweighted.

    Without a root, A must be symmetric. With one, the trees point toward it, as the walk's own
    formula needs. networkx's `number_of_spanning_trees` counts those that point away from the
    root, and ignores weights by default.

    >>> import networkx as nx
    >>> print(spanning_tree_count(nx.complete_graph(5)))
    125
    """
    with walking(G, weight, controls) as walk:
        chain = walk._chain(quietly=True)
        if root is None and not chain.is_symmetric():
            raise UndefinedQuantity(
                "weights differ with direction, so the count of trees depends on their root; "
                + worded("name one with --root, or use --undirected", "pass root=")
            )
        place, classes = 0 if root is None else walk._names.index(root), chain.classes
        if classes.closed.sum() > 1 or not classes.recurrent[place]:
            return fmpq(0)
        return _minor(chain, place) * _product_of_units(chain) / chain.unit(place)


def _integer_minors(chain: Chain, places: Array) -> tuple[Array, fmpq]:
    """(x, c) where the minors of the integer Laplacian at `places` are c·x."""
    if method() == "minors" or (method() == "auto" and chain.states <= MINORS_UP_TO):
        return dense.principal_minors(chain.weights, places.tolist()), fmpq(1)
    x = np.zeros(chain.states, dtype=object)
    if chain.classes.closed.sum() > 1:
        return x[places], fmpq(0)
    # The adjugate has rank one: a solve gives every ratio, and one determinant the scale.
    ((states, inner),) = chain.closed_classes()
    x[states] = null_vector(inner)
    root = int(x.argmax())
    divisor = fmpz(x[root]) if x[root].bit_length() > 64 else None
    return x[places], fmpq(_minor(chain, root, divisor), x[root])


def _minor(chain: Chain, root: int, divisor: fmpz | None = None) -> fmpz:
    return engine.determinant(
        System.leaving(chain.weights, np.arange(chain.states) != root), divisor
    )


def _product_of_units(chain: Chain) -> fmpq:
    """Removing a hub leaves the true Laplacian, and divides each minor by the hub's degree."""
    above, below = (
        product_of(map(fmpz, part[part != 1].tolist()))
        for part in (chain.divisors, chain.multipliers)
    )
    return fmpq(above, below * (int(chain.degrees[-1]) if chain.has_hub else 1))


def _scaled(nodes: list[Hashable], above: Array, below: Array, scale: fmpq) -> Vector:
    shared = (below == 1).all()
    return Vector(nodes, above * scale.p, scale.q if shared else objects(below * scale.q))
