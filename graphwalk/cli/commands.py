"""One function for each command: it calls the library, and lays the result out."""

from argparse import Namespace
from fractions import Fraction
from typing import Any

import numpy as np

import graphwalk.api as gw
from graphwalk.arithmetic.decimals import rounded
from graphwalk.arithmetic.numbers import parse_number
from graphwalk.base.controls import in_bytes
from graphwalk.base.errors import InputError, counted, listed, shown
from graphwalk.base.notes import note
from graphwalk.base.text import short_fraction, shortened
from graphwalk.cli.answer import Answer, number_answer, presented, several_vectors, vector_answer
from graphwalk.model.walk import Walk
from graphwalk.quantities.derivation import Derivation, derive
from graphwalk.reading.values import read_values
from graphwalk.writing import prose, tables
from graphwalk.writing.explanation import general_formula, worked_solution
from graphwalk.writing.json_output import number_text

_SINGLES_LISTED = 5  # one-node classes that a terminal shows one by one


def stationary(walk: Walk, args: Namespace) -> Answer:
    if args.start or args.perturb or args.limit:
        if args.start:
            vector: Any = gw.limiting_distribution(walk, _weighted(walk, args.start))
        else:
            vector = (
                gw.perturbed_limit(walk) if args.perturb else gw.stationary_limit(walk, args.limit)
            )
        return vector_answer(vector, "probability", "Long-run distribution", args)

    vectors = gw.equilibria(walk, method=args.method, digits=args.digits, top=args.top)
    if walk.symbolic:
        recurrent = {node for vector in vectors for node in vector}
        transient = [node for node in walk.nodes if node not in recurrent]
    else:
        transient = [
            walk.nodes[i] for i in (~walk._completed.classes.recurrent[: len(walk)]).nonzero()[0]
        ]
    answer = Answer(
        {"equilibria": vectors, "transient": transient}, title="Stationary distribution"
    )
    numbered = [(str(k + 1), vector) for k, vector in enumerate(vectors)]
    zeros = presented(gw.Vector(transient, np.zeros(len(transient), dtype=object), 1), args.digits)
    rest = [("", zeros)] if transient and not args.top else []
    group = "class" if len(vectors) > 1 else None
    answer.table = tables.stacked("probability", group, numbered + rest)

    singles = (
        [next(iter(vector)) for vector in vectors if len(vector) == 1] if args.top != 1 else []
    )
    summed_up = len(singles) > _SINGLES_LISTED
    visible = [(k, v) for k, v in numbered if len(v) > 1 or not summed_up]
    answer.on_terminal = tables.stacked("probability", group, visible)
    if summed_up:
        answer.on_terminal.remarks.append(
            f"{len(singles):,} closed classes are one node each, with probability 1: "
            f"{listed(singles)}"
        )
    if transient:
        answer.on_terminal.remarks.append(
            f"{counted(len(transient), 'transient node')}, with probability 0: {listed(transient)}"
        )
    if len(vectors) > 1:
        others = ["--largest-component"] + ["--dangling jump"] * bool(len(walk._dangling))
        others += ["--undirected"] * walk.directed
        note(
            f"there are {len(vectors):,} closed classes, each with its own equilibrium; for a "
            f"single answer try {', '.join(others)} or --start X"
        )
    if args.plot:
        answer.drawn = vectors[0] if len(vectors) == 1 else {n: v[n] for v in vectors for n in v}
    return answer


def minors(walk: Walk, args: Namespace) -> Answer:
    result = gw.minors(walk, nodes=args.node)
    parts = presented([result.degrees, result.minors, result.weights], args.digits, args.top)
    total = presented(result.total, args.digits)
    table = several_vectors(dict(zip(("degree", "minor", "weight"), parts)), args)
    short = shortened(repr(total), 400) if walk.symbolic else short_fraction(number_text(total))
    on_terminal = tables.Table(table.size, table.lay_out, [f"total {short}"], table.width)
    if args.format == "table":
        table.remarks.append(f"total {number_text(total)}")
    if not result.total and not args.node:
        note("every minor is 0, because there are several closed classes; `stationary` solves each")
    fields = dict(zip(("degrees", "minors", "weights"), parts)) | {"total": total}
    return Answer(fields, table, on_terminal, drawn=parts[2], title="Weights")


def info(walk: Walk, args: Namespace) -> Answer:
    found = gw.classify(walk)
    closed = [c for c in found.classes if c.closed]
    size = 2 * found.expected_digits * max(len(c.nodes) for c in closed)
    fields = vars(found) | {"classes": [vars(c) for c in found.classes]}
    fields |= {"expected_digits": str(found.expected_digits), "expected_bytes": str(size)}
    facts = [
        ["format", walk._given.format],
        ["nodes", str(len(walk))],
        ["edges", str(len(walk._edges.sources))],
        ["directed", _yes(walk.directed)],
        ["rates", _yes(walk.rates)],
        ["classes", str(len(found.classes))],
        ["closed classes", str(len(closed))],
        ["nodes with no way out", str(len(found.dangling))],
        ["unique equilibrium", _yes(found.unique)],
        ["irreducible", _yes(found.irreducible)],
        ["reversible", _yes(found.reversible)],
        [
            "exact answer",
            f"up to about {counted(found.expected_digits, 'digit')} a number, {in_bytes(size)}",
        ],
    ]
    for k, c in sorted(enumerate(found.classes, 1), key=lambda pair: -len(pair[1].nodes)):
        kind = ("closed" if c.closed else "transient") + (
            f", period {c.period}" if c.period else ""
        )
        facts.append(
            [f"class {k}", f"{counted(len(c.nodes), 'node')}, {kind}: {' '.join(c.nodes)}"]
        )
    return Answer(fields, tables.text_table(["property", "value"], facts), title="Classes")


def pagerank(walk: Walk, args: Namespace) -> Answer:
    vector = gw.pagerank(walk, **_pagerank_options(walk, args), digits=args.digits, top=args.top)
    return vector_answer(vector, "pagerank", "PageRank", args)


def hitting(walk: Walk, args: Namespace) -> Answer:
    unit = "time" if walk.rates else "steps"
    if args.returning:
        if args.probability or args.variance or args.avoid:
            raise InputError("--return gives expected times only; use --to X with that option")
        return vector_answer(gw.return_times(walk), unit, "Return times", args)
    if args.avoid and not args.probability:
        raise InputError("--avoid belongs to the chance of reaching a target; add --probability")
    if args.probability:
        vector = gw.hitting_probabilities(walk, args.to, args.avoid or [])
        return vector_answer(vector, "probability", "Hitting probabilities", args)
    if args.variance:
        vector = gw.hitting_time_variances(walk, args.to)
        return vector_answer(vector, "variance", "Variances of hitting times", args)
    vector = gw.hitting_times(walk, args.to, digits=args.digits, top=args.top)
    return vector_answer(vector, unit, "Hitting times", args)


def absorption(walk: Walk, args: Namespace) -> Answer:
    result = gw.absorption(walk)
    times, *chances = presented([result.times, *result.probabilities], args.digits, args.top)
    names = [
        f"to {tables.label(c[0])}" + (f" (class of {len(c)})" if c[1:] else "")
        for c in result.classes
    ]
    table = several_vectors(
        {"time" if walk.rates else "steps": times} | dict(zip(names, chances)), args
    )
    fields = {"classes": result.classes, "probabilities": chances, "values": times}
    return Answer(fields, table, drawn=times, title="Time to absorption")


def commute(walk: Walk, args: Namespace) -> Answer:
    return number_answer(gw.commute_time(walk, *args.between), "commute time", args)


def resistance(walk: Walk, args: Namespace) -> Answer:
    if args.total:
        return number_answer(gw.kirchhoff_index(walk), "Kirchhoff index", args)
    return number_answer(gw.effective_resistance(walk, *args.between), "resistance", args)


def kemeny(walk: Walk, args: Namespace) -> Answer:
    return number_answer(gw.kemeny_constant(walk), "Kemeny's constant", args)


def trees(walk: Walk, args: Namespace) -> Answer:
    return number_answer(gw.spanning_tree_count(walk, args.root), "spanning trees", args)


def step(walk: Walk, args: Namespace) -> Answer:
    vector = gw.step_distribution(walk, args.steps, _weighted(walk, args.start))
    return vector_answer(vector, "probability", f"After {counted(args.steps, 'step')}", args)


def sensitivity(walk: Walk, args: Namespace) -> Answer:
    return vector_answer(gw.sensitivity(walk, *args.edge), "derivative", "Sensitivity", args)


def matrix(walk: Walk, args: Namespace) -> Answer:
    whole = gw.matrix(walk, args.kind)
    rows = gw.Matrix(list(whole), presented(list(whole.values()), args.digits, args.top))
    if not rows:
        note("there are no transient nodes, so the matrix of visits is empty")
    stacked = tables.stacked("value", "row", [(tables.label(n), row) for n, row in rows.items()])
    return Answer(
        {"kind": args.kind, "matrix": rows}, stacked if args.top else tables.by_rows(rows)
    )


def check(walk: Walk, args: Namespace) -> Answer:
    values = read_values(args.values, walk._places.keys())  # type: ignore[arg-type]
    of = args.of or "stationary"
    if not args.of and values.quantity in ("pagerank", "hitting"):
        raise InputError(
            f"this is a result of `{values.quantity}`; add --of {values.quantity}", file=values.file
        )
    if of != "pagerank" and (args.damping or args.restart):
        raise InputError("--damping and --restart belong to PageRank; add --of pagerank")
    options = _pagerank_options(walk, args) | ({"digits": args.digits} if args.digits else {})
    report = gw.check(walk, values, of, rtol=args.rtol, atol=args.atol, targets=args.to, **options)
    fields: dict[str, Any] = {"ok": report.ok, "of": of}
    for name in ("max_abs_error", "max_rel_error", "l1_error"):
        error = getattr(report, name)
        fields[name] = error if report.exact and not args.digits else rounded(error, report.digits)
    fields["worst_node"] = report.worst_node
    fields["correct_digits"] = (
        "inf" if report.correct_digits is None else str(report.correct_digits)
    )
    for name in ("failing_nodes", "wrong_pairs", "false_ties", "misplaced"):
        fields[name] = str(getattr(report, name))
    fields |= {"diagnosis": report.diagnosis, "reasons": report.reasons}
    rows = [[name, _cell(value)] for name, value in fields.items()]
    table, title = tables.text_table(["property", "value"], rows), f"Errors in the values ({of})"
    return Answer(fields, table, text=str(report), drawn=report, title=title, status=not report.ok)


def explain(walk: Walk, args: Namespace) -> Answer:
    def solved(steps: Derivation) -> list[Any]:
        own = [gw.SymbolicVector(steps.nodes, steps.distribution)] if steps.distribution else []
        return own + [vector for part in steps.parts for vector in solved(part)]

    steps = derive(walk)
    blocks = list(worked_solution(steps))
    parts = {
        name: gw.SymbolicVector(steps.nodes, getattr(steps, name))
        for name in ("degrees", "minors", "weights")
    }
    fields = parts | {"total": steps.total, "text": "".join(prose.as_text(blocks))}
    drawn = {n: v[n] if v[n].names else v[n].evaluate() for v in solved(steps) for n in v}
    return Answer(fields, prose=lambda: blocks, drawn=drawn, title="Stationary distribution")


def formula(args: Namespace) -> Answer:
    result = gw.formula(args.states)
    table = tables.side_by_side("state", {"weight": result.weights})
    small = len(result.weights) <= 5
    return Answer(
        {"weights": result.weights},
        table,
        None if small else table,
        prose=lambda: general_formula(result),
    )


def _pagerank_options(walk: Walk, args: Namespace) -> dict[str, Any]:
    restart = _weighted(walk, args.restart) if args.restart else None
    return {"alpha": "0.85" if args.damping is None else args.damping, "personalization": restart}


def _weighted(walk: Walk, items: list[str]) -> dict[str, Fraction]:
    """From `X` and `X=WEIGHT`. A label that matches the whole text wins, and repeats add."""
    weights: dict[str, Fraction] = {}
    for item in items:
        node, _, text = (
            (item, "", "1") if walk._has(item) or "=" not in item else item.rpartition("=")
        )
        walk._index(node)
        try:
            weight = parse_number(text.strip())
        except InputError as error:
            raise InputError(f"the weight in {shown(item)}: {error}") from None
        if weight < 0:
            raise InputError(f"the weight in {shown(item)} is negative; use 0 or more")
        weights[node] = weights.get(node, Fraction(0)) + weight
    return weights


def _yes(fact: bool) -> str:
    return "yes" if fact else "no"


def _cell(value: Any) -> str:
    if isinstance(value, bool | list | None):
        return _yes(value) if isinstance(value, bool) else "; ".join(value or [])
    return number_text(value)
