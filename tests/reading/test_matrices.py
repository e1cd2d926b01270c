"""Matrices in files, and the rules on their row sums."""

from fractions import Fraction

import pytest
from examples import notes_of, plain, read

import graphwalk as gw

OZ = [Fraction(2, 5), Fraction(1, 5), Fraction(2, 5)]
ROWS = ["0.5,0.25,0.25", "0.5,0,0.5", "0.25,0.25,0.5"]
PLAIN = "\n".join(ROWS)
LABELLED = "\n".join(f"{name},{row}" for name, row in zip("RNS", ROWS))


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        (PLAIN, "012"),
        (PLAIN.replace(",", "  "), "012"),
        (PLAIN.replace(",", ";").replace(".", ","), "012"),
        (PLAIN.replace(",0,", ",,"), "012"),
        ("1/2 1/4 1/4\n1/2 0 1/2\n1/4 1/4 1/2", "012"),
        ("50% 25% 25%\n50% 0% 50%\n25% 25% 50%", "012"),
        ("[[0.5, 0.25, 0.25], [0.5, 0, 0.5], [0.25, 0.25, 0.5]]", "012"),
        ("R,N,S\n" + PLAIN, "RNS"),
        ("1,2,3\n" + PLAIN, "123"),
        (LABELLED, "RNS"),
        (",R,N,S\n" + LABELLED, "RNS"),
        ("from/to,R,N,S\n" + LABELLED, "RNS"),
        ("R,N,S\n" + LABELLED, "RNS"),
        (",r,n,s\n" + LABELLED, "RNS"),
        ("The weather\n\n,R,N,S\n" + LABELLED, "RNS"),
        (",S,R,N\nR,1,2,1\nN,2,2,0\nS,2,1,1", "RNS"),
        (
            "%%MatrixMarket matrix array real general\n3 3\n.5\n.5\n.25\n.25\n0\n.25\n.25\n.5\n.5",
            "123",
        ),
    ],
)
def test_every_layout_gives_the_weather_in_the_land_of_oz(text, nodes):
    assert gw.stationary_distribution(read(text)).to_fractions() == dict(zip(nodes, OZ))


def test_rounded_rows_are_scaled_and_the_worst_is_named():
    text = "0.333 0.333 0.333\n0.5 0.5 0\n0.2 0.2 0.605"
    assert "row '2', with 1.005" in notes_of(read, text)
    assert plain(gw.minors(read(text)).degrees) == [1, 1, 1]


def test_columns_that_sum_to_one_need_a_choice():
    text = "0.9 0.5\n0.1 0.5"
    with pytest.raises(gw.InputError, match=r"transpose.*normalize"):
        read(text)
    assert plain(gw.stationary_distribution(read(text, transpose=True)))[0] == Fraction(5, 6)
    assert plain(gw.stationary_distribution(read(text, normalize=True)))[0] == Fraction(7, 22)


def test_a_generator_holds_rates():
    G = read("-2 2\n3 -3")
    assert G.graph["rates"]
    assert plain(gw.stationary_distribution(G)) == [Fraction(3, 5), Fraction(2, 5)]


def test_a_symmetric_matrix_is_undirected():
    G = read("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2")
    assert (G.is_directed(), G.number_of_edges()) == (False, 2)
    with pytest.raises(gw.InputError, match="not symmetric"):
        read(PLAIN, undirected=True)


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("0.5 0.5 0\n0.1 0.1 0.1\n0 0.5 0.5", 2, "sums to 0.3"),
        ("0.5 0.5 0\n0.5 0.5\n0 0.5 0.5", 2, "same number"),
        ("0.5 0.25 0.25\n0.5 0.5 0", 2, "square"),
        ("0.5 0.5\n-0.5 1.5", 2, "negative"),
        ("-1 1\n2 -3", 2, "not to 0"),
        ("#DIV/0!,0.25,0.25\n0.5,0,0.5\n0.25,0.25,0.5", 1, "not a number"),
        (",a,b\na,0.5,0.5\nc,0.5,0.5", 1, "different labels"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 3\n1 2 1", 2, "cut short"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 3 1", 3, "from 1 to 2"),
        ("%%MatrixMarket matrix coordinate complex general\n1 1 0", 1, "complex"),
        ("%%MatrixMarket matrix coordinate real general\n9999999999 9999999999 0", 2, "limit"),
    ],
)
def test_a_bad_matrix_is_refused_with_its_line(text, line, words):
    with pytest.raises(gw.InputError, match=words) as caught:
        read(text)
    assert caught.value.line == line
