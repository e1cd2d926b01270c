"""The steps of a small chain's solution, as data for a worked solution."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from graphwalk.arithmetic.expression import Expression
from graphwalk.base import limits
from graphwalk.base.errors import ProofFailed, TooLarge, UndefinedQuantity
from graphwalk.base.notes import option, worded
from graphwalk.model.symbolic_chain import SymbolicChain
from graphwalk.model.walk import Walk
from graphwalk.quantities.symbolic import chain_of, principal_minors

TREES_UP_TO = 4  # nodes, which have at most 16 trees for each root
_TERMS_SHOWN = 1_000


@dataclass(frozen=True)
class Tree:
    edges: list[tuple[int, int]]
    weight: Expression


@dataclass(frozen=True)
class Derivation:
    """Either `distribution` is set, or the minors vanish and `parts` solves each closed class."""

    nodes: Sequence[Hashable]
    rates: bool
    adjacency: list[list[Expression]]
    degrees: list[Expression]
    laplacian: list[list[Expression]]
    minors: list[Expression]
    trees: list[list[Tree]] | None
    weights: list[Expression]
    total: Expression
    transient: list[int]
    distribution: list[Expression] | None
    parts: list["Derivation"]


def derive(walk: Walk) -> Derivation:
    if (n := len(walk)) > limits.EXPLAINED_NODES:
        raise TooLarge(
            f"a worked solution of {n:,} nodes would show {n:,} determinants of {(n - 1) ** 2:,} "
            f"entries each, and the limit is {limits.EXPLAINED_NODES} nodes; "
            f"{worded('`minors` gives', 'minors(G) gives')} the numbers alone, and "
            f"{option('largest_component')} a smaller graph"
        )
    return _derive(chain_of(walk))


def _derive(chain: SymbolicChain) -> Derivation:
    states, zero, classes = range(len(chain.rows)), chain.constant(0), chain.classes
    a = [[row.get(j, zero) for j in states] for row in chain.rows]
    laplacian = [[(chain.degrees[i] if i == j else zero) - a[i][j] for j in states] for i in states]
    minors = principal_minors(chain)
    if (terms := sum(len(minor.numerator) for minor in minors)) > _TERMS_SHOWN:
        raise TooLarge(
            f"the minors have {terms:,} terms, and a worked solution shows at most "
            f"{_TERMS_SHOWN:,}; give some of the names numbers"
        )
    weights = chain.weights_from(minors)
    total = sum(weights, zero)
    closed = [states.tolist() for states in classes.closed_members()]
    if len(closed) == 1 and not total:
        raise UndefinedQuantity("the weights cannot all be positive together; correct them")
    trees = None
    if len(states) <= TREES_UP_TO:
        trees = [list(_trees_toward(chain, root)) for root in states]
        if [sum((tree.weight for tree in rooted), zero) for rooted in trees] != minors:
            raise ProofFailed
    return Derivation(
        chain.nodes,
        chain.rates,
        a,
        chain.degrees,
        laplacian,
        minors,
        trees,
        weights,
        total,
        transient=(~classes.recurrent).nonzero()[0].tolist(),
        distribution=[weight / total for weight in weights] if len(closed) == 1 else None,
        parts=[_derive(chain.among(members)) for members in closed] if len(closed) > 1 else [],
    )


def _trees_toward(chain: SymbolicChain, root: int) -> Iterator[Tree]:
    """Choose one edge out of every other node; it is a tree if all then lead to the root."""
    others = [i for i in range(len(chain.rows)) if i != root]
    for heads in product(*(sorted(chain.rows[i].keys() - {i}) for i in others)):
        after, ends = {root: root, **dict(zip(others, heads))}, others
        for _ in others:
            ends = [after[end] for end in ends]
        if all(end == root for end in ends):
            edges = list(zip(others, heads))
            yield Tree(edges, prod((chain.rows[i][j] for i, j in edges), start=chain.constant(1)))
