"""PageRank: the equilibrium of a walk that keeps restarting."""

from typing import Any

from graphwalk.base.choices import DANGLING
from graphwalk.base.errors import whole_number
from graphwalk.declaring import (
    Array,
    Chain,
    Command,
    Draft,
    Flag,
    Gives,
    Model,
    Numbers,
    Takes,
    np,
    quantity,
)
from graphwalk.quantities.long_run import long_run

PAGERANK = Command("pagerank", "PageRank, with exact damping", "edges.csv --digits 15 -o ranks.csv")
DAMPING = Flag(
    "--damping", "the chance of following an edge (default: 0.85)", Takes.CHANCE, "alpha", "ALPHA"
)
RESTART = Flag(
    "--restart",
    "where to restart; repeats (default: anywhere)",
    Takes.SHARES,
    "personalization",
    "X[=WEIGHT]",
)
ITERATIONS = Flag(
    "--steps", "stop after K steps from the uniform vector", Takes.COUNT, "steps", "K"
)


def surfer(
    walk: Model, alpha: Any, personalization: Any, dangling: Any
) -> tuple[Chain, Any, Array]:
    """The chain, with empty rows wherever mass follows the restart; the damping; the restart."""
    walk.require_steps("PageRank")
    damping = walk.chance(alpha, "damping", "the chance of following an edge")
    restart = np.ones(walk.size, dtype=np.int64)
    if personalization is not None:
        restart = walk.names.shares(personalization, "restart", lenient=True)
    rule = walk.conventions.dangling if dangling is None else dangling
    if isinstance(rule, str) and rule in DANGLING:
        walk.mind_dangling(rule)
        return walk.under(rule), damping, restart
    landing = None if rule is None else walk.names.shares(rule, "dangling", lenient=True)
    if landing is None or not len(walk.dangling):
        return walk.bare, damping, restart
    return walk.bare.with_jumps(walk.dangling, landing), damping, restart


def _steps(
    walk: Model,
    alpha: Any = 0.85,
    personalization: Any = None,
    dangling: Any = None,
    steps: Any = None,
) -> Any:
    chain, damping, restart = surfer(walk, alpha, personalization, dangling)
    return chain.restarting(damping, restart)


@quantity(
    Gives.VECTOR,
    "PageRank",
    heading="pagerank",
    command=PAGERANK,
    flags=(DAMPING, RESTART, ITERATIONS),
    sums_to_one=True,
    positional=("weight", "dangling"),
    iterated=_steps,
)
def pagerank(
    walk: Model,
    numbers: Numbers,
    alpha: Any = 0.85,
    personalization: Any = None,
    *,
    dangling: Any = None,
    steps: int | None = None,
) -> Draft:
    """The x with x = α·xP + (1 − α)·v, under networkx's argument names and meanings.

    `alpha` is exact, from 0 to 1; at 1 the result is the limit from below. `personalization` maps
    nodes to the weights of the restart v, which is uniform by default. Mass at a node with no way
    out follows `dangling`, a mapping of the same kind or one of `Walk`'s rules; by default it
    follows the restart. igraph's `pagerank` agrees, but counts an undirected loop twice.

    With `steps`, it is that iterate from the uniform vector, as in LDBC Graphalytics and Spark.

    >>> print(gw.pagerank(nx.DiGraph(["ab", "ac"]))["a"])
    20/77
    """
    chain, damping, restart = surfer(walk, alpha, personalization, dangling)
    if steps is not None:
        weights = chain.restarting(damping, restart)
        uniform = (np.arange(weights.n) < walk.size).astype(np.int64)
        x = numbers.stepped(weights, walk.size, uniform, whole_number("steps", steps, 0))
        return Draft(x[: walk.size], walk.nodes)
    if damping == 0:
        return Draft(numbers.of(restart).normalized(), walk.nodes)
    if damping == 1:
        chain = chain if chain.degrees.all() else chain.with_jumps(walk.dangling, restart)
        return Draft(long_run(chain, numbers, restart)[: walk.size], walk.nodes)
    # Count the visits between two restarts, and scale them to sum to 1.
    start = chain.padded(restart)
    system, totals = chain.discounted(damping, chain.reached_from(start != 0))
    return Draft(numbers.visits(system, start, totals)[: walk.size].normalized(), walk.nodes)
