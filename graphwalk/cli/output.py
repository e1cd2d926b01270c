"""Where an answer goes, and in which format."""

import os
import signal
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from graphwalk.base.errors import InputError
from graphwalk.cli.answer import Answer
from graphwalk.cli.signals import handling
from graphwalk.writing import formats, prose
from graphwalk.writing.json_output import json_pieces
from graphwalk.writing.replacing import replacing, reporting, require_writable

_BY_SUFFIX = {
    ".tsv": "tsv",
    ".csv": "csv",
    ".json": "json",
    ".jsonl": "json",
    ".tex": "latex",
    ".md": "markdown",
}
_NOT_WRITTEN = (
    ".xlsx",
    ".xls",
    ".npy",
    ".gz",
    ".bz2",
    ".xz",
    ".zip",
    ".png",
    ".svg",
    ".pdf",
    ".html",
)


def prepare(args: Namespace, inputs: list[str]) -> None:
    """Settle the format, and refuse a bad destination before any work is done."""
    args.output = None if args.output == "-" else args.output
    if not args.output and sys.stdout is None:
        raise InputError("standard output is closed; open it, or write to a file with -o FILE")
    for path in filter(None, (args.output, args.plot)):
        require_writable(path)
        if os.path.isfile(path) and any(
            os.path.exists(i) and os.path.samefile(i, path) for i in inputs
        ):
            raise InputError("this is the input, which would be lost; write elsewhere", file=path)
    if args.output and not args.format:
        suffix = Path(args.output).suffix.lower()
        args.format = _BY_SUFFIX.get(suffix)
        if suffix in _NOT_WRITTEN or args.format not in (None, *args.formats):
            raise InputError(
                f"`{args.command}` writes no {suffix} files; "
                f"its formats are {', '.join(args.formats)}",
                file=args.output,
            )


def goes_to_a_file(args: Namespace) -> bool:
    return bool(args.output) or (sys.stdout.seekable() and not sys.stdout.isatty())


def pieces_of(answer: Answer, head: dict[str, Any], args: Namespace) -> Iterable[str]:
    on_terminal = not args.output and sys.stdout.isatty()
    is_prose = answer.prose is not None or answer.text is not None
    format = args.format or ("table" if on_terminal or is_prose else "tsv")
    if format == "json":
        return chain(json_pieces(head | answer.fields), "\n")
    if format in ("table", "text") and answer.text is not None:
        return [answer.text, "\n"]
    shortened = format in ("table", "text") and on_terminal and answer.on_terminal
    if answer.prose and format not in ("tsv", "csv") and not shortened:
        return prose.RENDERERS["text" if format == "table" else format](answer.prose())
    assert answer.table
    if format not in ("table", "text"):
        return formats.WHOLE[format](answer.table)
    if not on_terminal:
        return formats.as_text(answer.table, None)
    return formats.as_text(
        answer.on_terminal or answer.table, max(args.top or args.bottom or 0, formats.TERMINAL_ROWS)
    )


def write(pieces: Iterable[str], path: str | None) -> None:
    if path is None:
        with reporting("standard output"):
            sys.stdout.writelines(pieces)
            sys.stdout.flush()
        return
    # A signal now raises, so that the draft is removed on the way out.
    with (
        handling(signal.default_int_handler, signal.SIGINT, signal.SIGTERM),
        replacing(path) as stream,
    ):
        stream.writelines(_encoded(pieces))


def _encoded(pieces: Iterable[str]) -> Iterator[bytes]:
    return (piece.encode("utf-8", "backslashreplace") for piece in pieces)
