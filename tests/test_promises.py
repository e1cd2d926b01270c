"""What a release has promised. Add to these lists and files; never change or remove an entry."""

import graphwalk as gw
import graphwalk.testing

RELEASED_NAMES = """
    Absorption CheckReport Classification CommunicatingClass Decimals Expression Formula
    GraphwalkError GraphwalkWarning InputError Matrix Minors MissingExtra MultipleEquilibria
    SymbolicVector TooLarge UndefinedQuantity UnknownNode Vector Walk absorption check classify
    commute_time effective_resistance equilibria explain formula hitting_probabilities
    hitting_time_variances hitting_times kemeny_constant kirchhoff_index limiting_distribution
    matrix minors pagerank perturbed_limit plot read_graph return_times sensitivity
    spanning_tree_count stationary_distribution stationary_limit stationary_ratio step_distribution
    survey
"""

RESULT_OF_SCHEMA_1 = """{"schema": 1, "quantity": "stationary",
 "input": {"nodes": 4, "edges": 5, "directed": true, "format": "edge list", "rates": false},
 "notes": [], "equilibria": [{"a": "2/5", "b": "2/5", "c": "1/5"}], "transient": ["d"]}"""

SURVEY_OF_SCHEMA_1 = """\
{"graph": "CF", "kemeny": "5/2", "schema": 1, "options": {"simple": true}}
{"graph": "C?", "kemeny": null, "error": "kemeny: ...", "schema": 1, "options": {"simple": true}}
"""


def test_the_public_names_are_exactly_those_promised():
    assert sorted(gw.__all__) == RELEASED_NAMES.split()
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
