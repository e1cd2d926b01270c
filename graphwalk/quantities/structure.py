"""What can be said of a walk before solving anything."""

import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np

from graphwalk.arithmetic.integers import log2
from graphwalk.base.controls import Controls
from graphwalk.base.errors import counted, listed
from graphwalk.model.chain import Chain
from graphwalk.model.walk import walking
from graphwalk.quantities.stationary import labels
from graphwalk.solvers.exact.shortcuts import if_balanced, if_reversible


@dataclass(frozen=True, repr=False)
class CommunicatingClass:
    """Nodes that all reach one another. `period` is None for a node that can never recur."""

    nodes: list[Any]
    closed: bool
    period: int | None

    def __repr__(self) -> str:
        parts = f"nodes=[{listed(self.nodes)}], closed={self.closed}, period={self.period}"
        return f"CommunicatingClass({parts})"


@dataclass(frozen=True, repr=False)
class Classification:
    """The structure of a walk.

    unique: there is one closed class, and so one equilibrium.
    reversible: every equilibrium has π_i·P_ij = π_j·P_ji. Transient nodes do not bear on this.
    dangling: the nodes that have no way out of their own.
    expected_digits: about the most digits that an equilibrium's denominator can have.
    """

    classes: list[CommunicatingClass]
    unique: bool
    irreducible: bool
    reversible: bool
    dangling: list[Any]
    expected_digits: int

    def __repr__(self) -> str:
        facts = ", ".join(
            f"{k}={getattr(self, k)}" for k in ("unique", "irreducible", "reversible")
        )
        return f"Classification({counted(len(self.classes), 'class', 'classes')}, {facts})"


def classify(
    G: Any, weight: Hashable | None = "weight", **controls: Unpack[Controls]
) -> Classification:
    """The communicating classes with their periods, and what follows for the equilibrium.

    A unique equilibrium needs exactly one closed class, not irreducibility. In continuous time
    nothing is periodic, so with rates every period is 1.

    >>> classify([[0, 1], [1, 0]]).classes
    [CommunicatingClass(nodes=[0, 1], closed=True, period=2)]
    """
    with walking(G, weight, controls) as walk:
        chain = walk._chain()
        classes, periods = chain.classes, chain.classes.periods()
        if chain.has_hub:
            periods[classes.label[-1]] = 1  # a node that jumps may land on itself
        periods = np.minimum(periods, 1) if walk.rates else periods
        found = [
            CommunicatingClass(labels(walk.nodes, classes.members(c)), closed, period or None)
            for c, (closed, period) in enumerate(zip(classes.closed.tolist(), periods.tolist()))
        ]
        facts = [_inspect(inner) for _, inner in chain.closed_classes() if inner]
        return Classification(
            found,
            unique=int(classes.closed.sum()) == 1,
            irreducible=len(found) == 1,
            reversible=all(reversible for reversible, _ in facts),
            dangling=labels(walk.nodes, walk._dangling),
            expected_digits=int(max((bits for _, bits in facts), default=0) * math.log10(2)) + 1,
        )


def _inspect(chain: Chain) -> tuple[bool, float]:
    """Whether a closed class is reversible, and the bits in its equilibrium's denominator."""
    x = if_balanced(chain)
    reversible = x is not None and chain.is_symmetric()
    if x is None and (not chain.has_hub or chain.can_mirror_jumps()):
        x = if_reversible(chain.without_hub().weights)
        reversible = x is not None
    size = float(log2(chain.degrees).sum() if x is None else log2(x).max())
    return reversible, size + math.log2(int(chain.holding.sum()))
