"""Each unwrapper turns a text into rows, or declines after a look at its start."""

from graphwalk.reading.unwrapping import boxes, brackets, latex, printed
from graphwalk.reading.unwrapping.rows import Rows

_UNWRAPPERS = (
    printed.from_r,
    brackets.bracketed_rows,
    brackets.pair_on_each_line,
    latex.rows_of,
    boxes.rows_of,
    boxes.underlined,
    printed.from_pandas,
)


def unwrapped(text: str) -> Rows | None:
    rows = next((rows for unwrap in _UNWRAPPERS if (rows := unwrap(text))), None)
    return rows and rows.only([k for k, cells in enumerate(rows.cells) if any(cells)])
