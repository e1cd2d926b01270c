"""The distribution after a given number of steps."""

from typing import Any

from graphwalk.base.errors import whole_number
from graphwalk.declaring import START, Command, Draft, Flag, Gives, Model, Numbers, Takes, quantity

STEP = Command("step", "the distribution after N steps", "chain.csv --steps 10 --start X")
STEPS = Flag("--steps", "how many", Takes.COUNT, "steps", "N", required=True)


@quantity(
    Gives.VECTOR,
    "distribution after the steps",
    heading="probability",
    command=STEP,
    flags=(STEPS, START),
    sums_to_one=True,
)
def step_distribution(walk: Model, numbers: Numbers, steps: int, start: Any) -> Draft:
    """start·P^steps, where `start` is a node, several, or a mapping from nodes to weights.

    `steps` may be huge if the distribution settles or cycles. Otherwise the fractions grow with
    every step, and a result that would be too long is refused. Rates have no steps.

    >>> gw.step_distribution([[1, 3], [1, 0]], 2, 0)
    Vector({0: 13/16, 1: 3/16})
    """
    walk.require_steps("a number of steps")
    steps, shares = whole_number("steps", steps, 0), walk.names.shares(start, "start")
    chain = walk.chain()
    x = numbers.stepped(chain.weights, walk.size, chain.padded(shares), steps)
    return Draft(x[: walk.size], walk.nodes)
