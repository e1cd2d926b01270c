"""The chance of reaching a set in Storm's own absorbing models, with both models loaded."""

import tempfile
from functools import partial
from typing import Any

from flint import fmpq

import graphwalk as gw
from bench import graphs
from bench.timing import best_time, print_row, seconds

MODELS = {"brp64": "error", "nand20": "reliable", "crowds4-10": "positive", "embedded8": "fail_io"}


def in_storm(G: Any, target: str) -> Any:
    import stormpy

    goal, n = set(G.graph["sets"][target]), str(len(G))
    lines = [
        "@type: DTMC",
        "@parameters",
        "",
        "@reward_models",
        "",
        "@nr_states",
        n,
        "@nr_choices",
        n,
        "@model",
    ]
    for u in G:
        lines += [f"state {u}" + " init" * (u == "0") + " goal" * (u in goal), "\taction 0"]
        total = fmpq(*G.out_degree(u, "weight").as_integer_ratio())
        row = sorted((int(v), fmpq(*w.as_integer_ratio())) for _, v, w in G.edges(u, data="weight"))
        lines += [f"\t\t{v} : {w / total}" for v, w in row] or [f"\t\t{u} : 1"]
    with tempfile.NamedTemporaryFile("w", suffix=".drn") as file:
        print(*lines, sep="\n", file=file, flush=True)
        model = stormpy.build_model_from_drn[stormpy.Rational](file.name)
    return partial(stormpy.model_checking, model, stormpy.parse_properties('P=? [F "goal"]')[0])


def main() -> None:
    print()
    print_row("Model", "States", "graphwalk", "Storm", "Lead", heading=True)
    for name, target in MODELS.items() if graphs.DATA.exists() else ():
        G = gw.read_graph(graphs.DATA / "models" / f"{name}.tra.gz")
        for node in G.graph["sets"].get("down", ()):  # the question is "not down until the target"
            G.remove_edges_from(list(G.edges(node)))
        ours, value = best_time(partial(gw.hitting_probabilities, gw.Walk(G), target, start="0"))
        theirs, result = best_time(in_storm(G, target))
        if value != fmpq(str(result[0].value)):
            raise SystemExit(f"the answers for {name} differ")
        print_row(name, f"{len(G):,}", seconds(ours), seconds(theirs), f"{seconds(theirs / ours)}×")
