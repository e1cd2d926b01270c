"""A survey's file of JSON lines, which grows as it runs and can be continued after a kill."""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from graphwalk.base.errors import InputError, shown
from graphwalk.surveying.entries import Entry
from graphwalk.writing.json_output import SCHEMA, json_pieces
from graphwalk.writing.replacing import reporting

_ASIDE = ("graph", "schema", "options", "error", "notes")


def as_line(options: dict[str, Any], record: dict[str, Any]) -> str:
    """`options` bear on the values, and are kept so that a resumed run cannot mix two kinds."""
    whole = record | {"schema": SCHEMA} | ({"options": options} if options else {})
    return "".join(json_pieces(whole, None)) + "\n"


@contextmanager
def journal(
    path: str, resume: bool, entries: Iterator[Entry], compute: list[str], options: dict[str, Any]
) -> Iterator[IO[bytes]]:
    """A stream to append lines to. On resuming, `entries` is advanced past those already done.

    A new survey over an earlier file grows in FILE.partial, and replaces FILE only when complete.
    """
    target = Path(path)
    with reporting(path):
        if target.exists() and not target.is_file():
            with open(target, "wb") as stream:
                yield stream
            return
        target = target.resolve()
        draft = target.with_name(target.name + ".partial")
        aside = draft.exists() if resume else target.exists() and target.stat().st_size > 0
        if not resume and draft.exists():
            raise InputError(
                "an unfinished survey is here; continue it with --resume, or delete it",
                file=str(draft),
            )
        with open(draft if aside else target, "ab+") as stream:
            stream.seek(0)
            stream.truncate(_finished_length(stream, entries, compute, options))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        if aside:
            os.replace(draft, target)


def _finished_length(
    stream: IO[bytes], entries: Iterator[Entry], compute: list[str], options: dict[str, Any]
) -> int:
    """The bytes in whole lines, each checked against the input. A kill may have cut the last."""
    length = 0
    for number, line in enumerate(stream, 1):
        start = b'{"graph": "'
        if not line.endswith(b"\n") and (line.startswith(start) or start.startswith(line)):
            break
        try:
            record = json.loads(line)
            done = record["graph"], record["schema"]
        except (ValueError, KeyError, TypeError, RecursionError):
            fault = "this is not a line of a survey"
        else:
            entry = next(entries, None)
            if entry is None or done != (entry.name, SCHEMA):
                now = f"has {shown(entry.name)}" if entry else "has ended"
                fault = f"this line is for {shown(done[0])}, where the input {now}"
            elif record.keys() - _ASIDE != set(compute) or record.get("options", {}) != options:
                fault = "this line was computed with other quantities or options"
            else:
                length += len(line)
                continue
        raise InputError(
            f"{fault}; resume with the same input and options, or write to another file",
            number,
            stream.name,
        )
    return length
