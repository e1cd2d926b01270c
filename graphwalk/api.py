"""The public names, which `graphwalk` exports. Each is a promise to users."""

from graphwalk.arithmetic.expression import Expression
from graphwalk.asking.functions import function_of
from graphwalk.base.errors import (
    GraphwalkError,
    InputError,
    MissingExtra,
    MultipleEquilibria,
    TooLarge,
    UndefinedQuantity,
    UnknownNode,
)
from graphwalk.base.notes import GraphwalkWarning
from graphwalk.checking.check import check
from graphwalk.checking.report import CheckReport
from graphwalk.declaring.catalogue import quantities
from graphwalk.inputs.paths import from_sequences
from graphwalk.model.walk import Walk
from graphwalk.quantities.flux import Flux
from graphwalk.quantities.formula import Formula, formula
from graphwalk.quantities.long_run import Absorption
from graphwalk.quantities.minors import Minors
from graphwalk.quantities.structure import Classification, CommunicatingClass
from graphwalk.reading.files import read_graph
from graphwalk.results.decimals import Decimals
from graphwalk.results.formulas import SymbolicVector
from graphwalk.results.node_map import Matrix
from graphwalk.results.vector import Vector
from graphwalk.surveying.survey import survey
from graphwalk.writing.explanation import explain
from graphwalk.writing.pictures import plot

__all__ = [
    "Absorption",
    "CheckReport",
    "Classification",
    "CommunicatingClass",
    "Decimals",
    "Expression",
    "Flux",
    "Formula",
    "GraphwalkError",
    "GraphwalkWarning",
    "InputError",
    "Matrix",
    "Minors",
    "MissingExtra",
    "MultipleEquilibria",
    "SymbolicVector",
    "TooLarge",
    "UndefinedQuantity",
    "UnknownNode",
    "Vector",
    "Walk",
    "check",
    "explain",
    "formula",
    "from_sequences",
    "plot",
    "read_graph",
    "survey",
]

# Each declared quantity is a function. `__init__.pyi` tells editors and type checkers of them.
globals().update({name: function_of(quantity) for name, quantity in quantities().items()})
__all__ += list(quantities())
