"""Given numbers, and the parts of a question's answer that they claim to be."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from graphwalk.arithmetic.ratios import Ratios
from graphwalk.asking.question import Attempt, Question
from graphwalk.base.errors import InputError, listed
from graphwalk.checking.claim import Claim, claim_of
from graphwalk.checking.truth import Part, enclosed, is_over_the_nodes, parts_of
from graphwalk.reading.values import Given
from graphwalk.results.enclosure import Enclosure
from graphwalk.solvers.numbers import Numbers

_FLOAT_BITS = 57  # in the 17 digits that a float prints with

Outcome = TypeVar("Outcome")
Settle = Callable[[Enclosure, Attempt], Outcome | None]


class Trial:
    """`claim` is ready at once for a vector over the nodes, and otherwise after the first run."""

    claim: Claim

    def __init__(self, question: Question, given: Given) -> None:
        self.question, self.given = question, given
        self.keys: list[str] = []
        if is_over_the_nodes(question):
            nothing = np.zeros(question.walk.size, dtype=np.int8)
            self._match({"values": Part(Ratios(0), nothing, [question.walk.nodes])})

    def run(self, settle: Settle[Outcome], bits: int, question: Question | None = None) -> Outcome:
        """Narrow the truth of the question, or of another like it, from `bits` past the claim's."""
        claim = self.claim if self.keys else None
        claimed = claim.cells.above if claim and is_over_the_nodes(self.question) else None

        def derive(numbers: Numbers) -> list[Part]:
            parts = parts_of(question or self.question, numbers, claimed)
            if not self.keys:
                self._match(parts)
            chosen = [parts[key] for key in self.keys if key in parts]
            if sum(part.values.size for part in chosen) != len(self.claim.cells):
                raise InputError("the answer to this question has another shape")
            return chosen

        # Rounded numbers need bounds to their own last bit; long fractions are confirmed or wrong.
        known = claim.bits if claim and claim.bits < 2_000 and question is None else 0
        return enclosed(derive, settle, max(known, _FLOAT_BITS) + bits, claimed)

    def _match(self, parts: dict[str, Part]) -> None:
        given, main = self.given, self.question.quantity.main
        pieces = [
            (key, replace(piece, file=given.file), parts[key])
            for key, piece in (given.parts or {}).items()
            if key in parts and (len(parts) > 1 or given.labels is None)
        ]
        if not pieces and given.parts and given.labels is None:
            raise InputError(
                f"the result holds {listed(given.parts)}, and this answer {listed(parts)}; give "
                "the flags that the result was made with",
                file=given.file,
            )
        if not pieces:
            axes = max(given.axes, sum(size > 1 for size in getattr(given.values, "shape", ())))
            fitting = [key for key, part in parts.items() if len(part.axes) == axes] or list(parts)
            key = main if main in fitting else fitting[0]
            pieces = [(key, given, parts[key])]
        self.claim = claim_of(pieces, self.question.walk)
        self.keys, axes = [key for key, *_ in pieces], len(pieces[0][2].axes)
        self.kind = "table" if len(pieces) > 1 else ("number", "vector", "table")[axes]
