"""The questions that a tool may have answered in place of the one that was asked."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from graphwalk.arithmetic.decimals import (
    nearest_float,
)
from graphwalk.arithmetic.integers import log2, run_starts
from graphwalk.checking.claim import Claim
from graphwalk.checking.question import Question
from graphwalk.inputs.table import EdgeTable
from graphwalk.model.walk import Walk
from graphwalk.quantities.pagerank import damping_of, pagerank_chain, restart_of

Alternative = tuple[str, str, Question]  # a code, what it assumes, and the question then


def alternatives(question: Question, claim: Claim) -> Iterator[Alternative]:
    walk = question.walk
    edges, conventions = walk._edges, walk._conventions

    def on(table: EdgeTable = edges, **changes: Any) -> Question:
        kept: dict[str, Any] = {
            "dangling": conventions.dangling,
            "loops": conventions.loops,
        } | changes
        return replace(question, walk=Walk(table, floats=walk._floats, **kept))

    if walk.directed:
        yield "transposed", "every edge is reversed, as by a transposed matrix", on(transpose=True)
        yield "undirected", "the edges lose their direction", on(undirected=True)
        if edges.mirrored_pairs():
            yield "undirected", "the edges lose their direction and merge", on(_merged(edges))
    if (edges.weights != 1).any():
        yield "unweighted", "the weights are ignored", on(edges.unweighted())
    if edges.repeats():
        yield "unweighted", "weights and repeated edges are ignored", on(simple=True)
    given = walk._given
    if (loops := given.sources == given.targets).any():
        whole = {"simple": conventions.simple, "largest_component": conventions.largest_component}
        if conventions.loops != "once":
            yield "loops", "a loop counts once", on(given, loops="once", **whole)
        if conventions.loops != "twice":
            doubled = edges.also_reversed(edges.sources == edges.targets)
            other = on(doubled) if walk.directed else on(given, loops="twice", **whole)
            yield "loops", "a loop counts twice, as in igraph", other
        if conventions.loops != "drop" and not loops.all():
            yield "loops", "loops are dropped", on(loops="drop")
    if len(walk._dangling):
        rules = {"stay": "stays there", "jump": "jumps to any node"}
        rules |= {"": "follows the restart"} if question.of == "pagerank" else {}
        for rule, text in rules.items():
            other = replace(
                question,
                walk=Walk(edges, loops=conventions.loops, dangling=rule or None),
                dangling=None,
            )
            yield "dangling", f"the walk {text} when it meets a node with no way out", other
    if question.of == "pagerank":
        for alpha in _likely_dampings(question, claim):
            yield "damping", f"the damping is {alpha}", replace(question, alpha=alpha)


def _merged(edges: EdgeTable) -> EdgeTable:
    """As networkx's `to_undirected` leaves them: of a pair, the edge from the later node wins."""
    both = replace(edges, directed=False)
    keys = both.pair_keys()
    order = np.lexsort((-edges.sources, keys))
    return both.where(order[run_starts(keys[order])])


def _likely_dampings(question: Question, claim: Claim) -> list[str]:
    """Fit x − v = α(xP − v) by least squares, and round. Floats only suggest what to try."""
    walk, vector = question.walk, claim.vector
    chain = pagerank_chain(walk, question.dangling)
    w, shares = chain.weights, restart_of(walk, question.personalization).tolist()
    v = np.array(shares, dtype=object) / sum(shares)
    x = np.array([nearest_float(above, vector._below) for above in vector._above])
    if not (np.abs(x) <= 2).all():
        return []
    chance = np.exp2(log2(w.values) - log2(chain.degrees[w.rows]))
    moved = np.bincount(w.cols, np.append(x, 0)[w.rows] * chance, w.n).astype(float)
    if chain.has_hub:
        moved += np.bincount(w.cols, moved[-1] * (w.rows == chain.size) * chance, w.n)
    pull = (moved[: chain.size] + (x.sum() - moved[: chain.size].sum()) * v - v).astype(float)
    if not pull @ pull > 1e-200:
        return []
    alpha = min(1.0, max(0.0, float((x - v) @ pull / (pull @ pull))))
    guesses = [f"{alpha:.2f}".rstrip("0").rstrip("."), str(Fraction(alpha).limit_denominator(12))]
    guesses += [f"{alpha:.{k}f}".rstrip("0").rstrip(".") for k in (3, 4, 6) if len(x) > 2]
    given = damping_of(walk, question.alpha)
    # Of two ways to write one number, the later is the decimal.
    near = {Fraction(g): g for g in guesses if abs(float(Fraction(g)) - alpha) < 0.004}
    return [text for value, text in near.items() if value != given]
