"""One function for each command: it turns flags into a call of the library."""

from argparse import Namespace
from fractions import Fraction
from typing import Any

import graphwalk.api as gw
from graphwalk.arithmetic.numbers import parse_number
from graphwalk.base.errors import InputError, counted, shown
from graphwalk.base.notes import note
from graphwalk.cli import layouts
from graphwalk.cli.answer import Answer, number_answer, presented, vector_answer
from graphwalk.model.walk import Walk
from graphwalk.quantities.derivation import derive
from graphwalk.reading.values import read_values
from graphwalk.writing import tables
from graphwalk.writing.explanation import general_formula

_FORMULA_ON_TERMINAL = 5  # states; a longer formula is shortened there


def stationary(walk: Walk, args: Namespace) -> Answer:
    vector: Any
    if args.start:
        vector = gw.limiting_distribution(walk, _weighted(walk, args.start))
    elif args.perturb:
        vector = gw.perturbed_limit(walk)
    elif args.limit:
        vector = gw.stationary_limit(walk, args.limit)
    else:
        return _equilibria(walk, args)
    return vector_answer(vector, "probability", "Long-run distribution", args)


def _equilibria(walk: Walk, args: Namespace) -> Answer:
    vectors = gw.equilibria(walk, method=args.method, digits=args.digits, top=args.top)
    if len(vectors) > 1:
        others = ["--largest-component"] + ["--dangling jump"] * bool(len(walk._dangling))
        others += ["--undirected"] * walk.directed
        note(
            f"there are {len(vectors):,} closed classes, each with its own equilibrium; for a "
            f"single answer try {', '.join(others)} or --start X"
        )
    return layouts.equilibria(walk, vectors, args)


def minors(walk: Walk, args: Namespace) -> Answer:
    result = gw.minors(walk, nodes=args.node)
    if walk._classes().closed.sum() > 1:
        note("every minor is 0, because there are several closed classes; `stationary` solves each")
    return layouts.minors(result, args)


def info(walk: Walk, args: Namespace) -> Answer:
    return layouts.classification(walk, gw.classify(walk))


def pagerank(walk: Walk, args: Namespace) -> Answer:
    vector = gw.pagerank(walk, **_pagerank_options(walk, args), digits=args.digits, top=args.top)
    return vector_answer(vector, "pagerank", "PageRank", args)


def hitting(walk: Walk, args: Namespace) -> Answer:
    if args.returning:
        if args.probability or args.variance or args.avoid:
            raise InputError("--return gives expected times only; use --to X with that option")
        return vector_answer(gw.return_times(walk), _unit(walk), "Return times", args)
    if args.avoid and not args.probability:
        raise InputError("--avoid belongs to the chance of reaching a target; add --probability")
    if args.probability:
        vector = gw.hitting_probabilities(walk, args.to, args.avoid or [])
        return vector_answer(vector, "probability", "Hitting probabilities", args)
    if args.variance:
        vector = gw.hitting_time_variances(walk, args.to)
        return vector_answer(vector, "variance", "Variances of hitting times", args)
    vector = gw.hitting_times(walk, args.to, digits=args.digits, top=args.top)
    return vector_answer(vector, _unit(walk), "Hitting times", args)


def absorption(walk: Walk, args: Namespace) -> Answer:
    return layouts.absorption(gw.absorption(walk), _unit(walk), args)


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
    table = tables.by_rows(rows)
    if args.top:
        table = tables.stacked("value", "row", [(tables.label(n), row) for n, row in rows.items()])
    return Answer({"kind": args.kind, "matrix": rows}, table)


def check(walk: Walk, args: Namespace) -> Answer:
    values, of = read_values(args.values, set(map(str, walk.nodes))), args.of or "stationary"
    if not args.of and values.quantity in ("pagerank", "hitting"):
        raise InputError(
            f"this is a result of `{values.quantity}`; add --of {values.quantity}", file=values.file
        )
    if of != "pagerank" and (args.damping or args.restart):
        raise InputError("--damping and --restart belong to PageRank; add --of pagerank")
    options = _pagerank_options(walk, args) | ({"digits": args.digits} if args.digits else {})
    report = gw.check(walk, values, of, rtol=args.rtol, atol=args.atol, targets=args.to, **options)
    return layouts.verdict(report, args)


def explain(walk: Walk, args: Namespace) -> Answer:
    return layouts.derivation(derive(walk))


def formula(args: Namespace) -> Answer:
    result = gw.formula(args.states)
    table = tables.side_by_side("state", {"weight": result.weights})
    on_terminal = table if args.states > _FORMULA_ON_TERMINAL else None
    fields = {"weights": result.weights}
    return Answer(fields, table, on_terminal, prose=lambda: general_formula(result))


def _unit(walk: Walk) -> str:
    return "time" if walk.rates else "steps"


def _pagerank_options(walk: Walk, args: Namespace) -> dict[str, Any]:
    restart = _weighted(walk, args.restart) if args.restart else None
    return {"alpha": "0.85" if args.damping is None else args.damping, "personalization": restart}


def _weighted(walk: Walk, items: list[str]) -> dict[str, Fraction]:
    """From `X` and `X=WEIGHT`. A label that matches the whole text wins, and repeats add."""
    weights: dict[str, Fraction] = {}
    for item in items:
        is_label = walk._names.has(item) or "=" not in item
        node, text = (item, "1") if is_label else item.rsplit("=", 1)
        walk._names.index(node)
        try:
            weight = parse_number(text.strip())
        except InputError as error:
            raise InputError(f"the weight in {shown(item)}: {error}") from None
        if weight < 0:
            raise InputError(f"the weight in {shown(item)} is negative; use 0 or more")
        weights[node] = weights.get(node, Fraction(0)) + weight
    return weights
