"""A small graph, drawn with its arrows."""

from typing import Any

import numpy as np

from graphwalk.arithmetic.integers import Array
from graphwalk.base.text import shortened
from graphwalk.model.conventions import pattern_of
from graphwalk.model.model import Model
from graphwalk.writing.tables import label

BLUE = "#3274a1"
_CLASS_COLOURS = ("#8fc1e3", "#f5b971", "#9bd19b", "#e79aa7", "#c3a8dd", "#e3d272", "#8fd6cf")
_PALE, _INK = "#f1f1f1", "#666666"
_NUDGES = 30


def draw_graph(axes: Any, walk: Model, sizes: Array, captions: list[str]) -> None:
    """A node's area grows with its size, from 0 to 1."""
    from matplotlib.patches import Circle, FancyArrowPatch

    pattern, n = pattern_of(walk.arcs), walk.size
    arcs = set(zip(pattern.rows.tolist(), pattern.cols.tolist()))
    classes = walk.completed.classes
    number = classes.closed.cumsum() - 1
    places = _layout(n, arcs)
    gaps = np.linalg.norm(places[:, None] - places, axis=2) + 9 * np.eye(n)
    largest = min(0.2, 0.42 * np.median(gaps.min(axis=1)), 0.55 * gaps.min() + 0.02)
    radii = largest * np.sqrt(0.2 + 0.8 * sizes)
    font = 10 if n <= 10 else 8 if n <= 20 else 6

    discs = []
    for i, place in enumerate(places):
        c = classes.label[i]
        colour = _CLASS_COLOURS[number[c] % len(_CLASS_COLOURS)] if classes.closed[c] else _PALE
        discs.append(axes.add_patch(Circle(place, radii[i], fc=colour, ec=_INK, lw=0.6, zorder=2)))
        text = shortened(label(walk.nodes[i]), 24) + (f"\n{captions[i]}" if captions[i] else "")
        axes.text(*place, text, ha="center", va="center", size=font, parse_math=False, zorder=3)
    for i, j in sorted(arcs):
        if i == j:  # a ring on the side away from the neighbours
            near = [a + b - i for a, b in arcs if i in (a, b) and a != b]
            away = places[i] - places[near].mean(axis=0) if near else np.zeros(2)
            away = away / np.linalg.norm(away) if np.linalg.norm(away) > 1e-6 else np.array([0, 1])
            centre = places[i] + away * (radii[i] + 0.15 * largest)
            axes.add_patch(Circle(centre, 0.4 * largest, fill=False, ec=_INK, lw=0.9))
        elif walk.directed or i < j:
            bend = 0.18 if walk.directed and (j, i) in arcs else 0
            arrow = FancyArrowPatch(
                places[i], places[j], patchA=discs[i], patchB=discs[j], shrinkA=0, shrinkB=1
            )
            arrow.set_arrowstyle("-|>" if walk.directed else "-")
            arrow.set_connectionstyle(f"arc3,rad={bend}")
            arrow.set(color=_INK, linewidth=0.9, mutation_scale=font + 4)
            axes.add_patch(arrow)
    low, high = places.min(axis=0) - 1.7 * largest, places.max(axis=0) + 1.7 * largest
    axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    axes.set_axis_off()
    height = 7 * (high[1] - low[1]) / (high[0] - low[0]) + 0.5
    axes.figure.set_size_inches(7, min(max(height, 2.5), 7))


def _layout(n: int, arcs: set[tuple[int, int]]) -> Array:
    """Kamada and Kawai's layout, with separate parts kept near, turned to lie wide."""
    import networkx as nx

    graph = nx.empty_graph(n)
    graph.add_edges_from(arcs)
    lengths = dict(nx.shortest_path_length(graph))
    apart = max(max(row.values()) for row in lengths.values()) * 0.6 + 1
    distances = {i: {j: lengths[i].get(j, apart) for j in graph} for i in graph}
    found = nx.kamada_kawai_layout(graph, distances) if n > 1 else {0: (0, 0)}
    places = np.array([found[i] for i in graph], dtype=float)
    places -= places.mean(axis=0)
    places = places @ np.linalg.svd(places)[2].T
    for _ in range(_NUDGES):  # nodes with the same neighbours land on one spot
        offsets = places[:, None] - places
        gaps = np.maximum(np.linalg.norm(offsets, axis=2, keepdims=True), 1e-9)
        places += (offsets / gaps * np.maximum(1.2 / n**0.5 - gaps, 0)).sum(axis=1) / 4
    return places
