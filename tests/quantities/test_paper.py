"""The cases of Visser, "Explicit formulae for stochastic equilibria" (2026)."""

import itertools
import re
from fractions import Fraction

import pytest
import reference
from examples import METHODS, graph_of, plain

import graphwalk as gw

CHANCES = dict(
    zip(["p1", "p2", "q1", "q2", "r1", "r2"], (Fraction(1, k) for k in (2, 3, 5, 7, 11, 13)))
)


def three_states(*zeros):
    p1, p2, q1, q2, r1, r2 = (0 if name in zeros else value for name, value in CHANCES.items())
    P = [[1 - p1 - p2, p1, p2], [q2, 1 - q1 - q2, q1], [r1, r2, 1 - r1 - r2]]
    w = [q1 * r1 + q2 * r1 + q2 * r2, r1 * p1 + r2 * p1 + r2 * p2, p1 * q1 + p2 * q1 + p2 * q2]
    return P, w


@pytest.mark.parametrize("method", METHODS)
def test_two_states(method):
    for p, q in itertools.product([0, Fraction(1, 3), Fraction(2, 7), 1], repeat=2):
        P = [[1 - p, p], [q, 1 - q]]
        assert plain(gw.minors(P, method=method).minors) == [q, p]
        if p + q:
            assert plain(gw.stationary_distribution(P, method=method)) == [q / (p + q), p / (p + q)]
        else:
            assert [pi.to_fractions() for pi in gw.equilibria(P, method=method)] == [{0: 1}, {1: 1}]
            assert plain(gw.perturbed_limit(P)) == [Fraction(1, 2)] * 2


@pytest.mark.parametrize("method", METHODS)
def test_three_states_with_every_set_of_chances_at_zero(method):
    for count in range(7):
        for zeros in itertools.combinations(CHANCES, count):
            P, w = three_states(*zeros)
            assert plain(gw.minors(P, method=method).minors) == w
            assert (len(gw.equilibria(P, method=method)) == 1) == any(w)
            if any(w):
                pi = gw.stationary_distribution(P, method=method)
                assert plain(pi) == [weight / sum(w) for weight in w]


@pytest.mark.parametrize(
    ("zeros", "expected"),
    [
        ("q1 q2", [{1: 1}]),
        ("r1 r2", [{2: 1}]),
        ("r1 q2", [{1: Fraction(5, 18), 2: Fraction(13, 18)}]),
        ("r1 r2 p1 p2", [{0: 1}, {2: 1}]),
        ("r1 r2 q1 q2", [{1: 1}, {2: 1}]),
        ("r1 r2 q1 p2", [{0: Fraction(2, 9), 1: Fraction(7, 9)}, {2: 1}]),
        ("r1 r2 q1 q2 p1 p2", [{0: 1}, {1: 1}, {2: 1}]),
    ],
)
def test_the_exceptional_cases_of_three_states(zeros, expected):
    assert [pi.to_fractions() for pi in gw.equilibria(three_states(*zeros.split())[0])] == expected


def terms(weight):
    return {frozenset(term.split("*")) for term in str(weight).split(" + ")}


@pytest.mark.parametrize("n", [3, 4, 5, 6])
def test_the_formula_has_a_term_for_each_tree_and_cyclic_symmetry(n):
    weights, letters = gw.formula(n).weights, "pqrstu"[:n]
    turn = str.maketrans(letters, letters[1:] + letters[0])
    for state in range(1, n + 1):
        assert len(terms(weights[state])) == n ** (n - 2)
        assert terms(str(weights[state]).translate(turn)) == terms(weights[state % n + 1])


def test_the_two_and_three_state_formulae():
    assert [str(w) for w in gw.formula(2).weights.values()] == ["q", "p"]
    assert plain(gw.formula(3).weights.evaluate(CHANCES)) == three_states()[1]


def test_row_i_s_kth_parameter_is_in_column_i_plus_k():
    A = [[(3 * i + j * j) % 7 + 1 for j in range(5)] for i in range(5)]
    point = {f"{'pqrst'[i]}{k}": A[i][(i + k) % 5] for i in range(5) for k in range(1, 5)}
    assert gw.formula(5).evaluate(point).to_fractions() == {
        i + 1: p for i, p in reference.Chain(A, rates=True).equilibria()[0].items()
    }


def test_the_adjugate_has_rank_one():
    A = [[0, 2, 1, 0], [1, 1, 0, 3], [4, 0, 0, 1], [0, 5, 1, 0]]
    adjugate = plain(gw.matrix(graph_of(A), "adjugate"))
    assert adjugate == [reference.Chain(A).minors()] * 4
    assert reference.times(adjugate[0], reference.Chain(A).L) == [0] * 4


def test_a_formula_that_is_too_large_is_refused_with_its_size():
    with pytest.raises(gw.TooLarge, match=re.escape("30^28")):
        gw.formula(30)
