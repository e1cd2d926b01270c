"""Results that are more than one vector or number, laid out for each format."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

import numpy as np

from graphwalk.arithmetic.decimals import rounded
from graphwalk.base.controls import in_bytes
from graphwalk.base.errors import counted, listed
from graphwalk.base.text import short_fraction, shortened
from graphwalk.checking.report import CheckReport
from graphwalk.cli.answer import Answer, presented
from graphwalk.model.walk import Walk
from graphwalk.quantities.derivation import Derivation
from graphwalk.quantities.long_run import Absorption
from graphwalk.quantities.minors import Minors
from graphwalk.quantities.structure import Classification
from graphwalk.results.formulas import SymbolicVector
from graphwalk.results.vector import Vector
from graphwalk.writing import prose, tables
from graphwalk.writing.explanation import worked_solution
from graphwalk.writing.json_output import number_text

_SINGLES_LISTED = 5  # one-node classes that a terminal shows one by one


def equilibria(walk: Walk, vectors: list[Any], args: Namespace) -> Answer:
    classes = walk._classes()
    transient = [walk.nodes[i] for i in (~classes.recurrent[: len(walk)]).nonzero()[0]]
    zeros = presented(Vector(transient, np.zeros(len(transient), dtype=object), 1), args.digits)
    numbered = [(str(k), vector) for k, vector in enumerate(vectors, 1)]
    group = "class" if len(vectors) > 1 else None
    table = tables.stacked("probability", group, numbered + ([] if args.top else [("", zeros)]))

    # A terminal is told of the nodes with nothing to show, in a line each.
    is_single = [len(states) == 1 for states in classes.closed_members()]
    singles = [next(iter(vector)) for vector, single in zip(vectors, is_single) if single]
    remarks = []
    if len(singles) > _SINGLES_LISTED:
        numbered = [pair for pair, single in zip(numbered, is_single) if not single]
        count = f"{len(singles):,} closed classes"
        remarks.append(f"{count} are one node each, with probability 1: {listed(singles)}")
    if transient:
        count = counted(len(transient), "transient node")
        remarks.append(f"{count}, with probability 0: {listed(transient)}")
    on_terminal = replace(tables.stacked("probability", group, numbered), remarks=remarks)

    fields = {"equilibria": vectors, "transient": transient}
    return Answer(fields, table, on_terminal, drawn=[*vectors, zeros], title="Equilibrium")


def minors(result: Minors, args: Namespace) -> Answer:
    parts = presented([result.degrees, result.minors, result.weights], args.digits, args.top)
    total = presented(result.total, args.digits)
    table = _several(dict(zip(("degree", "minor", "weight"), parts)), args)
    is_symbolic = isinstance(result.weights, SymbolicVector)
    short = shortened(repr(total), 400) if is_symbolic else short_fraction(number_text(total))
    on_terminal = replace(table, remarks=[f"total {short}"])
    if args.format == "table":
        table.remarks.append(f"total {number_text(total)}")
    fields = dict(zip(("degrees", "minors", "weights"), parts)) | {"total": total}
    return Answer(fields, table, on_terminal, drawn=parts[2:], title="Weights")


def absorption(result: Absorption, unit: str, args: Namespace) -> Answer:
    times, *chances = presented([result.times, *result.probabilities], args.digits, args.top)
    columns = {unit: times}
    for nodes, vector in zip(result.classes, chances):
        size = f" (class of {len(nodes)})" if len(nodes) > 1 else ""
        columns[f"to {tables.label(nodes[0])}{size}"] = vector
    fields = {"classes": result.classes, "probabilities": chances, "values": times}
    return Answer(fields, _several(columns, args), drawn=[times], title="Time to absorption")


def classification(walk: Walk, found: Classification) -> Answer:
    closed = [c for c in found.classes if c.closed]
    size = 2 * found.expected_digits * max(len(c.nodes) for c in closed)
    fields = vars(found) | {"classes": [vars(c) for c in found.classes]}
    fields |= {"expected_digits": str(found.expected_digits), "expected_bytes": str(size)}
    digits = counted(found.expected_digits, "digit")
    facts = {
        "format": walk._given.format,
        "nodes": len(walk),
        "edges": len(walk._edges.sources),
        "directed": walk.directed,
        "rates": walk.rates,
        "classes": len(found.classes),
        "closed classes": len(closed),
        "nodes with no way out": len(found.dangling),
        "unique equilibrium": found.unique,
        "irreducible": found.irreducible,
        "reversible": found.reversible,
        "exact answer": f"up to about {digits} a number, {in_bytes(size)}",
    }
    for k, c in sorted(enumerate(found.classes, 1), key=lambda pair: -len(pair[1].nodes)):
        kind = [counted(len(c.nodes), "node"), "closed" if c.closed else "transient"]
        kind += [f"period {c.period}"] if c.period else []
        facts[f"class {k}"] = f"{', '.join(kind)}: {' '.join(c.nodes)}"
    return Answer(fields, _properties(facts), title="Classes")


def verdict(report: CheckReport, args: Namespace) -> Answer:
    fields: dict[str, Any] = {"ok": report.ok, "of": report.of}
    for name in ("max_abs_error", "max_rel_error", "l1_error"):
        error = getattr(report, name)
        fields[name] = error if report.exact and not args.digits else rounded(error, report.digits)
    fields["worst_node"] = report.worst_node
    for name in ("correct_digits", "failing_nodes", "wrong_pairs", "false_ties", "misplaced"):
        count = getattr(report, name)
        fields[name] = "inf" if count is None else str(count)
    fields |= {"diagnosis": report.diagnosis, "reasons": report.reasons}
    table, title = _properties(fields), f"Errors in the values ({report.of})"
    return Answer(fields, table, text=str(report), drawn=report, title=title, status=not report.ok)


def derivation(steps: Derivation) -> Answer:
    blocks = list(worked_solution(steps))
    fields: dict[str, Any] = {
        name: SymbolicVector(steps.nodes, getattr(steps, name))
        for name in ("degrees", "minors", "weights")
    }
    fields |= {"total": steps.total, "text": "".join(prose.as_text(blocks))}
    drawn = [
        {
            node: p if p.names else p.evaluate()
            for node, p in zip(part.nodes, part.distribution or ())
        }
        for part in (steps, *steps.parts)
    ]
    return Answer(fields, prose=lambda: blocks, drawn=drawn, title="Equilibrium")


def _several(columns: dict[str, Any], args: Namespace) -> tables.Table:
    """Side by side, unless --top has left each with its own nodes."""
    if args.top:
        return tables.stacked("value", "of", list(columns.items()))
    return tables.side_by_side("node", columns)


def _properties(facts: dict[str, Any]) -> tables.Table:
    def cell(value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        return "; ".join(value or []) if isinstance(value, list | None) else number_text(value)

    return tables.text_table(["property", "value"], [[k, cell(v)] for k, v in facts.items()])
