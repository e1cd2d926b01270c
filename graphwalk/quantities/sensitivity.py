"""How the equilibrium answers to a change in one weight."""

from collections.abc import Hashable
from typing import Any, Unpack

import numpy as np
from flint import fmpz

from graphwalk.base.controls import Controls
from graphwalk.base.errors import UndefinedQuantity, shown
from graphwalk.base.notes import note
from graphwalk.model.walk import walking
from graphwalk.quantities.balance import null_vector, only_closed_class
from graphwalk.results.vector import Vector
from graphwalk.solvers.exact import engine
from graphwalk.solvers.system import System


def sensitivity(
    G: Any, u: Any, v: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Vector:
    """The derivative of π by the weight of the edge from u to v. Its entries sum to 0.

    The other weights stay fixed, so u's degree changes too; texts that perturb P itself differ by
    that. An undirected edge changes in both directions. For an absent edge it is the derivative
    at weight 0. The equilibrium must be unique.

    >>> import graphwalk as gw
    >>> sensitivity(gw.Walk([[0, 2], [3, 0]], rates=True), 0, 1)
    Vector({0: -3/25, 1: 3/25})
    """
    with walking(G, weight, controls) as walk:
        chain, i, j = walk._chain(), walk._names.index(u), walk._names.index(v)
        only_closed_class(chain.classes)
        twice = i != j or walk._conventions.loops == "twice"
        arcs = [(i, j)] if walk.directed or not twice else [(i, j), (j, i)]
        if i == j and walk._conventions.loops == "drop":
            arcs = []
        for tail in (tail for tail, _ in arcs if tail in walk._dangling):
            if not walk.rates or chain.has_hub:
                raise UndefinedQuantity(
                    f"{shown(walk.nodes[tail])} has no way out, so any edge from it changes the "
                    "walk at a jump and there is no derivative; choose another edge"
                )
        w = chain.weights
        if not ((w.rows == i) & (w.cols == j)).any():
            note(f"there is no edge from {shown(u)} to {shown(v)}; this is the derivative at 0")

        ((states, inner),) = chain.closed_classes()
        x = np.zeros(w.n, dtype=object)
        x[states] = null_vector(inner)
        holding, others = chain.holding.astype(object), np.arange(w.n) != x.argmax()
        mass, change, scale = x * holding, np.zeros(w.n, dtype=object), fmpz(1)
        for tail, head in arcs:
            # Differentiating xL = 0 gives dx·L = flow·(e_head − e_tail), with dx = 0 at the root.
            flow = x[tail] / chain.unit(tail)
            rhs = (np.arange(w.n) == head).astype(np.int64) - (np.arange(w.n) == tail)
            dx = engine.solve(System.leaving(w, others), rhs[others], transpose=True)
            part = np.zeros(w.n, dtype=object)
            part[others] = dx.numerators * holding[others]
            part[tail] += 0 if walk.rates else dx.denominator  # the degree in π ∝ x·d
            below = flow.q * dx.denominator
            change, scale = change * below + part * (flow.p * scale), scale * below
        total = mass.sum()
        derivative = change * total - mass * change.sum()
        return Vector(walk.nodes, derivative[: chain.size], scale * total * total)
