"""What a release has promised. Add to these lists and files; never change or remove an entry."""

import json
import pickle
import shutil

import pytest
from examples import ROOT
from released import record

import graphwalk as gw
import graphwalk.testing
from graphwalk.cli.parser import build_parser

RELEASED_NAMES = """
    Absorption CheckReport Classification CommunicatingClass Decimals Expression Flux Formula
    GraphwalkError GraphwalkWarning InputError Matrix Minors MissingExtra MultipleEquilibria
    SymbolicVector TooLarge UndefinedQuantity UnknownNode Vector Walk absorption average_reward
    check classify commute_time current_flow_betweenness_centrality
    current_flow_closeness_centrality edge_resistances effective_resistance equilibria
    expected_reward explain formula from_sequences hitting_probabilities hitting_time_variances
    hitting_times kemeny_constant kirchhoff_index limiting_distribution markov_centrality matrix
    minors pagerank perturbed_limit plot reactive_flux read_graph return_times sensitivity
    spanning_tree_count stationary_distribution stationary_limit stationary_ratio step_distribution
    survey time_distribution
"""

RESULT_OF_SCHEMA_1 = """{"schema": 1, "quantity": "stationary",
 "input": {"nodes": 4, "edges": 5, "directed": true, "format": "edge list", "rates": false},
 "notes": [], "equilibria": [{"a": "2/5", "b": "2/5", "c": "1/5"}], "transient": ["d"]}"""

SURVEY_OF_SCHEMA_1 = """\
{"graph": "CF", "kemeny": "5/2", "schema": 1, "options": {"simple": true}}
{"graph": "C?", "kemeny": null, "error": "kemeny: ...", "schema": 1, "options": {"simple": true}}
"""


def test_the_public_names_are_exactly_those_promised():
    assert sorted(gw.__all__) == sorted(RELEASED_NAMES.split())
    assert all(callable(getattr(gw, name)) for name in gw.__all__)
    assert graphwalk.testing.__all__ == [
        "assert_hitting_times",
        "assert_pagerank",
        "assert_stationary",
    ]


def test_a_stored_result_opens(run):
    files = {"g_txt": "a b\nb c\nc a\nb a\nd a\n", "r_json": RESULT_OF_SCHEMA_1}
    assert run("check g.txt r.json --rtol 0", **files).status == 0


def test_a_stored_survey_resumes(run, tmp_path):
    files = {"s_g6": "CF\nC?\nC~\n", "r_jsonl": SURVEY_OF_SCHEMA_1}
    assert run("survey s.g6 --compute kemeny --simple -o r.jsonl --resume", **files).status == 0
    added = (tmp_path / "r.jsonl").read_text().removeprefix(SURVEY_OF_SCHEMA_1)
    assert added.startswith('{"graph": "C~", "kemeny": "9/4"')


releases = pytest.mark.parametrize(
    "folder", sorted(ROOT.glob("tests/released/[0-9]*")), ids=lambda folder: folder.name
)


def known_flags(command, *more):
    """Those that `--help` offers, and those that are only accepted."""
    commands = next(a for a in build_parser(command, *more)._actions if a.dest == "command")
    return commands.choices[command]._option_string_actions


def promised(folder, part):
    return json.loads((folder / "promises.json").read_text())[part]


@releases
def test_every_released_call_still_binds(folder):
    now = record.signatures()
    for name, parameters in promised(folder, "signatures").items():
        assert name in now
        ordered = [p for p in parameters or () if " POSITIONAL" in p]
        assert (now[name] or [])[: len(ordered)] == ordered, name
        assert {p for p in parameters or () if p[0] != "*"} <= set(now[name] or ()), name


@releases
def test_every_released_flag_is_still_known(folder):
    for command, flags in promised(folder, "flags").items():
        for flag in flags:
            known = (
                known_flags(command, "--of", of) for of in ("pagerank", "hitting", "stationary")
            )
            assert any(flag in flags for flags in known), (command, flag)


@releases
def test_released_pickles_open_whole(folder):
    stored, fresh = pickle.loads((folder / "results.pickle").read_bytes()), record.results()
    assert {name: repr(value) for name, value in stored.items()} == promised(folder, "reprs")
    for name in stored.keys() - {"report", "walk"}:
        assert stored[name] == fresh[name] == pickle.loads(pickle.dumps(stored[name])), name
    assert str(stored["report"]) == str(fresh["report"])
    assert gw.plot(stored["walk"], stored["report"]).axes
    assert gw.pagerank(stored["walk"]) == gw.pagerank(fresh["walk"])
    assert stored["vector"].top(1).to_decimals(2).to_floats() == {"a": 0.4}
    assert stored["symbolic"].evaluate(p=0, q=1).to_fractions() == {0: 1, 1: 0}
    with pytest.raises(gw.MultipleEquilibria):
        stored["symbolic"].evaluate(p=0, q=0)


@releases
@pytest.mark.parametrize("name", record.RUNS)
def test_released_json_keeps_its_keys_and_values(folder, name, run):
    stored = json.loads((folder / f"{name}.json").read_text())
    now = run(f"{record.RUNS[name]} graph.txt --format json", graph_txt=record.GRAPH).json
    assert {key: now[key] for key in stored if key != "notes"} | {"notes": []} == (
        stored | {"notes": []}
    )


@releases
def test_a_released_survey_of_files_resumes(folder, run, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    whole = (folder / "survey.jsonl").read_text().splitlines(keepends=True)
    assert run(f"{record.SURVEY} -o s.jsonl --resume", s_jsonl="".join(whole[:2])).status == 0
    lines = (tmp_path / "s.jsonl").read_text().splitlines(keepends=True)
    assert lines[:2] == whole[:2]
    for now, stored in zip(map(json.loads, lines), map(json.loads, whole), strict=True):
        assert {key: now[key] for key in stored} | {"notes": 0} == stored | {"notes": 0}
