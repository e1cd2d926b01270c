"""Every quantity, by every method and under every convention, beside the `Fraction` reference."""

import math
import random
from fractions import Fraction

import pytest
import reference
from examples import METHODS, WEIGHTS, graph_of, plain, random_matrix

import graphwalk as gw


class Case:
    def __init__(self, seed, **shape):
        self.rng, self.A = random.Random(seed), random_matrix(seed, **shape)
        self.rates = self.rng.random() < 0.3
        self.dangling = self.rng.choice(["stay", "stay", "jump"])
        self.walk = gw.Walk(graph_of(self.A), rates=self.rates, dangling=self.dangling)
        self.chain = reference.Chain(self.A, self.rates, self.dangling)
        self.states = list(self.chain.states)

    def some_nodes(self):
        return self.rng.sample(self.states, self.rng.randint(1, min(2, len(self.states))))

    def two_nodes(self):
        return self.rng.choice(self.states), self.rng.choice(self.states)

    def start(self):
        shares = {i: WEIGHTS["stiff"](self.rng) for i in self.some_nodes()}
        return shares, [shares.get(i, 0) / sum(shares.values()) for i in self.states]


def cases(count=60, **shape):
    return (Case(seed, **shape) for seed in range(count))


@pytest.fixture(params=METHODS)
def method(request):
    return request.param


def test_equilibria(method):
    for case in cases(150):
        found = gw.equilibria(case.walk, method=method)
        assert [pi.to_fractions() for pi in found] == case.chain.equilibria()


def test_stationary_distribution_and_ratio(method):
    for case in cases():
        pi, *others = case.chain.equilibria()
        u, v = case.rng.choice(case.states), max(pi)
        if others:
            with pytest.raises(gw.MultipleEquilibria, match="equilibria"):
                gw.stationary_distribution(case.walk, method=method)
            with pytest.raises(gw.MultipleEquilibria):
                gw.stationary_ratio(case.walk, u, v, method=method)
            continue
        found = gw.stationary_distribution(case.walk, method=method)
        assert plain(found) == [pi.get(i, 0) for i in case.states]
        assert plain(gw.stationary_ratio(case.walk, u, v, method=method)) == pi.get(u, 0) / pi[v]


def test_minors_and_rooted_trees(method):
    for case in cases():
        found, minors = gw.minors(case.walk, method=method), case.chain.minors()
        weights = minors if case.rates else [d * m for d, m in zip(case.chain.d, minors)]
        assert plain(found.degrees) == case.chain.d
        assert plain(found.minors) == minors
        assert plain(found.weights) == weights
        assert plain(found.total) == sum(weights)
        root = case.rng.choice(case.states)
        assert plain(gw.minors(case.walk, nodes=root, method=method).minors) == [minors[root]]
        assert plain(gw.spanning_tree_count(case.walk, root, method=method)) == minors[root]


def test_hitting(method):
    for case in cases():
        walk, chain, targets = case.walk, case.chain, case.some_nodes()
        avoid = [i for i in case.some_nodes() if i not in targets]
        assert plain(gw.hitting_times(walk, targets, method=method)) == chain.times(targets)
        variances = gw.hitting_time_variances(walk, targets, method=method)
        assert plain(variances) == chain.variances(targets)
        chances = gw.hitting_probabilities(walk, targets, avoid, method=method)
        assert plain(chances) == chain.probabilities(targets, avoid)
        u, v = case.two_nodes()
        there_and_back = chain.times([v])[u] + chain.times([u])[v]
        assert plain(gw.commute_time(walk, u, v, method=method)) == there_and_back


def test_return_times_take_one_step_and_then_hit(method):
    for case in cases(40):
        chain, expected = case.chain, []
        for i in case.states:
            back = chain.times([i])
            moves = {j: a for j, a in enumerate(chain.A[i]) if a and not (case.rates and j == i)}
            total = sum(moves.values())
            first = 1 / total if case.rates and total else 1
            after = sum(a / total * back[j] for j, a in moves.items())
            expected.append(first + after if moves else math.inf)
        assert plain(gw.return_times(case.walk, method=method)) == expected


def test_the_long_run(method):
    for case in cases():
        walk, chain = case.walk, case.chain
        (shares, start), limit, closed = case.start(), chain.limit(), chain.closed_classes()
        found = gw.limiting_distribution(walk, shares, method=method)
        assert plain(found) == reference.times(start, limit)
        uniform = [Fraction(1, chain.n)] * chain.n
        assert plain(gw.perturbed_limit(walk, method=method)) == reference.times(uniform, limit)
        ends = gw.absorption(walk, method=method)
        assert ends.classes == closed
        assert [plain(p) for p in ends.probabilities] == [chain.probabilities(c) for c in closed]
        assert plain(ends.times) == chain.times([i for c in closed for i in c])


def test_pagerank(method):
    for case in cases():
        alpha = case.rng.choice([0, 1, Fraction(17, 20), Fraction(1, 3), 1 - Fraction(1, 10**25)])
        (shares, restart), (elsewhere, landing) = case.start(), case.start()
        G, uniform = graph_of(case.A), [1] * len(case.A)
        for options, expected in [
            ({}, reference.pagerank(case.A, alpha, uniform)),
            ({"personalization": shares}, reference.pagerank(case.A, alpha, restart)),
            (
                {"personalization": shares, "dangling": elsewhere},
                reference.pagerank(case.A, alpha, restart, landing),
            ),
            (
                {"personalization": shares, "dangling": case.dangling},
                reference.pagerank(case.chain.A, alpha, restart),
            ),
        ]:
            assert plain(gw.pagerank(G, alpha, method=method, **options)) == expected


def test_steps():
    for case in (case for case in cases() if not case.rates):
        (shares, expected), steps = case.start(), case.rng.randint(0, 12)
        for _ in range(steps):
            expected = reference.times(expected, case.chain.P)
        assert plain(gw.step_distribution(case.walk, steps, shares)) == expected


def test_matrices(method):
    for case in cases(30):
        chain = case.chain
        closed, fundamental = chain.closed_classes(), chain.fundamental()
        transient = [i for i in case.states if not any(i in c for c in closed)]
        inner = reference.among(chain.generator, transient)
        expected = {
            "laplacian": chain.L,
            "adjugate": [chain.minors()] * chain.n,
            "limit": chain.limit(),
            "group-inverse": reference.plus(fundamental, chain.limit(), -1),
            "visits": reference.solve(inner, reference.identity(len(transient))),
            "passage": reference.transpose([chain.times([j]) for j in case.states]),
        }
        expected |= {} if case.rates else {"transition": chain.P}
        expected |= {} if closed[1:] else {"fundamental": fundamental}
        for kind, rows in expected.items():
            assert plain(gw.matrix(case.walk, kind, method=method)) == rows, kind


def test_kemeny_s_sum_is_the_same_from_every_start(method):
    for case in cases(40, irreducible=True):
        (pi,) = case.chain.equilibria()
        passage = [case.chain.times([j]) for j in case.states]
        sums = {sum(pi[j] * passage[j][i] for j in case.states) for i in case.states}
        assert sums == {plain(gw.kemeny_constant(case.walk, method=method))}


def test_kemeny_s_constant_through_jumps(method):
    for case in (case for case in cases() if case.dangling == "jump"):
        if case.chain.closed_classes() == [case.states]:
            trace = sum(row[i] for i, row in enumerate(case.chain.fundamental()))
            assert plain(gw.kemeny_constant(case.walk, method=method)) == trace - 1


def test_resistances(method):
    for case in cases(40, irreducible=True, symmetric=True):
        z = reference.Chain(case.A, rates=True).fundamental()
        ohms = [[z[i][i] + z[j][j] - 2 * z[i][j] for j in case.states] for i in case.states]
        u, v = case.two_nodes()
        assert plain(gw.effective_resistance(case.walk, u, v, method=method)) == ohms[u][v]
        assert plain(gw.kirchhoff_index(case.walk, method=method)) == sum(map(sum, ohms)) / 2
        assert plain(gw.spanning_tree_count(case.walk, method=method)) == case.chain.minors()[0]


@pytest.mark.parametrize("undirected", [False, True])
def test_sensitivity_is_the_derivative_of_the_paper_s_formula(method, undirected):
    def weights(case, u, v, change):
        A = [list(row) for row in case.chain.A]
        for i, j in {(u, v), (v, u)} if undirected else [(u, v)]:
            A[i][j] += change
        chain = reference.Chain(A, case.rates)
        return [m * (1 if case.rates else d) for m, d in zip(chain.minors(), chain.d)]

    for case in cases(40, symmetric=undirected, irreducible=undirected):
        u, v = case.two_nodes()
        if case.chain.closed_classes()[1:] or not any(case.A[u]):
            continue
        walk = gw.Walk(graph_of(case.A).to_undirected(), rates=case.rates) if undirected else None
        # Each weight is at most quadratic in the change, so three values give its slope exactly.
        w0, w1, w2 = (weights(case, u, v, change) for change in (0, 1, 2))
        slopes = [(4 * b - 3 * a - c) / 2 for a, b, c in zip(w0, w1, w2)]
        expected = [(s * sum(w0) - w * sum(slopes)) / sum(w0) ** 2 for s, w in zip(slopes, w0)]
        assert plain(gw.sensitivity(walk or case.walk, u, v, method=method)) == expected


def test_classification():
    for case in cases(150):
        found, chain = gw.classify(case.walk), case.chain
        assert [c.nodes for c in found.classes if c.closed] == chain.closed_classes()
        assert found.unique == (len(chain.closed_classes()) == 1)
        assert found.irreducible == (chain.closed_classes() == [case.states])
        assert found.dangling == [i for i in case.states if not any(case.A[i])]
        flow = chain.A if case.rates else chain.P
        assert found.reversible == all(
            pi[i] * flow[i][j] == pi[j] * flow[j][i]
            for pi in chain.equilibria()
            for i in pi
            for j in pi
        )
        for pi in chain.equilibria():
            assert all(p.denominator < 10 ** (found.expected_digits + 1) for p in pi.values())
        for c in found.classes:
            here, lengths = {c.nodes[0]}, []
            for length in range(1, 3 * chain.n + 1):
                here = {j for i in here for j in case.states if chain.A[i][j]}
                lengths += [length] * (c.nodes[0] in here)
            period = math.gcd(*lengths)
            assert c.period == ((min(period, 1) if case.rates else period) or None)
