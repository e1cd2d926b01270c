"""What a walk is paid: from rewards as users give them, to one exact number for each place."""

import difflib
import os
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any

import numpy as np
from flint import fmpz_mpoly

from graphwalk.arithmetic.expression import Expression
from graphwalk.arithmetic.integers import Array, objects, sum_by
from graphwalk.arithmetic.numbers import Number, exact
from graphwalk.arithmetic.ratios import Ratios
from graphwalk.base.errors import InputError, listed, located, shown
from graphwalk.base.notes import note, option, worded
from graphwalk.inputs.details import named
from graphwalk.inputs.table import EdgeTable
from graphwalk.model.chain import Chain
from graphwalk.model.names import Names
from graphwalk.reading.decoding.source import name_of
from graphwalk.reading.rewards import Reward, read_rewards
from graphwalk.reading.tables.number_styles import in_plain_style


class Payments:
    """`staying` is paid for each step or unit of time at a node, `leaving` for each step or jump
    from it, and `crossing` on each arc."""

    def __init__(
        self, names: Names, arcs: EdgeTable, merged: bool, rewards: Any, edge_rewards: Any
    ) -> None:
        self.names, self.arcs, n = names, arcs, len(arcs.nodes)
        self.staying, self.leaving = np.zeros(n, dtype=object), np.zeros(n, dtype=object)
        self.crossing = np.zeros(len(arcs.sources), dtype=object)
        if rewards is None and edge_rewards is None:
            raise InputError(
                "nothing pays; give "
                + worded("--reward or --edge-reward", "rewards, or edge_rewards")
            )
        for source in _each(rewards):
            self._add(source)
        for source in _each(edge_rewards):
            if hasattr(source, "items"):
                self._add_to_edges([Reward(edge, value) for edge, value in source.items()])
            elif merged:
                raise InputError(
                    f"{option('simple')} merges edges that may pay differently; leave it out"
                )
            else:
                self._add_column(source)

    def rates(self, chain: Chain) -> Ratios:
        """What each state pays on average, in a step or a unit of time."""
        return self._mean(chain, np.ones(chain.states, dtype=object), chain.holding)

    def owed(self, chain: Chain) -> Ratios:
        """That times `holding`, which stands to a total reward as `holding` does to a time."""
        return self._mean(chain, chain.holding, np.ones(chain.states, dtype=object))

    def paying(self, sign: int) -> Array:
        """A mask of the nodes with some payment of this sign."""
        nodes = (self.staying * sign > 0) | (self.leaving * sign > 0)
        nodes[self.arcs.sources[self.crossing * sign > 0]] = True
        return nodes

    def _mean(self, chain: Chain, for_staying: Array, below: Array) -> Ratios:
        arcs, n = self.arcs, len(self.staying)
        jumps = self.leaving.copy()
        if len(paid := self.crossing.astype(bool).nonzero()[0]):
            weights = arcs.weights.astype(object)
            sums = sum_by(arcs.sources[paid], weights[paid] * self.crossing[paid], n)
            at = sums.astype(bool)
            jumps[at] += sums[at] * Fraction(1) / sum_by(arcs.sources, weights, n)[at]
        means, at = np.zeros(chain.states, dtype=object), self.staying.astype(bool).nonzero()[0]
        means[at] = self.staying[at] * _numbers(for_staying[at])
        at = jumps.astype(bool).nonzero()[0]
        means[at] += jumps[at] * Fraction(1) * _numbers(chain.degrees[at]) / _numbers(below[at])
        return Ratios.each(
            [
                m if not isinstance(m, Expression) else Expression.of(m, _ring(chain))
                for m in means.tolist()
            ]
        ).over_one()

    def _add(self, source: Any) -> None:
        details = self.names.given.details
        if hasattr(source, "items"):
            self._add_to_nodes(self.staying, source.items())
        elif not isinstance(source, str | os.PathLike):
            self._add_in_order(source)
        elif isinstance(source, str) and source in details.rewards:
            if source in details.sets:
                note(f"{shown(source)} names a reward structure and a set; the structure is used")
            for part, amounts in (("staying", self.staying), ("leaving", self.leaving)):
                self._add_to_nodes(amounts, details.rewards[source].get(part, {}).items())
        elif isinstance(source, str) and source in details.sets:
            self._add_to_nodes(self.staying, dict.fromkeys(details.sets[source], 1).items())
        elif isinstance(source, str) and (attribute := named(details.nodes, source)):
            self._add_to_nodes(self.staying, details.nodes[attribute].items())
        elif os.path.exists(source) or source == "-":
            self._add_file(source)
        else:
            known = [*details.rewards, *details.sets, *details.nodes]
            raise InputError(
                f"there is no file, attribute, reward structure or set {shown(source)}; "
                f"{_choices(str(source), known, 'check the name and the folder')}"
            )

    def _add_in_order(self, values: Any) -> None:
        values = list(values) if isinstance(values, Iterable) else [values]
        if len(values) != len(self.staying):
            raise InputError(
                f"there are {len(values):,} rewards for {len(self.staying):,} nodes; give one for "
                f"each, or a mapping"
            )
        self.names.mind_order("the rewards")
        self._add_to_nodes(self.staying, zip(self.names.nodes, values))

    def _add_file(self, path: Any) -> None:
        given = self.names.given
        by_text = {str(name): name for name in [*given.nodes, *self.names.places]}
        rewards, seen = read_rewards(path, by_text, len(given.nodes)), set()
        rewards = [
            r._replace(ends=tuple(by_text.get(str(end), end) for end in r.ends)) for r in rewards
        ]
        with located(file=name_of(path)):
            if rewards and len(rewards[0].ends) == 2:
                return self._add_to_edges(rewards)
            for (node,), _, line in rewards:
                if node in seen:
                    raise InputError(f"{shown(node)} is listed twice; keep one value", line)
                seen.add(node)
            self._add_to_nodes(
                self.staying, ((r.ends[0], r.value) for r in rewards), [r.line for r in rewards]
            )

    def _add_to_nodes(
        self, amounts: Array, pairs: Iterable[tuple[Any, Any]], lines: list[Any] | None = None
    ) -> None:
        cut_away, known = self._cut_away(), dict[str, Number]()
        for k, (node, value) in enumerate(pairs):
            try:
                amount = known.get(value) if isinstance(value, str) else None
                if amount is None:
                    amount = self._amount(value, node)
                    if isinstance(value, str):
                        known[value] = amount
                for place in () if node in cut_away else self.names.indices(node):
                    amounts[place] = amounts[place] + amount if amounts[place] else amount
            except InputError as error:
                error.line = lines[k] if lines else None
                raise

    def _add_to_edges(self, rewards: list[Reward]) -> None:
        cut_away, arcs = self._cut_away(), self.arcs
        pairs = list(zip(arcs.sources.tolist(), arcs.targets.tolist()))
        amounts: dict[tuple[int, int], Number] = dict.fromkeys(pairs, 0)
        for ends, value, line in rewards:
            if not isinstance(ends, tuple) or len(ends) != 2:
                raise InputError(f"{shown(ends)} is not an edge; give pairs (u, v) as the keys")
            if cut_away.isdisjoint(ends):
                with located(line):
                    u, v = map(self.names.index, ends)
                    if (u, v) not in amounts:
                        raise InputError(
                            f"there is no edge ({listed(ends)}); give this graph's own rewards"
                        )
                    for pair in {(u, v)} if self.names.given.directed else {(u, v), (v, u)}:
                        amounts[pair] += self._amount(value, ends)
        self.crossing += objects(map(amounts.__getitem__, pairs))

    def _add_column(self, name: Any) -> None:
        arcs, columns = self.arcs, self.arcs.details.edges
        if (found := named(columns, str(name))) is None or arcs.origins is None:
            if (arcs.weight_name or "").endswith((f" {name!r}", f" {name}")) and not arcs.symbolic:
                self.crossing += arcs.in_fractions().weights.astype(object)
                return
            raise InputError(
                f"the edges have no column or attribute {shown(name)}; "
                f"{_choices(str(name), list(columns), 'add it')}"
            )
        values: list[Any] = [columns[found][k] if k >= 0 else None for k in arcs.origins.tolist()]
        given = [k for k, value in enumerate(values) if value not in (None, "")]
        lines, values = [arcs.line_of(k) or 0 for k in given], [values[k] for k in given]
        if all(isinstance(value, str) for value in values):
            values = in_plain_style(values, lines, None, "")
        for k, value, line in zip(given, values, lines):
            with located(line):
                self.crossing[k] += self._amount(value, found)

    def _cut_away(self) -> set[Any]:
        every, kept = self.names.given.nodes, self.names.nodes
        return set(every).difference(kept) if len(every) > len(kept) else set()

    def _amount(self, value: Any, of: Any) -> Number:
        try:
            return exact(value, self.names.floats)
        except InputError as error:
            raise InputError(f"the reward of {shown(of)}: {error.message}") from None


def _each(given: Any) -> Iterator[Any]:
    """A list of names, files and mappings holds several rewards, and one of numbers is one."""
    kinds = str | os.PathLike | Mapping
    is_several = isinstance(given, list | tuple) and all(isinstance(item, kinds) for item in given)
    return iter(given if is_several else [] if given is None else [given])


def _choices(name: str, known: list[str], otherwise: str) -> str:
    if near := difflib.get_close_matches(name[:100], known):
        return f"did you mean {' or '.join(map(shown, near))}?"
    return f"choose from {listed(known, 12)}" if known else otherwise


def _numbers(values: Array) -> Array:
    """A chain's integers or polynomials, as numbers that mix with fractions."""
    return objects(Expression(v) if isinstance(v, fmpz_mpoly) else int(v) for v in values.tolist())


def _ring(chain: Chain) -> Any:
    return next(v for v in chain.weights.values if isinstance(v, fmpz_mpoly)).context()
