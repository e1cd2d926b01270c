"""The public names, which `graphwalk` exports. Each is a promise to users."""

from graphwalk.arithmetic.expression import Expression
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
from graphwalk.model.walk import Walk
from graphwalk.quantities.formula import Formula, formula
from graphwalk.quantities.hitting import (
    commute_time,
    hitting_probabilities,
    hitting_time_variances,
    hitting_times,
    return_times,
)
from graphwalk.quantities.long_run import (
    Absorption,
    absorption,
    limiting_distribution,
    perturbed_limit,
)
from graphwalk.quantities.matrices import matrix
from graphwalk.quantities.minors import Minors, minors, spanning_tree_count
from graphwalk.quantities.networks import effective_resistance, kemeny_constant, kirchhoff_index
from graphwalk.quantities.pagerank import pagerank
from graphwalk.quantities.sensitivity import sensitivity
from graphwalk.quantities.stationary import equilibria, stationary_distribution, stationary_ratio
from graphwalk.quantities.steps import step_distribution
from graphwalk.quantities.structure import Classification, CommunicatingClass, classify
from graphwalk.quantities.symbolic import stationary_limit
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
    "absorption",
    "check",
    "classify",
    "commute_time",
    "effective_resistance",
    "equilibria",
    "explain",
    "formula",
    "hitting_probabilities",
    "hitting_time_variances",
    "hitting_times",
    "kemeny_constant",
    "kirchhoff_index",
    "limiting_distribution",
    "matrix",
    "minors",
    "pagerank",
    "perturbed_limit",
    "plot",
    "read_graph",
    "return_times",
    "sensitivity",
    "spanning_tree_count",
    "stationary_distribution",
    "stationary_limit",
    "stationary_ratio",
    "step_distribution",
    "survey",
]
