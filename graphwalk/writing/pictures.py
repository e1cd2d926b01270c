"""Pictures of results, with Matplotlib."""

import importlib
import math
import os
import warnings
from collections.abc import Hashable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np

from graphwalk.arithmetic.decimals import decimal_text, rounded
from graphwalk.arithmetic.expression import Expression
from graphwalk.arithmetic.numbers import exact, to_fmpq
from graphwalk.asking.forms import Form, answer
from graphwalk.asking.question import Question
from graphwalk.base.errors import InputError, MissingExtra
from graphwalk.base.notes import note
from graphwalk.checking.report import CheckReport, points_of
from graphwalk.declaring.catalogue import quantities
from graphwalk.model.model import Model
from graphwalk.model.walk import walking
from graphwalk.results.formulas import SymbolicVector
from graphwalk.results.vector import Vector
from graphwalk.writing.drawing import BLUE, draw_graph
from graphwalk.writing.replacing import replacing
from graphwalk.writing.tables import label

DRAWN_UP_TO = 40  # nodes
_SUFFIXES = (".svg", ".png", ".pdf")
_POINTS = 4_000  # drawn one by one; more are a line, or pixels


def plot(
    G: Any,
    values: Any = None,
    path: str | os.PathLike[str] | None = None,
    *,
    title: str | None = None,
    weight: Hashable | None = "weight",
    **options: Any,
) -> Any:
    """Draw a result, save it if `path` names an SVG, PNG or PDF file, and return the `Figure`.

    `values` maps nodes to numbers, or is a list of such mappings, as the default, the equilibria,
    is. A small graph is drawn with its arrows, nodes sized by value, closed classes coloured and
    transient nodes pale. A large one gets a plot of value against rank, and a `CheckReport` one of
    error against value.
    """
    require_plotting(path)
    with walking(G, weight, options) as walk:
        if values is None:
            values = answer(Question(quantities()["equilibria"], walk, {}), Form())
            title = title or "Stationary distribution"
        return picture(walk, values, path, title)


def picture(
    walk: Model, values: Any, path: str | os.PathLike[str] | None, title: str | None
) -> Any:
    import matplotlib
    from matplotlib.figure import Figure

    settings: Any = {"text.usetex": False, "svg.fonttype": "none", "svg.hashsalt": "graphwalk"}
    with matplotlib.rc_context(settings):
        vectors = values if isinstance(values, list) else [values]
        figure = Figure(figsize=(7, 5), layout="constrained")
        axes = figure.add_subplot()
        if isinstance(values, CheckReport):
            _draw_errors(axes, values)
        elif not all(hasattr(vector, "items") for vector in vectors):
            raise InputError("the values to plot must map nodes to numbers; use a dict")
        elif walk.size <= DRAWN_UP_TO:
            _draw_small(axes, walk, vectors)
        else:
            _draw_ranks(axes, vectors)
        axes.set_title(label(title or ""), parse_math=False)
        if path is not None:
            with replacing(path) as stream, warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                figure.savefig(stream, format=Path(path).suffix[1:].lower(), dpi=150)
            if any("Glyph" in str(w.message) for w in caught) and Path(path).suffix != ".svg":
                note("the font lacks some characters of the labels; an SVG file keeps them as text")
    return figure


def require_plotting(path: str | os.PathLike[str] | None) -> None:
    if path is not None and Path(path).suffix.lower() not in _SUFFIXES:
        raise InputError("a picture's name must end in .svg, .png or .pdf", file=str(path))
    try:
        importlib.import_module("matplotlib")
    except ImportError as error:
        raise MissingExtra.of("plotting", "matplotlib", "plot") from error


def _log10(value: Any) -> float:
    """Of the size of a value, which may be far outside the range of floats."""
    if isinstance(value, Decimal | float):
        return float(abs(Decimal(value)).log10())
    above, below = exact(value).as_integer_ratio()
    return math.log10(abs(above)) - math.log10(below) if above else -math.inf


def _caption(value: Any) -> str:
    if isinstance(value, Decimal | float):
        return decimal_text(value) if isinstance(value, Decimal) else f"{value:.3g}"
    if isinstance(value, Expression):
        return str(value) if len(str(value)) <= 30 else "…"
    number = to_fmpq(exact(value))
    return str(number) if len(str(number)) <= 13 else "≈" + decimal_text(rounded(number, 3))


def _draw_small(axes: Any, walk: Model, vectors: list[Mapping[Any, Any]]) -> None:
    known = {walk.names.index(node): value for vector in vectors for node, value in vector.items()}
    known |= {
        i: v.evaluate() for i, v in known.items() if isinstance(v, Expression) and not v.names
    }
    logs = np.full(walk.size, -math.inf)
    for i, value in known.items():
        logs[i] = 0 if isinstance(value, Expression) else _log10(value)
    largest = logs[np.isfinite(logs)].max(initial=-1e9)
    sizes = np.nan_to_num(10 ** np.minimum(logs - largest, 0))
    captions = [_caption(known[i]) if i in known else "" for i in range(walk.size)]
    draw_graph(axes, walk, sizes, captions)


def _draw_ranks(axes: Any, vectors: list[Mapping[Any, Any]]) -> None:
    if not vectors or isinstance(vectors[0], SymbolicVector):
        raise InputError(
            f"a graph of more than {DRAWN_UP_TO} nodes gets a plot of values by rank, and this "
            "result has no numbers to rank; plot another"
        )
    vectors = [v.to_decimals(6) if isinstance(v, Vector) else v for v in vectors]
    logs = np.array([_log10(value) for vector in vectors for _, value in vector.items()])
    drawn = np.sort(logs[np.isfinite(logs)])[::-1]
    marker = "." if len(drawn) <= _POINTS else ""
    axes.plot(np.arange(1, len(drawn) + 1), drawn, marker=marker, color=BLUE, linewidth=1)
    hidden = len(logs) - len(drawn)
    axes.set_xlabel("rank" + (f" ({hidden:,} values of 0 or inf are not drawn)" if hidden else ""))
    axes.set(xscale="log", ylabel="size of the value", xlim=(0.8, len(drawn) + 2))
    _as_powers(axes, axes.yaxis)


def _draw_errors(axes: Any, report: CheckReport) -> None:
    values, errors = points_of(report)
    axes.scatter(
        values, errors, s=12, color=BLUE, alpha=0.6, linewidths=0, rasterized=len(values) > _POINTS
    )
    if not len(values):
        axes.text(
            0.5, 0.5, "no finite, non-zero error to draw", ha="center", transform=axes.transAxes
        )
    axes.set(xlabel="true value", ylabel="relative error")
    _as_powers(axes, axes.xaxis, axes.yaxis)


def _as_powers(axes: Any, *sides: Any) -> None:
    """Label axes that hold logarithms with the values themselves."""
    from matplotlib.ticker import MaxNLocator

    def power(exponent: float, _: int) -> str:
        whole = math.floor(exponent + 1e-9)
        lead = f"{10 ** (exponent - whole):.3g}"
        return f"$10^{{{whole}}}$" if lead == "1" else rf"${lead}\times10^{{{whole}}}$"

    for side in sides:
        side.set_major_locator(MaxNLocator(6, integer=True))
        side.set_major_formatter(power)
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
