"""What a quantity's file needs to declare itself. Nothing heavy loads, so `--help` is instant.

A derivation receives its `Model` and its `Numbers`. Their classes are here for annotations alone,
and NumPy loads when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from graphwalk.declaring.declaration import Command, Gives, Quantity, quantity
from graphwalk.declaring.drafts import Draft, Sheet
from graphwalk.declaring.flags import START, TO, Flag, Takes

if TYPE_CHECKING:
    import numpy as np

    from graphwalk.arithmetic.integers import Array
    from graphwalk.arithmetic.values import Values
    from graphwalk.model.chain import Chain
    from graphwalk.model.model import Model
    from graphwalk.solvers.numbers import Numbers
else:

    class _NumPy:
        def __getattr__(self, name: str) -> Any:
            if name.startswith("_"):
                raise AttributeError(name)
            setattr(self, name, value := getattr(import_module("numpy"), name))
            return value

    np = _NumPy()
    Array = Values = Chain = Model = Numbers = Any

__all__ = [
    "START",
    "TO",
    "Array",
    "Chain",
    "Command",
    "Draft",
    "Flag",
    "Gives",
    "Model",
    "Numbers",
    "Quantity",
    "Sheet",
    "Takes",
    "Values",
    "np",
    "quantity",
]
