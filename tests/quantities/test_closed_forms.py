"""Closed forms and identities, at sizes that reach the sparse engine."""

import math
from fractions import Fraction

import networkx as nx
import pytest
from examples import plain, sparse_graph

import graphwalk as gw


@pytest.mark.parametrize("n", [5, 150])
def test_paths(n):
    G, m = nx.path_graph(n), n - 1
    assert plain(gw.hitting_times(G, m)) == [m * m - i * i for i in range(n)]
    assert plain(gw.kemeny_constant(G)) == Fraction(2 * m * m + 1, 6)
    assert plain(gw.kirchhoff_index(G)) == math.comb(n + 1, 3)
    assert (gw.effective_resistance(G, 0, m), gw.spanning_tree_count(G)) == (m, 1)


@pytest.mark.parametrize("n", [5, 150])
def test_cycles(n):
    G = nx.cycle_graph(n)
    assert plain(gw.hitting_times(G, 0)) == [i * (n - i) for i in range(n)]
    variances = [Fraction(i * (n - i) * (i * i + (n - i) ** 2 - 2), 3) for i in range(n)]
    assert plain(gw.hitting_time_variances(G, 0)) == variances
    assert plain(gw.kemeny_constant(G)) == Fraction(n * n - 1, 6)
    assert gw.spanning_tree_count(G) == n
    assert plain(gw.kemeny_constant(nx.cycle_graph(n, nx.DiGraph))) == Fraction(n - 1, 2)


@pytest.mark.parametrize("n", [5, 120])
def test_complete_graphs(n):
    G = nx.complete_graph(n)
    assert gw.spanning_tree_count(G) == n ** (n - 2)
    assert plain(gw.kemeny_constant(G)) == Fraction((n - 1) ** 2, n)
    assert plain(gw.effective_resistance(G, 0, 1)) == Fraction(2, n)


@pytest.mark.parametrize("d", [3, 7])
def test_hypercubes(d):
    G, spectrum = nx.hypercube_graph(d), [(2 * k, math.comb(d, k)) for k in range(1, d + 1)]
    assert gw.spanning_tree_count(G) == math.prod(value**times for value, times in spectrum) // 2**d
    reciprocals = sum(Fraction(times, value) for value, times in spectrum)
    assert plain(gw.kemeny_constant(G)) == d * reciprocals
    assert plain(gw.kirchhoff_index(G)) == 2**d * reciprocals


def birth_and_death(n, up, down):
    G = nx.empty_graph(n + 1, nx.DiGraph)
    G.add_weighted_edges_from((i, i + 1, up) for i in range(n))
    G.add_weighted_edges_from((i + 1, i, down) for i in range(n))
    return G


@pytest.mark.parametrize("n", [4, 300])
def test_gambler_s_ruin(n):
    G, odds = birth_and_death(n, 2, 3), Fraction(3, 2)
    wins = [(1 - odds**i) / (1 - odds**n) for i in range(n + 1)]
    assert plain(gw.hitting_probabilities(G, n, avoid=0)) == wins
    assert plain(gw.hitting_times(G, [0, n])) == [5 * (i - n * w) for i, w in enumerate(wins)]


@pytest.mark.parametrize("method", ["auto", "sparse"])
def test_a_queue_with_strong_drift_is_geometric(method):
    pi = gw.stationary_distribution(
        gw.Walk(birth_and_death(300, 1000, 1), rates=True), method=method
    )
    total = sum(1000**i for i in range(301))
    assert plain(pi) == [Fraction(1000**i, total) for i in range(301)]


def test_return_time_is_one_over_pi():
    G = sparse_graph(0, 90)
    pi, back = gw.stationary_distribution(G), gw.hitting_times(G, 0)
    after = sum(back[j] * w for _, j, w in G.out_edges(0, "weight")) / G.out_degree(0, "weight")
    assert 1 + after == 1 / pi[0] == gw.return_times(G)[0]


def test_foster_s_theorem_and_commute_time_as_volume_times_resistance():
    G = nx.Graph(sparse_graph(1, 60))
    G.remove_edges_from(list(nx.selfloop_edges(G)))
    assert sum(w * gw.effective_resistance(G, u, v) for u, v, w in G.edges(data="weight")) == 59
    volume = sum(degree for _, degree in G.degree(weight="weight"))
    assert gw.commute_time(G, 3, 40) == volume * gw.effective_resistance(G, 3, 40)


def test_agreement_with_networkx_s_floats():
    D = nx.gnm_random_graph(150, 400, seed=1, directed=True)
    for options in ({}, {"personalization": {0: 1, 5: 3}}, {"dangling": {2: 1}, "alpha": 0.5}):
        theirs = nx.pagerank(D, tol=1e-15, max_iter=1000, **options)
        assert gw.pagerank(D, **options).to_floats() == pytest.approx(theirs, abs=1e-11)
    G = nx.karate_club_graph()
    for ours, theirs in [
        (gw.kemeny_constant(G), nx.kemeny_constant(G, weight="weight")),
        (gw.spanning_tree_count(G), nx.number_of_spanning_trees(G, weight="weight")),
        (gw.kirchhoff_index(G, weight=None), nx.effective_graph_resistance(G)),
        (gw.effective_resistance(G, 0, 33), nx.resistance_distance(G, 0, 33, "weight", False)),
    ]:
        assert float(ours) == pytest.approx(theirs)


def test_a_huge_number_of_steps_where_the_answer_stays_small():
    steps, primes = 10**30 + 1, (2, 3, 5, 7, 11, 13, 17, 19, 23, 29)
    G = nx.DiGraph(((p, i), (p, (i + 1) % p)) for p in primes for i in range(p))
    G.add_edges_from(("start", (p, 0)) for p in primes)
    found = {
        node: p for node, p in gw.step_distribution(G, steps, "start").to_fractions().items() if p
    }
    assert found == {(p, (steps - 1) % p): Fraction(1, 10) for p in primes}


def test_many_steps_of_two_states_and_too_many():
    P, steps = [[2, 1], [1, 3]], 50_000
    expected = Fraction(3, 7) + Fraction(4, 7) * Fraction(5, 12) ** steps
    assert plain(gw.step_distribution(P, steps, 0))[0] == expected
    with pytest.raises(gw.TooLarge, match="fewer steps"):
        gw.step_distribution(P, 10**18, 0)
