"""The distribution after a given number of steps, or at a given time."""

from typing import Any

from graphwalk.base.errors import whole_number
from graphwalk.base.notes import worded
from graphwalk.declaring import START, Command, Draft, Flag, Gives, Model, Numbers, Takes, quantity

STEP = Command(
    "step", "the distribution after N steps, or at a time", "chain.csv --steps 10 --start X"
)
STEPS = Flag("--steps", "how many", Takes.COUNT, "steps", "N", required=True)
TIME = Flag("--time", "with rates, at this time", Takes.TIME, "time", "T", required=True)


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
    walk.require_steps("a number of steps", worded("--time T", "time_distribution"))
    steps, shares = whole_number("steps", steps, 0), walk.names.shares(start, "start")
    chain = walk.chain()
    x = numbers.stepped(chain.weights, walk.size, chain.padded(shares), steps)
    return Draft(x[: walk.size], walk.nodes)


@quantity(
    Gives.VECTOR,
    "distribution at a time",
    heading="probability",
    command=STEP,
    when=TIME,
    flags=(TIME, START),
    sums_to_one=True,
    symbols="never",
    irrational=True,
)
def time_distribution(walk: Model, numbers: Numbers, time: Any, start: Any) -> Draft:
    """start·e^(Qt) for a chain of rates. It is irrational, so comes as digits: 15, unless asked.

    Every entry has all its digits, however small it is.

    >>> print(gw.time_distribution([[0, 1], [0, 0]], 1, 0, rates=True, dangling="stay")[0])
    0.367879441171442
    """
    time, shares = walk.time(time), walk.names.shares(start, "start")
    chain = walk.chain().without_hub()
    moves = chain.weights.without_loops()
    if chain.absorbing[shares != 0].all():
        time = 0  # nothing ever moves, and so the answer is exact
    x = numbers.evolved(
        moves, chain.holding, numbers.of(shares).normalized(), time, forward=True, summed=False
    )
    return Draft(x, walk.nodes)
