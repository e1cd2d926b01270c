"""The size of an exact answer, which is known before starting."""

import numpy as np

from graphwalk.arithmetic.integers import log2
from graphwalk.arithmetic.traversal import strong_components
from graphwalk.base.controls import cheaper_digits, fits, in_bytes, require_memory
from graphwalk.base.notes import note
from graphwalk.solvers.system import System

MEMORY_PER_BIT = 0.4  # bytes at the peak, digits and proof included, for each bit of the answer
TEXT_PER_BIT = 0.602  # characters in a fraction for each bit of its denominator
_NOTED_BITS = 2e9  # in a whole answer, which then takes a minute or more


def require_room(system: System, columns: int, remedy: str | None = None) -> None:
    """Refuse at once if the answer, n × columns numbers of about log₂ det M bits, cannot fit."""
    entries, bits = system.n * columns, system.diagonal_bits()
    if entries * bits < _NOTED_BITS and fits(entries * (bits * MEMORY_PER_BIT + 100)):
        return
    bits = _likely_bits(system)
    memory, text = entries * (bits * MEMORY_PER_BIT + 100), entries * (bits * TEXT_PER_BIT + 2)
    what = f"the exact answer ({entries:,} fractions, {in_bytes(text)} as text)"
    require_memory(memory, what, remedy)
    if entries * bits >= _NOTED_BITS and not remedy:
        note(f"{what} will take long, and about {in_bytes(memory)} of memory; {cheaper_digits()}")


def _likely_bits(system: System) -> float:
    """A closer look, for systems whose diagonal overstates: acyclic parts, paths and trees.

    If this is too hopeful, lifting stops when its digits reach the limit.
    """
    from graphwalk.solvers.floats import direct

    component = strong_components(system.weights)
    bits = float(np.bincount(component, log2(system.diagonal)).max())
    tree_like = len(system.weights.rows) < 2.1 * system.n and system.weights.has_symmetric_pattern()
    if tree_like and system.diagonal.dtype != object:
        try:
            return min(bits, direct.by_superlu(system).determinant_bits)
        except direct.FloatFailure:
            pass
    return bits
