"""Which column of an edge list is which."""

import re
from dataclasses import dataclass
from itertools import product

from graphwalk.base.errors import InputError, listed, shown
from graphwalk.base.notes import note, option
from graphwalk.reading.options import ReadOptions
from graphwalk.reading.tables.header import SOURCE, TARGET, WEIGHT, is_numbered, key

_INDEX = re.compile(r"|unnamed\d*|index|id|edgeid|key|no")
_PARTNERS = [
    *(("source", "target"), ("from", "to"), ("src", "dst"), ("origin", "destination")),
    *(("source", "destination"), ("sender", "receiver"), ("1", "2"), ("start", "end")),
]


@dataclass(frozen=True)
class Layout:
    """Columns by their places from 0."""

    names: list[str] | None
    source: int
    target: int
    weight: int | None
    direction: int | None  # Gephi's Type

    def title(self, column: int) -> str:
        return "".join((self.names or [])[column : column + 1]) or str(column + 1)

    def is_index(self, column: int) -> bool:
        return any(_INDEX.fullmatch(key(name)) for name in (self.names or [])[column : column + 1])


def choose_columns(
    names: list[str] | None, sample: list[list[str]], options: ReadOptions
) -> Layout:
    width = max(len(names or ()), *map(len, sample), 2)
    keys = [key(name) for name in names or ()]

    def matching(pattern: re.Pattern[str]) -> list[int]:
        return [k for k, name in enumerate(keys) if pattern.fullmatch(name)]

    def is_filled(column: int) -> bool:
        return any(len(cells) > column and cells[column] for cells in sample)

    chosen = _column(options.weight, names, width) if options.weight else None
    weights = [k for k in matching(WEIGHT) if len(keys[k]) > 1 or k > 1]
    sources, targets = matching(SOURCE), matching(TARGET)
    others = [k for k in range(width) if is_filled(k) and k != chosen]
    if options.columns:
        source, target = (_column(name, names, width) for name in options.columns)
    elif sources and targets:
        source, target = _ends(sources, targets, names or [])
    else:
        plain = [k for k in others if k not in weights + matching(_INDEX)]
        source, target = [*(plain if len(plain) > 1 else others), width, width + 1][:2]
        if target in sources or source in targets:
            source, target = target, source
        for name in (keys[k] for k in (source, target) if k in weights and len(keys[k]) > 3):
            raise InputError(
                f"beside {shown(name)} there is one column, and an edge has two ends; add the "
                f"other, or choose both with {option('columns', 'SOURCE,TARGET')}"
            )
    if source == target or chosen in (source, target):
        raise InputError(
            f"one column cannot play two parts; check {option('columns', 'SOURCE,TARGET')} and "
            f"{option('weight', 'NAME')}"
        )

    weights = [k for k in weights if k not in (source, target)]
    if chosen is not None or options.unweighted:
        weight = None if options.unweighted else chosen
    elif names is None or is_numbered(names):
        rest = [k for k in others if k > max(source, target)]
        weight = rest[0] if rest and (not options.columns or {source, target} == {0, 1}) else None
        if not rest and not options.columns:
            weight = max(source, target) + 1  # rows beyond the sample may still have one
    elif len(weights) > 1 and "weight" not in keys:
        raise InputError(
            f"the columns {listed(names[k] for k in weights)} could each be the weight; choose "
            f"with {option('weight', 'NAME')}"
        )
    else:
        _require_distinct(weights, keys)
        weight = min(weights, key=lambda k: keys[k] != "weight", default=None)
    direction = next((k for k, name in enumerate(keys) if name in ("type", "direction")), None)
    return Layout(names, source, target, weight, direction)


def _ends(sources: list[int], targets: list[int], names: list[str]) -> tuple[int, int]:
    """Of several candidates, the two whose names go together."""
    keys = [key(name) for name in names]
    _require_distinct(sources + targets, keys)

    def rank(ends: tuple[int, int]) -> tuple[int, int]:
        first, second = (keys[k] for k in ends)
        fits = [first.replace(one, other) == second for one, other in _PARTNERS]
        return [*fits, True].index(True), abs(ends[1] - ends[0])

    source, target = min(product(sources, targets), key=rank)
    if len(sources + targets) > 2:
        note(
            f"edges run from the column {shown(names[source])} to {shown(names[target])}; "
            f"{option('columns', 'SOURCE,TARGET')} chooses others"
        )
    return source, target


def _require_distinct(columns: list[int], keys: list[str]) -> None:
    for name in (keys[k] for k in columns if keys.count(keys[k]) > 1):
        raise InputError(f"two columns are called {shown(name)}; rename one, or choose by number")


def _column(wanted: str, names: list[str] | None, width: int) -> int:
    """A column by its name, or by its number from 1."""
    if names and wanted in names and not wanted.isdigit():
        return names.index(wanted)
    if re.fullmatch("[0-9]{1,9}", wanted) and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    for k, name in enumerate(names or ()):
        if key(name) == key(wanted) and key(name):
            return k
    choices = f"{listed(names, 12)}, or " if names else "unnamed: "
    raise InputError(f"there is no column {shown(wanted)}; the columns are {choices}1 to {width}")
