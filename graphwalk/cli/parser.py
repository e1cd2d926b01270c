"""The commands and their own flags. Nothing heavy is imported here, so `--help` is instant."""

import re
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Callable
from typing import Any, NamedTuple, NoReturn

from graphwalk import __version__
from graphwalk.base import choices
from graphwalk.base.text import printable
from graphwalk.cli import flags

_TABLES = ("table", "tsv", "csv", "json", "latex")
_PROSE = ("table", "text", "markdown", "latex", "json")

_EXAMPLES = """\
examples:
  graphwalk stationary edges.txt --largest-component --top 10
  graphwalk pagerank edges.csv --digits 15 -o ranks.csv
  graphwalk check edges.csv ranks.csv --of pagerank

`graphwalk COMMAND --help` lists a command's options.
exit status: 0 for an answer, 1 for a failed check, 2 for a refusal."""


class Command(NamedTuple):
    summary: str
    add_own_flags: Callable[[ArgumentParser], None] | None = None
    operands: str = "FILE"
    extras: tuple[str, ...] = ("top", "digits", "plot")
    formats: tuple[str, ...] = _TABLES


class _Parser(ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        super().__init__(allow_abbrev=False, **settings)
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {printable(message)}; see `{self.prog} --help`\n")


def build_parser(wanted: str) -> ArgumentParser:
    """A parser that knows every command, and the flags of the `wanted` one."""
    parser = _Parser(
        prog="graphwalk",
        description="Exact, proved answers about random walks on graphs and Markov chains.",
        epilog=_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"graphwalk {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, command in COMMANDS.items():
        own = commands.add_parser(
            name,
            prog=f"graphwalk {name}",
            usage=f"graphwalk {name} {command.operands} [options]",
            help=command.summary,
            description=f"{command.summary[0].upper()}{command.summary[1:]}.",
        )
        if name == wanted:
            _add_flags(own, command)
    return parser


def _add_flags(parser: ArgumentParser, command: Command) -> None:
    parser.set_defaults(top=None, digits=None, plot=None, formats=command.formats)
    if command.operands.split()[0] == "FILE":
        parser.add_argument("file", metavar="FILE", help="a graph or matrix; - is standard input")
    if command.add_own_flags:
        command.add_own_flags(parser)
    if command.operands.startswith("FILE"):
        flags.add_reading(parser)
        flags.add_walking(parser)
    flags.add_output(parser, command.formats, command.extras)
    flags.add_controls(parser)


# fmt: off
def _stationary(parser: ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("--start", action="append", metavar="X[=WEIGHT]",
        help="the long-run share of time from this start; repeats")
    add("--perturb", action="store_true", help="the limit as rare uniform jumps vanish")
    add("--limit", metavar="NAME", help="with --symbolic, the limit as NAME falls to 0")


def _minors(parser: ArgumentParser) -> None:
    parser.add_argument("--node", action="append", metavar="X", help="only this node; repeats")


def _pagerank(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--damping", metavar="ALPHA", help="the chance of following an edge (default: 0.85)")
    add("--restart", action="append", metavar="X[=WEIGHT]",
        help="where to restart; repeats (default: anywhere)")


def _hitting(parser: ArgumentParser) -> None:
    goal = parser.add_mutually_exclusive_group(required=True).add_argument
    goal("--to", action="append", metavar="X", help="a target; repeats")
    goal("--return", dest="returning", action="store_true", help="each node's return time instead")
    kind = parser.add_mutually_exclusive_group().add_argument
    kind("--probability", action="store_true", help="the chance of ever reaching a target")
    kind("--variance", action="store_true", help="the variance of the time")
    parser.add_argument("--avoid", action="append", metavar="Y",
                        help="with --probability, reach a target before any Y; repeats")


def _commute(parser: ArgumentParser) -> None:
    parser.add_argument("--between", nargs=2, required=True, metavar=("X", "Y"), help="two nodes")


def _resistance(parser: ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--between", nargs=2, metavar=("X", "Y"), help="two nodes")
    add("--total", action="store_true", help="the sum over all pairs: the Kirchhoff index")


def _trees(parser: ArgumentParser) -> None:
    parser.add_argument("--root", metavar="X", help="the node that directed trees point toward")


def _step(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--steps", type=flags.whole(0), required=True, metavar="N", help="how many")
    add("--start", action="append", required=True, metavar="X[=WEIGHT]",
        help="where the walk begins; repeats")


def _sensitivity(parser: ArgumentParser) -> None:
    parser.add_argument("--edge", nargs=2, required=True, metavar=("X", "Y"), help="from X to Y")


def _matrix(parser: ArgumentParser) -> None:
    parser.add_argument("--kind", choices=choices.MATRIX_KINDS, required=True, metavar="KIND",
                        help=", ".join(choices.MATRIX_KINDS))


def _check(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("values", metavar="VALUES", help="a table of node and value, a bare column, JSON or .npy")
    add("--of", choices=choices.CHECKED, help="what the values claim to be (default: stationary)")
    add("--rtol", default="1e-9", metavar="R", help="relative tolerance (default: 1e-9)")
    add("--atol", default="0", metavar="A", help="absolute tolerance (default: 0)")
    _pagerank(parser)
    add("--to", action="append", metavar="X", help="a target, for --of hitting; repeats")


def _formula(parser: ArgumentParser) -> None:
    parser.add_argument("states", type=flags.whole(1), metavar="N", help="how many, up to 8")


def _survey(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="graphs or graph6 streams; - is standard input")
    add("--compute", required=True, metavar="NAME,...", help=", ".join(choices.SURVEYED))
    add("--resume", action="store_true", help="continue the survey in the file of -o")


COMMANDS = {
    "stationary": Command("the equilibrium of each closed class", _stationary),
    "minors": Command("degrees, principal minors of D - A, and their products", _minors),
    "info": Command("classes, periods, reversibility and the answer's size", extras=("plot",)),
    "pagerank": Command("PageRank, with exact damping", _pagerank),
    "hitting": Command("expected steps to reach a set, or the chance of it", _hitting,
                       "FILE --to X"),
    "absorption": Command("which closed class the walk ends in, and how soon"),
    "commute": Command("expected steps from one node to another and back", _commute,
                       "FILE --between X Y", ("digits",)),
    "resistance": Command("effective resistance, or the Kirchhoff index", _resistance,
                          "FILE (--between X Y | --total)", ("digits",)),
    "kemeny": Command("Kemeny's constant", extras=("digits",)),
    "trees": Command("the total weight of spanning trees", _trees, extras=("digits",)),
    "step": Command("the distribution after N steps", _step, "FILE --steps N --start X"),
    "sensitivity": Command("the derivative of the equilibrium by one weight", _sensitivity,
                           "FILE --edge X Y"),
    "matrix": Command("the transition, fundamental, passage or another matrix", _matrix,
                      "FILE --kind KIND", ("top", "digits")),
    "check": Command("an exact verdict on numbers from another tool", _check,
                     "FILE VALUES", ("digits", "plot")),
    "formula": Command("the general formula for N states", _formula,
                       "N", (), (*_PROSE, "tsv", "csv")),
    "explain": Command("the worked solution of a small chain", extras=("plot",), formats=_PROSE),
    "survey": Command("quantities of many graphs, one JSON line each", _survey,
                      "FILE... --compute NAME,...", ("digits",), ("json",)),
}
# fmt: on
