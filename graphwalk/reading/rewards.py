"""Files of rewards: a table of labels and values, or PRISM's `.srew` and `.trew`."""

import re
from collections.abc import Collection, Hashable
from typing import Any, NamedTuple

from graphwalk.base.errors import InputError, shown
from graphwalk.inputs.headings import key
from graphwalk.reading.beside import contents, is_heading, rows_in
from graphwalk.reading.decoding.source import name_of, suffix_of
from graphwalk.reading.options import declared_count, require_count
from graphwalk.reading.tables.number_styles import in_plain_style, looks_numeric
from graphwalk.reading.tables.value_columns import label_and_value


class Reward(NamedTuple):
    """`ends` is one label, or two for an edge."""

    ends: tuple[Hashable, ...]
    value: Any
    line: int | None = None


def read_rewards(source: Any, labels: Collection[Any], size: int) -> list[Reward]:
    """For a graph of `size` nodes, which answer to these labels."""
    with contents(source) as data:
        rows, suffix = rows_in(data, labels), suffix_of(name_of(source))
        cells, lines = rows.cells, rows.lines
        if not cells:
            raise InputError("there are no rewards here; write `node value` on each line")
        stated = re.search(r"(State|Transition) rewards", " ".join(t for _, t in rows.preamble))
        columns = [0, 1]
        if stated or suffix in (".srew", ".trew"):
            columns = (
                [0, 1, 2]
                if (stated[1] == "Transition" if stated else suffix == ".trew")
                else columns
            )
            _require_counts(cells, lines[0], size)
            cells, lines = cells[1:], lines[1:]
        else:
            names = cells[0] if _is_header(cells[0], labels) else []
            cells, lines = cells[bool(names) :], lines[bool(names) :]
            if cells and len(cells[0]) > 2 and all(len(row) == len(cells[0]) for row in cells):
                columns = _columns(names, cells, labels)
        for row, line in zip(cells, lines):
            if len(row) != max(len(cells[0]), len(columns)) or (
                len(row) > len(columns) and columns == [0, 1, 2]
            ):
                raise InputError(
                    f"expected a {'node' if len(columns) == 2 else 'pair of nodes'} and a value, "
                    f"and found {shown(' '.join(row))}; correct it",
                    line,
                )
        texts = in_plain_style([row[columns[-1]] for row in cells], lines, None, rows.delimiter)
        return [
            Reward(tuple(row[k] for k in columns[:-1]), text, line)
            for row, text, line in zip(cells, texts, lines)
        ]


def _is_header(row: list[str], labels: Collection[Any]) -> bool:
    return is_heading(row, labels) or (row[0] not in labels and not any(map(looks_numeric, row)))


def _columns(names: list[str], cells: list[list[str]], labels: Collection[Any]) -> list[int]:
    """Of the nodes and then of the values."""
    called = [k for k, name in enumerate(names) if key(name) in ("reward", "cost", "utility")]
    label, value = label_and_value(
        names, cells, labels, str(called[0] + 1) if len(called) == 1 else None
    )
    if (
        sum(all(row[k] in labels for row in cells) for k in (0, 1)) == 2
        and label in (0, 1)
        and value == 2
        and (not names or names[0])
    ):
        raise InputError(
            "this looks like rewards on edges; make them a column of the graph's file, or a .trew "
            "file"
        )
    return [label or 0, value]


def _require_counts(cells: list[list[str]], line: int, size: int) -> None:
    if len(cells[0]) != 2:
        raise InputError("expected `STATES REWARDS`; export the rewards of a DTMC or CTMC", line)
    if (states := declared_count(cells[0][0], "states", line)) != size:
        raise InputError(
            f"these rewards are for a model of {states:,} states, and this one has {size:,}; give "
            f"its own",
            line,
        )
    require_count(declared_count(cells[0][1], "rewards", line), len(cells) - 1, "rewards", line)
