"""The header of an edge list, and which column is which."""

import re
from dataclasses import dataclass

from graphwalk.base.errors import InputError, counted, listed, shown
from graphwalk.base.notes import note, option
from graphwalk.reading.number_styles import looks_numeric
from graphwalk.reading.options import ReadOptions, header_flag
from graphwalk.reading.rows import SAMPLE, Rows

TITLE_ROWS = 30  # that may stand above a header

_AFFIX = "(?:node|vertex|state|id|name|label)*"
_SOURCE = re.compile(
    f"{_AFFIX}(?:source|src|from|origin|start|tail|sender|parent){_AFFIX}"
    "|(?:node|vertex|id|state|protein|gene)(?:1|a)"
)
_TARGET = re.compile(
    f"{_AFFIX}(?:target|tgt|trg|dst|dest|destination|to|end|head|receiver|recipient|child){_AFFIX}"
    "|(?:node|vertex|id|state|protein|gene)(?:2|b)"
)
_WEIGHT = re.compile(
    "(?:edge|link|transition|total)?(?:weight|count|value|rate|probability|prob|frequency|freq"
    "|strength|multiplicity|conductance|flow|amount)s?|w|wt|wgt|n|p"
)
_INDEX = re.compile(r"|unnamed\d*|index|id|edgeid|key|no")
_NOT_A_WORD = re.compile(r"[+-]?(nan|inf|infinity)|n/?a|null|none|#.*", re.IGNORECASE)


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


def key(name: str) -> str:
    """A column's name without case, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", name[:200].casefold())


def names_edges(cells: list[str]) -> bool:
    """Whether a row holds known names for both ends, or a weight's name among other words."""
    weighted = any(map(_names_weight, cells[2:50])) and not any(map(looks_numeric, cells))
    return weighted or _names_ends(cells)


def _names_ends(cells: list[str]) -> bool:
    keys = [key(cell) for cell in cells[:50]]
    return any(map(_SOURCE.fullmatch, keys)) and any(map(_TARGET.fullmatch, keys))


def _names_weight(cell: str) -> bool:
    return len(name := key(cell)) > 3 and _WEIGHT.fullmatch(name) is not None


def take_header(rows: Rows, options: ReadOptions) -> tuple[list[str] | None, Rows]:
    """The column names, if there are any, and the rows below them."""
    at = None if options.header is False else _find_header(rows.cells, options)
    if at is None:
        return _names_in_comment(rows, options), rows
    if at:
        note(f"{counted(at, 'line')} above the header on line {rows.lines[at]} skipped as a title")
    names, body = rows.cells[at], rows.only(range(at + 1, len(rows.cells)))
    if not options.header and not names_edges(names):
        note(
            f"line {rows.lines[at]} is taken as a header; {header_flag(False)} reads it as an edge"
        )
    if names in body.cells:
        note(
            f"the header comes again on line {body.lines[body.cells.index(names)]}, and is skipped"
        )
        body = body.only([k for k, cells in enumerate(body.cells) if cells != names])
    sample = body.cells[:SAMPLE]
    # R writes no name over its column of row names.
    if sample and all(len(cells) == len(names) + 1 and cells[-1] for cells in sample):
        firsts = [cells[0] for cells in sample]
        if all(map(str.isdigit, firsts)) and len(set(firsts)) == len(firsts):
            if firsts != [str(k + 1) for k in range(len(firsts))]:
                raise InputError(
                    f"the header has {len(names)} names and the rows {len(names) + 1} fields; name "
                    "every column",
                    rows.lines[at],
                )
            note("the first column has no name and counts from 1, so it is taken as R's row names")
            names = ["", *names]
    return names, body


def _find_header(cells: list[list[str]], options: ReadOptions) -> int | None:
    first = range(min(len(cells), TITLE_ROWS))
    asked = [
        name for name in (*(options.columns or ()), options.weight) if name and not name.isdigit()
    ]
    for at in first:
        if asked and set(map(key, asked)) <= set(map(key, cells[at])) and not _recurs(cells, at):
            return at
    for is_header in (_names_ends, names_edges):
        named = next((at for at in first if is_header(cells[at])), None)
        if named is not None and not _recurs(cells, named):
            return named
    if options.header:
        return next((at for at in first if sum(map(bool, cells[at])) > 1), 0)
    if cells[0][0] == "" and len(cells[0]) > 2 and all(cells[0][1:]) and cells[1:] and cells[1][0]:
        return 0  # pandas leaves the name of its index blank
    for at in first if not options.symbolic else ():
        if _is_over_numbers(cells, at):
            return None if _recurs(cells, at) else at
    return None


def _is_over_numbers(cells: list[list[str]], at: int) -> bool:
    row, below = cells[at], cells[at + 1 : at + SAMPLE]
    if len(row) < 2 or not all(row[1:2]) or any(map(looks_numeric, row[:3])):
        return False
    for column, name in enumerate(row[:50]):
        under = [other[column] for other in below if len(other) > column and other[column]]
        numbers = 2 * len(under) > len(below) and all(map(looks_numeric, under))
        if numbers and name and not _NOT_A_WORD.fullmatch(name):
            return True
    return False


def _recurs(cells: list[list[str]], at: int) -> bool:
    """Whether the row, or one above it, is made of nodes that appear further down."""
    above = [set(row[:2]) for row in cells[:at] if len(row) > 1 and all(row[:2])]
    wanted = set(cells[at][:2]).union(*above) - {""}
    header = cells[at]
    found = {
        c
        for row in cells[at + 1 :]
        if not wanted.isdisjoint(row) and row != header
        for c in row[:2]
    }
    return not found.isdisjoint(set(header[:2]) - {""}) or any(ends <= found for ends in above)


def _names_in_comment(rows: Rows, options: ReadOptions) -> list[str] | None:
    """Names in the last comment, as in `# weight source target`, if they settle the columns."""
    if not rows.preamble or options.header is False:
        return None
    names = re.split(r"[\s,;]+", rows.preamble[-1][1].lstrip("#% \t"))
    keys = [key(name) for name in names]
    asked = {key(name) for name in (*(options.columns or ()), options.weight) if name}
    useful = asked & set(keys) or (_names_ends(names) and any(map(_WEIGHT.fullmatch, keys)))
    return names if useful and len(names) == max(map(len, rows.cells[:SAMPLE])) else None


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
    weights = [k for k in matching(_WEIGHT) if len(keys[k]) > 1 or k > 1]
    sources, targets = matching(_SOURCE), matching(_TARGET)
    others = [k for k in range(width) if is_filled(k) and k != chosen]
    if options.columns:
        source, target = (_column(name, names, width) for name in options.columns)
    elif sources and targets:
        source, target = _best(sources, keys, "source"), _best(targets, keys, "target")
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
    elif names is None or keys[1:] == [str(k) for k in range(len(keys) - 1)]:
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
        weight = _best(weights, keys, "weight") if weights else None
    direction = next((k for k, name in enumerate(keys) if name in ("type", "direction")), None)
    return Layout(names, source, target, weight, direction)


def _best(columns: list[int], keys: list[str], name: str) -> int:
    if keys.count(name) > 1:
        raise InputError(f"two columns are called {shown(name)}; rename one, or choose by number")
    return next((k for k in columns if keys[k] == name), columns[0])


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
