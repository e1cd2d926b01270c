"""Proved digits: enclosures hold the exact value, and round as it does."""

import decimal
from fractions import Fraction

import networkx as nx
import pytest
from examples import WEIGHTS, notes_of, one_way_grid, plain, sparse_graph

import graphwalk as gw
from graphwalk.quantities import problem
from graphwalk.quantities.hitting import target_mask, time_problem
from graphwalk.quantities.pagerank import pagerank_source
from graphwalk.quantities.stationary import stationary_source
from graphwalk.solvers import approximate


@pytest.fixture(autouse=True)
def always_enclose(monkeypatch):
    monkeypatch.setattr(problem.Problem, "is_worth_enclosing", lambda *_: True)
    monkeypatch.setattr(problem, "SETTLE_TIES_UP_TO", 0)


def rounded(value, digits):
    if not isinstance(value, Fraction):
        return decimal.Decimal(value)
    return decimal.Context(digits, Emin=-(10**6)).divide(value.numerator, value.denominator)


def untidy(G):
    """With a transient node, a node with no way out, and one that only that node reaches."""
    G = G.copy()
    G.add_edges_from([("before", 0), (1, "dead end")])
    return G


def problems(G):
    walk, jumping = gw.Walk(G), gw.Walk(untidy(G), dangling="jump")
    yield stationary_source(walk.nodes, walk._chain())
    yield stationary_source(jumping.nodes, jumping._chain())
    yield pagerank_source(gw.Walk(untidy(G)), 0.85, {0: 1}, None)
    yield pagerank_source(jumping, 0.99, None, None)
    yield time_problem(jumping.nodes, jumping._chain(), target_mask(jumping, 3))


@pytest.mark.parametrize("weights", WEIGHTS)
def test_enclosures_contain_the_exact_value(weights):
    enclosed = 0
    for seed in range(3):
        for source in problems(sparse_graph(seed, 30, weights)):
            truth = plain(source.exact())
            for bounds in source.enclosures(40):
                enclosed += 1
                for low, value, high in zip(bounds.low, truth, bounds.high):
                    assert low <= value * int(bounds.denominator) <= high
                    assert (high - low) * 2**40 <= high
    assert enclosed >= 9


@pytest.mark.parametrize("digits", [1, 15, 60])
@pytest.mark.parametrize("weights", WEIGHTS)
def test_proved_digits_are_the_rounded_fraction(weights, digits):
    G = sparse_graph(digits, 40, weights)
    for quantity, arguments in [
        (gw.stationary_distribution, [G]),
        (gw.pagerank, [untidy(G)]),
        (gw.hitting_times, [G, 0]),
        (gw.hitting_times, [untidy(G), [0, 1]]),
        (gw.hitting_times, [untidy(G), 0]),
    ]:
        expected = [rounded(value, digits) for value in plain(quantity(*arguments))]
        assert list(quantity(*arguments, digits=digits).values()) == expected


def drifting(n):
    G = nx.DiGraph()
    G.add_weighted_edges_from((i, i + 1, 1) for i in range(n))
    G.add_weighted_edges_from((i, max(0, i - 2), 1000) for i in range(1, n + 1))
    return G


@pytest.mark.parametrize("G", [one_way_grid(18), sparse_graph(0, 400), drifting(150)], ids=len)
def test_no_fraction_is_formed_and_tiny_entries_get_every_digit(G, monkeypatch):
    expected = [rounded(value, 20) for value in plain(gw.stationary_distribution(G))]
    monkeypatch.delattr(problem.Problem, "exact")
    assert list(gw.stationary_distribution(G, digits=20).values()) == expected


def test_a_value_on_a_rounding_tie_goes_to_even():
    times = gw.hitting_times(nx.cycle_graph(10), 0, digits=1)
    assert (times[5], times[4], times[1]) == (20, 20, 9)  # 25, 24 and 9
    assert gw.hitting_times(nx.cycle_graph(12), 0, digits=1)[5] == 40  # 35


def test_a_ranking_is_proved_and_ties_are_said():
    G = sparse_graph(0, 50)
    assert list(gw.pagerank(G, digits=1, top=20)) == list(gw.pagerank(G).top(20))
    twins = nx.DiGraph([("b", "hub"), ("a", "hub"), ("hub", "a"), ("hub", "b")])
    assert list(gw.pagerank(twins, digits=5, top=3)) == ["hub", "b", "a"]
    assert "agree to all" in notes_of(gw.pagerank, twins, digits=5, top=3)
    twins["hub"]["a"]["weight"] = 1 + Fraction(1, 10**40)
    assert list(gw.pagerank(twins, digits=5, top=3)) == ["hub", "a", "b"]


def test_a_useless_float_solver_leads_to_the_exact_answer_or_a_refusal(monkeypatch):
    G = sparse_graph(0, 300)
    expected = gw.pagerank(G).to_decimals(12)
    monkeypatch.setattr(approximate, "by_iteration", lambda *_: lambda b, tolerance: b)
    monkeypatch.setattr(
        approximate, "by_reduction", lambda *_: approximate.Approximation(abs, 0, 0)
    )
    monkeypatch.setattr(approximate, "by_superlu", approximate.by_reduction)
    assert gw.pagerank(G, digits=12) == expected
    with pytest.raises(gw.TooLarge, match="could not be proved"):
        gw.pagerank(G, digits=12, max_memory=10_000)
