"""Questions that have no answer are refused in the walk's own terms."""

import networkx as nx
import pytest
from examples import sparse_graph

import graphwalk as gw

ONE_WAY = nx.DiGraph([("alice", "bob"), ("bob", "carol"), ("carol", "bob")])
RATES = gw.Walk([[0, 1], [2, 0]], rates=True)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: gw.hitting_times(ONE_WAY, "alise"), gw.UnknownNode, "did you mean 'alice'"),
        (lambda: gw.hitting_times(ONE_WAY, []), gw.InputError, "no targets"),
        (lambda: gw.hitting_probabilities(ONE_WAY, "bob", "bob"), gw.InputError, "both"),
        (lambda: gw.pagerank(ONE_WAY, 1.5), gw.InputError, "from 0 to 1"),
        (lambda: gw.pagerank(ONE_WAY, personalization={"bob": -1}), gw.InputError, "negative"),
        (lambda: gw.pagerank(ONE_WAY, personalization={"bob": 0}), gw.InputError, "all zero"),
        (
            lambda: gw.effective_resistance(ONE_WAY, "bob", "carol"),
            gw.UndefinedQuantity,
            "both dir",
        ),
        (lambda: gw.spanning_tree_count(ONE_WAY), gw.UndefinedQuantity, "root"),
        (lambda: gw.kemeny_constant(ONE_WAY), gw.UndefinedQuantity, "reach every other"),
        (lambda: gw.stationary_ratio(ONE_WAY, "bob", "alice"), gw.UndefinedQuantity, "transient"),
        (lambda: gw.step_distribution(ONE_WAY, -1, "bob"), gw.InputError, "0 or more"),
        (lambda: gw.stationary_distribution(ONE_WAY, method="fast"), gw.InputError, "one of"),
        (lambda: gw.stationary_distribution(ONE_WAY, digits=0), gw.InputError, "digits"),
        (lambda: gw.pagerank(RATES), gw.UndefinedQuantity, "no meaning for rates"),
        (lambda: gw.step_distribution(RATES, 1, 0), gw.UndefinedQuantity, "no meaning for rates"),
        (lambda: gw.matrix(RATES, "transition"), gw.UndefinedQuantity, "no meaning for rates"),
        (lambda: gw.matrix([[1, 0], [0, 1]], "fundamental"), gw.MultipleEquilibria, "2 closed"),
    ],
)
def test_refusal(call, error, words):
    with pytest.raises(error, match=words) as caught:
        call()
    assert isinstance(caught.value, ValueError)


def test_an_answer_too_large_for_memory_is_refused_before_any_work():
    stages = []
    with pytest.raises(gw.TooLarge, match="digits"):
        gw.pagerank(sparse_graph(0, 2000), max_memory=10**6, progress=lambda *a: stages.append(a))
    assert stages == []


def test_progress_is_reported_and_can_stop_the_job():
    G, reports = sparse_graph(0, 200), []
    gw.stationary_distribution(G, progress=lambda *report: reports.append(report))
    assert len(reports) > 5
    assert all(isinstance(stage, str) and 0 <= done <= total for stage, done, total in reports)
    with pytest.raises(ZeroDivisionError):
        gw.stationary_distribution(G, progress=lambda *_: 1 / 0)
