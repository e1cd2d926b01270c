"""Equilibria: the distributions that a step of the walk leaves unchanged."""

from typing import Any

from graphwalk.base.errors import UndefinedQuantity, counted, listed, shown
from graphwalk.base.notes import note, option, worded
from graphwalk.declaring import (
    Array,
    Chain,
    Command,
    Draft,
    Gives,
    Model,
    Numbers,
    Sheet,
    Values,
    np,
    quantity,
)

STATIONARY = Command(
    "stationary", "the equilibrium of each closed class", "edges.txt --largest-component --top 10"
)

_SINGLES_LISTED = 5  # one-node classes that a terminal shows one by one


def in_each_class(chain: Chain, numbers: Numbers, among: Array | None = None) -> Values:
    """At each state, its share of its own closed class's equilibrium; 0 if it is transient.

    Classes outside the mask `among` are not solved, and get 0.
    """
    classes = [c for c in chain.closed_classes() if among is None or among[c.states[0]]]
    parts = numbers.equilibria(classes)
    if len(parts) == 1 and parts[0].size == chain.states:
        return parts[0]
    singles = chain.absorbing.nonzero()[0]
    states = np.concatenate([*(closed.states for closed in classes), singles])
    return numbers.joined([*parts, numbers.of(np.ones_like(singles))]).placed(states, chain.states)


def _mix(walk: Model, numbers: Numbers, claimed: Array) -> Draft:
    """The equilibrium that divides the mass among the closed classes as the claim does."""
    chain = walk.chain()
    classes, pi = chain.classes, in_each_class(chain, numbers)
    if classes.closed.sum() > 1:
        masses = np.zeros(len(classes.closed), dtype=object)
        np.add.at(masses, classes.label[: walk.size], claimed)
        masses = abs(masses) * classes.closed
        masses = masses if masses.any() else classes.closed.astype(int)
        pi = pi * masses[classes.label] / masses.sum()
    return Draft(pi[: walk.size], walk.nodes)


def _steps(walk: Model) -> Any:
    walk.require_steps("the power method")
    return walk.chain().weights


_EQUILIBRIUM: dict[str, Any] = {
    "heading": "probability",
    "guard": "require_same_equilibria",
    "sums_to_one": True,
    "positional": ("weight", "method"),
    "nearest": _mix,
    "iterated": _steps,
}


@quantity(Gives.VECTOR, "stationary distribution", surveyed={"stationary": None}, **_EQUILIBRIUM)
def stationary_distribution(walk: Model, numbers: Numbers) -> Draft:
    """The distribution π with πP = π; with rates, the one with πL = 0.

    π_i = d_i·M_ii / Σ_j d_j·M_jj, where M_ii are the principal minors of L = D − A. The chain may
    be periodic, and transient nodes get 0. Several closed classes raise `MultipleEquilibria`.

    >>> print(gw.stationary_distribution(nx.DiGraph(["ab", "bc", "ca", "ba"]))["a"])
    2/5
    """
    walk.require_one_equilibrium()
    return Draft(in_each_class(walk.chain(), numbers)[: walk.size], walk.nodes)


def _by_class(walk: Model, vectors: list[Any]) -> Sheet:
    chain = walk.completed
    transient = walk.labels((~chain.classes.recurrent).nonzero()[0])
    groups = [(str(k), vector) for k, vector in enumerate(vectors, 1)]
    fields = {"equilibria": vectors, "transient": transient}
    whole = Sheet(fields, groups=groups, grouped_by="class" if len(vectors) > 1 else None)

    # A terminal is told of the nodes with nothing to show, in a line each.
    singles, remarks = chain.absorbing.nonzero()[0], []
    if len(singles) > _SINGLES_LISTED:
        alone = set(chain.classes.number[singles].tolist())
        groups = [group for k, group in enumerate(groups) if k not in alone]
        count, nodes = f"{len(singles):,} closed classes", listed(walk.labels(singles))
        remarks.append(f"{count} are one node each, with probability 1: {nodes}")
    if transient:
        count = counted(len(transient), "transient node")
        remarks.append(f"{count}, with probability 0: {listed(transient)}")
    brief = whole._replace(groups=groups, remarks=remarks)
    return whole._replace(zeros=transient, brief=brief, drawn=vectors)


@quantity(
    Gives.PARTS, "stationary distribution", command=STATIONARY, layout=_by_class, **_EQUILIBRIUM
)
def equilibria(walk: Model, numbers: Numbers) -> list[Draft]:
    """One equilibrium for each closed class, over that class alone. Every other is a mix of these.

    Classes come in the order of their first nodes. `digits` and `top` apply to each vector.

    >>> gw.equilibria([[1, 2, 0], [3, 1, 0], [0, 0, 1]])
    [Vector({0: 9/17, 1: 8/17}), Vector({2: 1})]
    """
    chain = walk.chain()
    if (count := int(chain.classes.closed.sum())) > 1:
        others = [option("largest_component")] + [option("dangling", "jump")] * bool(
            len(walk.dangling)
        )
        others += [option("undirected")] * walk.directed
        note(
            f"there are {count:,} closed classes, each with its own equilibrium; for a single "
            f"answer try {', '.join(others)} or {worded('--start X', 'limiting_distribution')}"
        )
    solved, one = iter(numbers.equilibria(chain.closed_classes())), numbers.of(np.ones(1, int))
    return [
        Draft(one if len(states) == 1 else next(solved)[states < walk.size], walk.labels(states))
        for states in chain.classes.closed_members()
    ]


@quantity(Gives.NUMBER, "ratio of stationary probabilities", heading="ratio")
def stationary_ratio(walk: Model, numbers: Numbers, u: Any, v: Any) -> Draft:
    """π_u / π_v = d_u·M_uu / (d_v·M_vv).

    >>> print(gw.stationary_ratio([[7, 3], [1, 9]], 0, 1))
    1/3
    """
    i, j = walk.names.index(u), walk.names.index(v)
    walk.require_one_equilibrium()
    if not walk.chain().classes.recurrent[j]:
        raise UndefinedQuantity(
            f"{shown(v)} is transient, so its stationary probability is 0 and cannot divide; "
            "choose a node of the closed class"
        )
    pi = in_each_class(walk.chain(), numbers)
    return Draft(pi[i] / pi[j])
