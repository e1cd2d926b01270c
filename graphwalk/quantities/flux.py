"""By which paths, and how often, the walk gets from one set of nodes to another."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from graphwalk.base.errors import InputError, shown
from graphwalk.declaring import (
    TO,
    Array,
    Chain,
    Command,
    Draft,
    Flag,
    Gives,
    Model,
    Numbers,
    Sheet,
    Takes,
    Values,
    np,
    quantity,
)
from graphwalk.quantities.hitting import chances_of, times_to
from graphwalk.quantities.networks import irreducible
from graphwalk.quantities.stationary import in_each_class

FLUX = Command(
    "flux", "the paths and the rate from one set to another", "rates.csv --rates --from A --to B"
)
FROM = Flag("--from", "a source; repeats", Takes.NODES, "sources", "X", required=True)

V = TypeVar("V")


@dataclass(frozen=True, repr=False)
class Flux(Generic[V]):
    """Transition path theory between sources A and targets B.

    forward: the chance q⁺ of reaching B before A. backward: the chance q⁻ of having been in A last.
    matrix: each positive net flux f_ij − f_ji, where f_ij = π_i·q⁻_i·P_ij·q⁺_j.
    total: the sum of f out of A. rate: that over Σπ_i·q⁻_i.
    time: the hitting time of B, averaged over A with the weights π.
    """

    forward: V
    backward: V
    matrix: Any
    total: Any
    rate: Any
    time: Any

    def __repr__(self) -> str:
        return f"Flux(total={shown(self.total)}, rate={shown(self.rate)}, time={shown(self.time)})"


def _by_edge(walk: Model, flux: Flux[Any]) -> Sheet:
    totals = {name: getattr(flux, name) for name in ("total", "rate", "time")}
    return Sheet(vars(flux), edges=("flux", flux.matrix), totals=totals, drawn=flux)


@quantity(
    Gives.PARTS, "reactive flux", command=FLUX, flags=(FROM, TO), layout=_by_edge, main="matrix"
)
def reactive_flux(walk: Model, numbers: Numbers, sources: Any, targets: Any) -> Flux[Draft]:
    """The committors, net flux and rate from the sources to the targets, on an irreducible chain.

    With rates, those stand for P. `time` is deeptime's `msm.mfpt`; its `flux.mfpt` is 1 / `rate`.

    >>> print(gw.reactive_flux(nx.path_graph(3), 0, 2).total)
    1/8
    """
    chain, n = irreducible(walk.chain(quietly=True), "flux").without_hub(), walk.size
    start, goal = walk.targets(sources, "sources")[:n], walk.targets(targets)[:n]
    for both in (start & goal).nonzero()[0][:1]:
        raise InputError(f"{shown(walk.nodes[both])} is both a source and a target; choose one")
    pi, forward = in_each_class(chain, numbers), chances_of(chain, numbers, goal, start)
    scale, since = _since_sources(chain, numbers, pi, start, goal)
    w = chain.weights.without_loops()
    first = w.where(start[w.rows])
    total = (since[first.rows] * first.values * forward[first.cols]).sum()
    spent = since * chain.holding

    # Each pair of neighbours once, with its weight in each direction.
    pairs, pair = np.unique(
        np.minimum(w.rows, w.cols) * n + np.maximum(w.rows, w.cols), return_inverse=True
    )
    leaves, arrives = chain.reached_from_before(start, goal), chain.reaching(goal, goal | start)
    used = leaves[w.rows] & arrives[w.cols]
    flows = (
        since[w.rows[used]]
        * (w.values * np.where(w.rows < w.cols, 1, -1))[used]
        * forward[w.cols[used]]
    )
    net, (u, v) = flows.sum_by(pair[used], len(pairs)), np.divmod(pairs, n)
    # What enters a dead end comes back by the same edge.
    is_end = (np.bincount(np.append(u, v), minlength=n) == 1) & ~start & ~goal
    signs = numbers.signs(net.only(~is_end[u] & ~is_end[v]))
    ends = np.where(signs > 0, (u, v), (v, u))[:, signs != 0]

    backward = (spent * scale / pi).with_ones(~chain.reached_from_before(goal, start))
    time = (pi[start] * times_to(chain, numbers, goal)[0][start]).sum() / pi[start].sum()
    return Flux(
        Draft(forward, walk.nodes),
        Draft(backward, walk.nodes),
        Draft(net[signs != 0] * (signs[signs != 0] * scale), walk.nodes, edges=tuple(ends)),
        Draft(total * scale),
        Draft(total / spent.sum()),
        Draft(time),
    )


def _since_sources(
    chain: Chain, numbers: Numbers, pi: Values, start: Array, goal: Array
) -> tuple[Values, Values]:
    """π·q⁻ / holding, as a scale and a vector: the visits of walks that have left the sources."""
    x, w = pi[start] / chain.holding[start], chain.weights
    scale, x = (x[0], numbers.of(np.ones(1, dtype=int))) if x.size == 1 else (numbers.of(1), x)
    x, first = x.placed(start, w.n), w.where(start[w.rows])
    leaving = (x[first.rows] * first.values).sum_by(first.cols, w.n)
    return scale, x + numbers.visits(
        chain.leaving(~start & ~goal), leaving, np.ones(w.n, dtype=int)
    )
