"""`Walk`: a graph together with the conventions by which it is walked."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from graphwalk.arithmetic.integers import Array
from graphwalk.arithmetic.numbers import FLOAT_READINGS
from graphwalk.base.controls import Controls, controlled
from graphwalk.base.errors import (
    InputError,
    UndefinedQuantity,
    counted,
    listed,
    require_choice,
)
from graphwalk.base.notes import note, option
from graphwalk.inputs.matrix_rules import MatrixOptions
from graphwalk.inputs.python import from_matrix, from_networkx, is_networkx
from graphwalk.inputs.table import EdgeTable
from graphwalk.model.chain import Chain
from graphwalk.model.classes import Classes
from graphwalk.model.conventions import Conventions, arcs_of, edges_in_use
from graphwalk.model.names import Names


class Walk:
    """A random walk on a networkx graph or a square matrix. Every quantity accepts one.

    `A[i][j]` is the total weight from i to j, and the walk takes an edge in proportion to its
    weight. A walk copies what it needs, so later changes to the graph do not reach it.

    weight: the edge attribute that holds weights; missing means 1. None makes each edge weigh 1.
    dangling: at a node with no way out, `"stay"`, `"jump"` to any node, or raise an `"error"`.
        None leaves each quantity its own rule: PageRank restarts, and the others stay.
    loops: an undirected loop counts `"once"` or `"twice"`; `"drop"` removes all loops.
    rates: A holds the rates of a continuous-time chain. None follows `G.graph["rates"]`, or
        recognises a generator matrix.
    floats: a float is the `"decimal"` that it prints as, its `"binary"` value, or the `"simplest"`
        fraction that rounds to it.
    transpose: reverse every edge. normalize: divide each row of A by its sum.
    undirected: let each edge run both ways. simple: each distinct pair weighs 1.
    largest_component: keep the largest strongly connected component; of equals, the first met.
    symbolic: read strings as expressions in names. SymPy expressions need no such flag.

    >>> import graphwalk as gw
    >>> walk = gw.Walk([[0, 1], [0, 0]], dangling="jump")
    >>> print(gw.stationary_distribution(walk)[0])
    1/3
    """

    _conventions: Conventions
    _floats: str

    def __init__(
        self,
        G: Any,
        weight: Hashable | None = "weight",
        *,
        dangling: str | None = None,
        loops: str = "once",
        rates: bool | None = None,
        floats: str = "decimal",
        transpose: bool = False,
        normalize: bool = False,
        undirected: bool = False,
        simple: bool = False,
        largest_component: bool = False,
        symbolic: bool = False,
    ) -> None:
        require_choice("floats", floats, FLOAT_READINGS)
        conventions = Conventions(dangling, loops, simple, largest_component)
        if isinstance(G, Walk | EdgeTable) or is_networkx(G):
            if isinstance(G, Walk):
                conventions, table = G._conventions.with_choices(conventions), G._reweighted(weight)
                floats = G._floats if floats == "decimal" else floats
            else:
                table = (
                    G if isinstance(G, EdgeTable) else from_networkx(G, weight, floats, symbolic)
                )
            if transpose:
                table = table.transposed()
            if undirected:
                table = table.as_undirected()
        else:
            directed = False if undirected else None
            options = MatrixOptions(directed, rates, transpose, normalize, weight is None)
            table = from_matrix(G, options, floats, symbolic)
        if not table.nodes:
            raise InputError("the graph has no nodes, so there is nowhere to walk")
        if rates is not None or normalize:
            rates = table.rates if rates is None else bool(rates)
            table = replace(table, rates=rates, normalized=table.normalized or normalize)
        self._given, self._conventions, self._floats = table, conventions, floats
        self._edges = edges_in_use(table, conventions)
        self._nodes = tuple(self._edges.nodes)

    @property
    def nodes(self) -> tuple[Hashable, ...]:
        """The nodes, in the order that every result follows."""
        return self._nodes

    @property
    def directed(self) -> bool:
        return self._edges.directed

    @property
    def rates(self) -> bool:
        return self._edges.rates

    @property
    def symbolic(self) -> bool:
        return self._edges.symbolic

    def __len__(self) -> int:
        return len(self._nodes)

    def __repr__(self) -> str:
        kind = ("directed" if self.directed else "undirected") + (", rates" if self.rates else "")
        edges = counted(len(self._edges.sources), "edge")
        return f"<Walk on {counted(len(self), 'node')} and {edges}, {kind}>"

    # What follows is for the package's own use.

    def _reweighted(self, weight: Hashable | None) -> EdgeTable:
        if weight not in (None, "weight"):
            raise InputError("a Walk has its weights already; pass weight= when making it")
        return self._given.unweighted() if weight is None else self._given

    @cached_property
    def _arcs(self) -> EdgeTable:
        return arcs_of(self._edges, self._conventions)

    @cached_property
    def _dangling(self) -> Array:
        """The nodes with no way out."""
        return (np.bincount(self._arcs.sources, minlength=len(self)) == 0).nonzero()[0]

    @cached_property
    def _bare(self) -> Chain:
        """The chain before any rule for dangling nodes, whose rows are empty."""
        if self.symbolic:
            raise UndefinedQuantity(
                "symbolic weights work for the stationary distribution, its limits and the minors "
                "only; give numbers for this quantity"
            )
        return Chain.of(self._arcs)

    @cached_property
    def _completed(self) -> Chain:
        if not len(self._dangling):
            return self._bare
        if self._conventions.dangling == "jump":
            return self._bare.with_jumps(self._dangling, np.ones(len(self), dtype=np.int64))
        return self._bare.with_loops(self._dangling)

    def _chain(self, quietly: bool = False) -> Chain:
        """The chain under the rule for dangling nodes.

        A note says so if that rule was not chosen, unless `quietly`.
        """
        self._mind_dangling(quietly)
        return self._completed

    def _classes(self) -> Classes:
        """The classes of that chain, which need no numbers."""
        if not self.symbolic:
            return self._completed.classes
        ones = Walk(self._edges.unweighted(), dangling=self._conventions.dangling)
        return ones._completed.classes

    def _mind_dangling(self, quietly: bool = False) -> None:
        rule, count = self._conventions.dangling, len(self._dangling)
        if not count or rule in ("stay", "jump") or (quietly and rule is None):
            return
        names = listed((self._nodes[i] for i in self._dangling), 3)
        fact = f"{counted(count, 'node')} {'has' if count == 1 else 'have'} no way out ({names})"
        stay, jump = option("dangling", "stay"), option("dangling", "jump")
        if rule == "error":
            raise UndefinedQuantity(f"{fact}; add edges, or choose {stay} or {jump}")
        note(
            f"{fact}, so the walk stays there; {jump} moves on to any node, and "
            f"{option('dangling', 'error')} refuses"
        )

    def _require_steps(self, quantity: str) -> None:
        if self.rates:
            raise UndefinedQuantity(
                f"{quantity} belongs to a walk in steps, and has no meaning for rates in "
                f"continuous time; leave out {option('rates')}, or give the jump probabilities"
            )

    @cached_property
    def _names(self) -> Names:
        return Names(self._nodes, self._given.nodes, self._floats)


@contextmanager
def walking(G: Any, weight: Hashable | None, controls: Controls) -> Iterator[Walk]:
    """The way into every quantity: its argument as a `Walk`, under the caller's controls."""
    with controlled(controls):
        yield G if isinstance(G, Walk) and weight == "weight" else Walk(G, weight)
