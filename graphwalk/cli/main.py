"""The entry point: parse, run, and turn every way of ending into an exit status."""

import io
import os
import signal
import sys
from collections.abc import Sequence

from graphwalk.base.errors import GraphwalkError
from graphwalk.base.text import printable
from graphwalk.cli.parser import build_parser
from graphwalk.cli.signals import handling


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    parser = build_parser(*arguments)
    args = parser.parse_args(arguments)
    if args.command is None:
        parser.print_help(sys.stderr)
        return 2
    try:
        # FLINT does not return to Python to hear of Ctrl-C, so let the system end the process.
        with handling(signal.SIG_DFL, signal.SIGINT):
            from graphwalk.cli.run import run

            return run(args)
    except GraphwalkError as error:
        return _refuse(str(error))
    except MemoryError:
        return _refuse("the machine ran out of memory; try --digits N, or a smaller graph")
    except BrokenPipeError:
        _drop_output()
        return 0
    except KeyboardInterrupt:
        return 128 + signal.SIGINT


def _refuse(message: str) -> int:
    print(f"graphwalk: error: {printable(message)}", file=sys.stderr)
    try:
        sys.stdout.flush()
    except OSError:
        _drop_output()
    return 2


def _drop_output() -> None:
    """Or Python would try to flush it again on the way out, and complain."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
