"""Vectors, as users hold them."""

import decimal
import math
import pickle
from fractions import Fraction

import networkx as nx
import pytest
from examples import plain, sparse_graph
from flint import fmpq, fmpz
from hypothesis import given
from hypothesis import strategies as st

import graphwalk as gw


def two_states(p, q):
    return gw.stationary_distribution(gw.Walk([[0, q], [p, 0]], rates=True))


def test_a_vector_is_a_read_only_mapping_of_integers_and_one_division():
    pi = gw.stationary_distribution(nx.DiGraph(["ab", "bc", "ca", "ba"]))
    assert dict(pi) == {"a": fmpq(2, 5), "b": fmpq(2, 5), "c": fmpq(1, 5)}
    assert (dict(pi.numerators), pi.denominator) == ({"a": 2, "b": 2, "c": 1}, 5)
    assert {type(pi.numerators["a"]), type(pi.denominator)} == {fmpz}
    assert (pi.get("z"), "z" in pi, list(pi.top(2))) == (None, False, ["a", "b"])
    with pytest.raises(TypeError):
        pi["a"] = 1


def test_infinity_orders_against_fmpq_and_pickles():
    times = pickle.loads(pickle.dumps(gw.hitting_times(nx.DiGraph(["ab", "bc"]), "b")))
    assert sorted(times.values()) == [0, 1, math.inf]
    assert fmpq(1, 2) * times["c"] - fmpq(1) == math.inf
    assert max(times, key=times.get) == next(iter(times.top(1))) == "c"
    assert times.to_floats() == times.to_fractions() == {"a": 1, "b": 0, "c": math.inf}


@given(st.integers(1, 10**400), st.integers(1, 10**40), st.integers(1, 50))
def test_floats_and_decimals_are_correctly_rounded(q, p, digits):
    pi = two_states(p, q)
    assert pi.to_floats()[0] == float(Fraction(p, p + q))
    assert pi.to_decimals(digits)[0] == decimal.Context(digits).divide(p, p + q)


def test_decimal_ties_go_to_even():
    assert [str(v) for v in two_states(1, 7).to_decimals(2).values()] == ["0.12", "0.88"]
    assert str(two_states(9999, 1).to_decimals(3)[0]) == "1.00"


def test_lowest_terms_of_long_fractions():
    pi = gw.stationary_distribution(sparse_graph(0, 60, "floats"))
    expected = [Fraction(int(p), int(pi.denominator)) for p in pi.numerators.values()]
    assert list(pi._cells.texts()) == [str(value) for value in expected]
    assert plain(pi) == expected


def test_showing_a_vector_floods_nothing_and_escapes_labels():
    G = nx.relabel_nodes(sparse_graph(0, 200, "floats"), {0: "<b>"})
    pi = gw.stationary_distribution(G)
    assert len(repr(pi)) < 600
    assert "&lt;b&gt;" in pi._repr_html_()
    assert len(pi._repr_html_()) < 5000
