"""The flags by which a command gives a quantity its arguments."""

from enum import Enum
from typing import NamedTuple


class Takes(Enum):
    """What follows a flag."""

    NOTHING = "a switch"
    NODE = "one node"
    PAIR = "two nodes, for two arguments"
    NODES = "a node; it repeats"
    SHARES = "a node and perhaps a weight; it repeats"
    COUNT = "a whole number"
    CHANCE = "a number from 0 to 1, or with symbols an expression"
    NAME = "a name in the weights"
    CHOICE = "one of some words"


class Flag(NamedTuple):
    """`arguments` names the parameters of the derivation that it fills, between spaces."""

    name: str
    help: str
    takes: Takes = Takes.NOTHING
    arguments: str = ""
    metavar: str = ""
    required: bool = False
    choices: tuple[str, ...] = ()

    @property
    def usage(self) -> str:
        return f"{self.name} {self.metavar}".strip()


TO = Flag("--to", "a target; repeats", Takes.NODES, "targets", "X", required=True)
START = Flag("--start", "where the walk begins; repeats", Takes.SHARES, "start", "X[=WEIGHT]", True)
