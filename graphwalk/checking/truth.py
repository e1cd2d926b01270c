"""The true values that a claim is held against, as one row of numbers with a label for each."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any, TypeVar

import numpy as np

from graphwalk.arithmetic.balls import joined
from graphwalk.arithmetic.integers import Array
from graphwalk.arithmetic.values import Values
from graphwalk.asking.question import Attempt, Question, narrowed
from graphwalk.declaring import Draft, Gives
from graphwalk.results.enclosure import Enclosure
from graphwalk.solvers.numbers import Numbers

Outcome = TypeVar("Outcome")


@dataclass(frozen=True, eq=False)
class Part:
    """One number, vector or matrix of a result. A list of vectors is a matrix, with one in each
    column. `axes` holds the nodes along each axis, unless only some entries are `listed`."""

    values: Values
    infinite: Array
    axes: Sequence[Sequence[Any]]
    listed: Sequence[tuple[Any, Any]] | None = None

    @classmethod
    def of(cls, draft: Draft | list[Draft]) -> Part:
        if isinstance(draft, list):
            rows, columns = draft[0].nodes, range(len(draft))
            flat = joined([column.values for column in draft])
            values = flat.rearranged(lambda a: a.reshape(len(columns), len(rows)).T.ravel())
            return cls(values, np.zeros(values.size, np.int8), [rows, columns])
        values, nodes, infinite, edges = draft
        infinite = np.broadcast_to(0 if infinite is None else infinite, values.shape).ravel()
        if edges is None:
            return cls(values.flat(), infinite, [nodes] * len(values.shape))
        return cls(values, infinite, [nodes, nodes], [(nodes[i], nodes[j]) for i, j in zip(*edges)])

    @property
    def labels(self) -> Sequence[Any]:
        if self.listed is not None:
            return self.listed
        return self.axes[0] if len(self.axes) == 1 else list(product(*self.axes))


def is_over_the_nodes(question: Question) -> bool:
    """Whether the answer is one vector over all the nodes, which is known before deriving it."""
    return bool(question.quantity.nearest) or question.gives is Gives.VECTOR


def parts_of(question: Question, numbers: Numbers, claimed: Array | None) -> dict[str, Part]:
    """Under their JSON keys, and under the headings of their columns."""
    if nearest := question.quantity.nearest:
        return {"values": Part.of(nearest(question.walk, numbers, claimed))}
    sheet = question.sheet(question.derived(numbers))
    named = {**sheet.fields, **((sheet.columns or {}) if question.gives is Gives.PARTS else {})}
    return {
        key: Part.of(draft)
        for key, draft in named.items()
        if isinstance(draft[0] if isinstance(draft, list) and draft else draft, Draft)
    }


def enclosed(
    derive: Callable[[Numbers], list[Part]],
    settle: Callable[[Enclosure, Attempt], Outcome | None],
    bits: int,
    guess: Array | None = None,
) -> Outcome:
    """Hand `settle` ever tighter bounds on the parts, end to end, until it has its outcome."""

    def on_bounds(parts: list[Part], attempt: Attempt) -> Outcome | None:
        values = joined([part.values for part in parts]) if parts[1:] else parts[0].values
        infinite = np.concatenate([part.infinite for part in parts])
        truth = Enclosure.of(values, infinite, attempt.bits or 0)
        return None if truth is None else settle(truth, attempt)

    return narrowed(derive, on_bounds, bits, guess)
