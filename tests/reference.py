"""Plain `Fraction` answers from textbook definitions. No code is shared with graphwalk."""

from fractions import Fraction


def solve(matrix, rhs):
    """X with matrix·X = rhs, by Gauss–Jordan elimination. `rhs` is a list of rows."""
    n = len(matrix)
    rows = [[Fraction(v) for v in [*a, *b]] for a, b in zip(matrix, rhs)]
    for k in range(n):
        pivot = next(i for i in range(k, n) if rows[i][k])
        rows[k], rows[pivot] = rows[pivot], rows[k]
        rows[k] = [v / rows[k][k] for v in rows[k]]
        for i in range(n):
            if i != k and (factor := rows[i][k]):
                rows[i] = [a - factor * b if b else a for a, b in zip(rows[i], rows[k])]
    return [row[n:] for row in rows]


def solve_vector(matrix, rhs):
    return [x for (x,) in solve(matrix, [[b] for b in rhs])]


def determinant(matrix):
    rows, result = [[Fraction(v) for v in row] for row in matrix], Fraction(1)
    while rows:
        at = next((i for i, row in enumerate(rows) if row[0]), None)
        if at is None:
            return Fraction(0)
        pivot = rows.pop(at)
        result *= pivot[0] * (-1) ** at
        rows = [[a - r[0] / pivot[0] * b for a, b in zip(r[1:], pivot[1:])] for r in rows]
    return result


def identity(n):
    return [[Fraction(i == j) for j in range(n)] for i in range(n)]


def transpose(matrix):
    return [list(column) for column in zip(*matrix)]


def among(matrix, states):
    return [[matrix[i][j] for j in states] for i in states]


def plus(a, b, sign=1):
    return [[x + sign * y for x, y in zip(p, q)] for p, q in zip(a, b)]


def times(vector, matrix):
    return [sum(x * a for x, a in zip(vector, column)) for column in zip(*matrix)]


class Chain:
    """The walk on the matrix A. `generator` is I − P, or L for rates."""

    def __init__(self, A, rates=False, dangling="stay"):
        self.n, self.rates, self.states = len(A), rates, range(len(A))
        filler = identity(self.n) if dangling == "stay" else [[1] * self.n] * self.n
        self.A = [[Fraction(v) for v in (r if any(r) else f)] for r, f in zip(A, filler)]
        self.d = [sum(row) for row in self.A]
        self.P = [[v / d for v in row] for row, d in zip(self.A, self.d)]
        D = [[d * v for v in row] for row, d in zip(identity(self.n), self.d)]
        self.L = plus(D, self.A, -1)
        self.generator = self.L if rates else plus(identity(self.n), self.P, -1)

    def reach(self, start, stops=()):
        found = [start]
        for i in found:
            found += [j for j in self.states if i not in stops and self.A[i][j] and j not in found]
        return set(found)

    def closed_classes(self):
        reach = [self.reach(i) for i in self.states]
        closed = [i for i in self.states if all(i in reach[j] for j in reach[i])]
        return [sorted(reach[i]) for i in closed if i == min(reach[i])]

    def equilibria(self):
        found = []
        for states in self.closed_classes():
            equations = [*transpose(among(self.generator, states))[1:], [1] * len(states)]
            found.append(dict(zip(states, solve_vector(equations, [0] * (len(states) - 1) + [1]))))
        return found

    def minors(self):
        return [determinant(among(self.L, [j for j in self.states if j != i])) for i in self.states]

    def probabilities(self, targets, avoid=()):
        stops = {*targets, *avoid}
        free = [i for i in self.states if i not in stops and self.reach(i, stops) & set(targets)]
        rhs = [sum(self.A[i][t] for t in targets) for i in free]
        known = dict(zip(free, solve_vector(among(self.L, free), rhs)))
        return [known.get(i, Fraction(i in targets)) for i in self.states]

    def times(self, targets):
        return self._moment(targets, [1] * self.n)

    def variances(self, targets):
        h = self.times(targets)
        second = self._moment(targets, [2 * t - (not self.rates) for t in h])
        return [t if isinstance(t, float) else m - t * t for m, t in zip(second, h)]

    def _moment(self, targets, source):
        chances = self.probabilities(targets)
        free = [i for i in self.states if chances[i] == 1 and i not in targets]
        known = solve_vector(among(self.generator, free), [source[i] for i in free])
        known = dict(zip(free, known))
        return [known.get(i, Fraction(0) if i in targets else float("inf")) for i in self.states]

    def limit(self):
        ends = [(pi, self.probabilities(list(pi))) for pi in self.equilibria()]
        return [
            [sum(h[i] * pi.get(j, 0) for pi, h in ends) for j in self.states] for i in self.states
        ]

    def fundamental(self):
        return solve(plus(self.generator, self.limit()), identity(self.n))


def pagerank(A, alpha, restart, landing=None):
    """x = α·xP + (1 − α)·v, where an empty row of A becomes `landing`, or else the restart."""
    v = [Fraction(r) / sum(restart) for r in restart]
    chain = Chain([row if any(row) else landing or restart for row in A])
    if alpha == 1:
        return times(v, chain.limit())
    damped = plus(identity(len(A)), chain.P, -alpha)
    return solve_vector(transpose(damped), [(1 - alpha) * share for share in v])
