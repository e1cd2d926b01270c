"""The commands and their flags. Nothing heavy is imported here, so that `--help` is instant."""

import argparse
import re
from typing import Any, NoReturn

from graphwalk import __version__
from graphwalk.base import choices
from graphwalk.base.text import printable

TABLE_FORMATS = ("table", "tsv", "csv", "json", "latex")
PROSE_FORMATS = ("table", "text", "markdown", "latex", "json")

_EXAMPLES = """\
examples:
  graphwalk stationary edges.txt --largest-component --top 10
  graphwalk pagerank edges.csv --digits 15 -o ranks.csv
  graphwalk check edges.csv ranks.csv --of pagerank

`graphwalk COMMAND --help` lists a command's options.
exit status: 0 for an answer, 1 for a failed check, 2 for input or a question that is refused."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break when a later flag shares its start.
        super().__init__(allow_abbrev=False, **settings)
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {printable(message)}; see `{self.prog} --help`\n")


def _whole(least: int) -> Any:
    def whole_number(text: str) -> int:
        match = re.fullmatch(r"([0-9]{1,600})(?:[eE]([0-9]{1,3}))?", text)
        if not match or int(match[1]) < least:
            raise argparse.ArgumentTypeError(
                f"{text[:40]!r} is not a whole number, {least} or more"
            )
        return int(match[1]) * 10 ** int(match[2] or 0)

    return whole_number


def _memory(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]+)?) ?(?:([kmgt])(i?))?b?", text.lower())
    if not match:
        raise argparse.ArgumentTypeError(f"{text[:40]!r} is not a size such as 500MB or 8G")
    return int(float(match[1]) * (1024 if match[3] else 1000) ** " kmgt".index(match[2] or " "))


def _input_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file")
    add = group.add_argument
    add("--input-format", choices=choices.INPUT_FORMATS, metavar="FORMAT",
        help=f"override detection: {', '.join(choices.INPUT_FORMATS)}")  # fmt: skip
    add(
        "--columns", metavar="SOURCE,TARGET", help="the ends of each edge, by name or number from 1"
    )
    weights = group.add_mutually_exclusive_group().add_argument
    weights("--weight", metavar="NAME", help="the column (name or number) or attribute of weights")
    weights("--unweighted", action="store_true", help="each line weighs 1")
    add(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the first row names columns",
    )
    add("--delimiter", metavar="CHARACTER", help="one character, or space, tab, comma or semicolon")
    add("--decimal", choices=choices.DECIMAL_MARKS, help="the decimal mark, if 1,234 is ambiguous")
    add("--encoding", metavar="NAME", help="of a file that is not UTF-8 or UTF-16, such as cp1251")
    add("--sheet", metavar="NAME", help="of a workbook, by name or number from 1")
    add("--symbolic", action="store_true", help="weights may be expressions, such as 1-p or k1*k2")

    group = parser.add_argument_group("the walk")
    add, direction = group.add_argument, group.add_mutually_exclusive_group().add_argument
    direction("--undirected", dest="directed", action="store_false", default=None,
              help="each edge runs both ways")  # fmt: skip
    direction(
        "--directed", action="store_true", default=None, help="each edge runs as it is written"
    )
    add("--largest-component", action="store_true", help="keep the largest strongly connected part")
    add("--dangling", choices=choices.DANGLING,
        help="at a node with no way out (default: stay; PageRank restarts)")  # fmt: skip
    add("--loops", choices=choices.LOOPS, default="once", help="how an undirected loop counts")
    add("--simple", action="store_true", help="each distinct pair weighs 1")
    add("--rates", action="store_true", default=None, help="weights are rates in continuous time")
    add("--transpose", action="store_true", help="columns are the sources; reverses every edge")
    add("--normalize", action="store_true", help="divide each row of weights by its sum")


def _output_flags(parser: argparse.ArgumentParser, formats: tuple[str, ...], extras: str) -> None:
    add = parser.add_argument_group("output").add_argument
    add("--format", choices=formats, help="by default a table on a terminal, and TSV in a pipe"
        if "tsv" in formats else None)  # fmt: skip
    add("-o", "--output", metavar="FILE", help="write to FILE, in the format of its suffix")
    if "top" in extras:
        add("--top", type=_whole(1), metavar="K", help="keep the K largest entries of each vector")
    if "digits" in extras:
        add("--digits", type=_whole(1), metavar="N", help="N correctly rounded significant digits")
    if "plot" in extras:
        add("--plot", metavar="FILE", help="draw the result, as .svg, .png or .pdf")
    add("-q", "--quiet", action="store_true", help="no notes or progress on standard error")

    group = parser.add_argument_group("long jobs")
    add, workers = group.add_argument, group.add_mutually_exclusive_group().add_argument
    add(
        "--method",
        choices=choices.METHODS,
        default="auto",
        help="every method gives the same answer",
    )
    add("--max-memory", type=_memory, metavar="SIZE", help="refuse work past this, such as 8G")
    workers("--jobs", type=_whole(1), metavar="N", help="share independent parts among N processes")
    workers("--scheduler", metavar="ADDRESS", help="share them over this Dask cluster")


def build_parser(wanted: str | None = None) -> argparse.ArgumentParser:
    """The whole parser, or one in which only the `wanted` command has its flags."""
    parser = _Parser(
        prog="graphwalk",
        description="Exact, proved answers about random walks on graphs and Markov chains.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"graphwalk {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, (summary, own_flags, formats, extras) in _COMMANDS.items():
        usage = f"graphwalk {name} {_OPERANDS.get(name, 'FILE')} [options]"
        description = summary[0].upper() + summary[1:] + "."
        command = commands.add_parser(name, help=summary, description=description, usage=usage,
                                      prog=f"graphwalk {name}")  # fmt: skip
        command.set_defaults(top=None, digits=None, plot=None, formats=formats)
        if wanted not in (None, name):
            continue
        if name not in ("formula", "survey"):
            command.add_argument(
                "file", metavar="FILE", help="a graph or matrix; - is standard input"
            )
        own_flags(command)
        if name != "formula":
            _input_flags(command)
        _output_flags(command, formats, extras)
    return parser


def _start(parser: Any, required: bool, text: str) -> None:
    parser.add_argument("--start", action="append", required=required, metavar="X[=WEIGHT]",
                        help=f"{text}; repeats")  # fmt: skip


def _stationary(parser: argparse.ArgumentParser) -> None:
    one = parser.add_mutually_exclusive_group()
    _start(one, False, "the long-run share of time from this start")
    one.add_argument(
        "--perturb", action="store_true", help="the limit as rare uniform jumps vanish"
    )
    one.add_argument(
        "--limit", metavar="NAME", help="with --symbolic, the limit as NAME falls to 0"
    )


def _minors(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--node", action="append", metavar="X", help="only this node; repeats")


def _pagerank(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--damping", metavar="ALPHA", help="the chance of following an edge (default: 0.85)")
    add("--restart", action="append", metavar="X[=WEIGHT]",
        help="where to restart; repeats (default: anywhere)")  # fmt: skip


def _hitting(parser: argparse.ArgumentParser) -> None:
    goal = parser.add_mutually_exclusive_group(required=True).add_argument
    goal("--to", action="append", metavar="X", help="a target; repeats")
    goal("--return", dest="returning", action="store_true", help="each node's return time instead")
    kind = parser.add_mutually_exclusive_group().add_argument
    kind("--probability", action="store_true", help="the chance of ever reaching a target")
    kind("--variance", action="store_true", help="the variance of the time")
    parser.add_argument("--avoid", action="append", metavar="Y",
                        help="the chance of reaching a target before any Y; repeats")  # fmt: skip


def _commute(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--between", nargs=2, required=True, metavar=("X", "Y"), help="two nodes")


def _resistance(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--between", nargs=2, metavar=("X", "Y"), help="two nodes")
    add("--total", action="store_true", help="the sum over all pairs: the Kirchhoff index")


def _trees(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--root", metavar="X", help="the node that directed trees point toward")


def _step(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--steps", type=_whole(0), required=True, metavar="N", help="how many")
    _start(parser, True, "where the walk begins")


def _sensitivity(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--edge", nargs=2, required=True, metavar=("X", "Y"), help="from X to Y")


def _matrix(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--kind", choices=choices.MATRIX_KINDS, required=True, metavar="KIND",
                        help=", ".join(choices.MATRIX_KINDS))  # fmt: skip


def _check(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("values", metavar="VALUES", help="a table of node and value, a bare column, JSON or .npy")
    add("--of", choices=choices.CHECKED, help="what the values claim to be (default: stationary)")
    add("--rtol", default="1e-9", metavar="R", help="relative tolerance (default: 1e-9)")
    add("--atol", default="0", metavar="A", help="absolute tolerance (default: 0)")
    _pagerank(parser)
    add("--to", action="append", metavar="X", help="a target, for --of hitting; repeats")


def _formula(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("states", type=_whole(1), metavar="N", help="the number of states, up to 8")


def _survey(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files",
        nargs="+",
        metavar="FILE",
        help="graph files, or graph6 streams; - is standard input",
    )
    add("--compute", required=True, metavar="NAME,...", help=", ".join(choices.SURVEYED))
    add("--resume", action="store_true", help="continue the survey in the file of -o")


def _no_flags(parser: argparse.ArgumentParser) -> None:
    """For a command that has only the common ones."""


_OPERANDS = {"check": "FILE VALUES", "formula": "N", "survey": "FILE... --compute NAME,..."}
_OPERANDS |= {
    "hitting": "FILE --to X",
    "commute": "FILE --between X Y",
    "matrix": "FILE --kind KIND",
}
_OPERANDS |= {"resistance": "FILE (--between X Y | --total)", "step": "FILE --steps N --start X"}
_OPERANDS |= {"sensitivity": "FILE --edge X Y"}
_VECTOR = TABLE_FORMATS, "top digits plot"
_NUMBER = TABLE_FORMATS, "digits"
_COMMANDS: dict[str, Any] = {
    "stationary": ("the equilibrium of each closed class", _stationary, *_VECTOR),
    "minors": ("degrees, principal minors of D - A, and their products", _minors, *_VECTOR),
    "info": (
        "classes, periods, reversibility and the answer's size",
        _no_flags,
        TABLE_FORMATS,
        "plot",
    ),
    "pagerank": ("PageRank, with exact damping", _pagerank, *_VECTOR),
    "hitting": ("expected steps to reach a set, or the chance of it", _hitting, *_VECTOR),
    "absorption": ("which closed class the walk ends in, and how soon", _no_flags, *_VECTOR),
    "commute": ("expected steps from one node to another and back", _commute, *_NUMBER),
    "resistance": ("effective resistance, or the Kirchhoff index", _resistance, *_NUMBER),
    "kemeny": ("Kemeny's constant", _no_flags, *_NUMBER),
    "trees": ("the total weight of spanning trees", _trees, *_NUMBER),
    "step": ("the distribution after N steps", _step, *_VECTOR),
    "sensitivity": ("the derivative of the equilibrium by one weight", _sensitivity, *_VECTOR),
    "matrix": (
        "the transition, fundamental, passage or another matrix",
        _matrix,
        TABLE_FORMATS,
        "top digits",
    ),
    "check": (
        "an exact verdict on numbers from another tool",
        _check,
        TABLE_FORMATS,
        "digits plot",
    ),
    "formula": ("the general formula for N states", _formula, (*PROSE_FORMATS, "tsv", "csv"), ""),
    "explain": ("the worked solution of a small chain", _no_flags, PROSE_FORMATS, "plot"),
    "survey": ("quantities of many graphs, one JSON line each", _survey, ("json",), "digits"),
}
