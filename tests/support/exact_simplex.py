"""The simplex method in whole numbers: Bareiss's pivots, and Bland's rule against cycling."""

from fractions import Fraction


class Polytope:
    """x >= 0 with a·x <= b for each row `[*a, b]`. Each goal `[*c, constant]` is bounded on it."""

    def __init__(self, rows, goals):
        self._height, width = len(rows), len(goals[0]) - 1
        self._table = [*rows, *([*(-factor for factor in goal[:-1]), goal[-1]] for goal in goals)]
        self._divisor = 1
        self._outside, self._basis = list(range(width)), list(range(width, width + len(rows)))
        self.is_empty = not self._reach_a_vertex()

    def least(self, *weightings):
        """The goals' values where their weighted sums are least, one sum after the other."""
        while True:
            goals = self._table[self._height :]
            gains = [
                [sum(w * goal[at] for w, goal in zip(weights, goals, strict=True)) for weights in weightings]
                for at in range(len(self._outside))
            ]
            paying = [at for at, gain in enumerate(gains) if gain > [0] * len(weightings)]
            if not paying:
                return tuple(Fraction(goal[-1], self._divisor) for goal in goals)
            column = min(paying, key=self._outside.__getitem__)
            _, _, row = min(
                (Fraction(cells[-1], cells[column]), self._basis[at], at)
                for at, cells in enumerate(self._table[: self._height])
                if cells[column] > 0
            )
            self._pivot(row, column)

    def _reach_a_vertex(self):
        while broken := [at for at in range(self._height) if self._table[at][-1] < 0]:
            row = min(broken, key=self._basis.__getitem__)
            mending = [at for at, cell in enumerate(self._table[row][:-1]) if cell < 0]
            if not mending:
                return False
            self._pivot(row, min(mending, key=self._outside.__getitem__))
        return True

    def _pivot(self, row, column):
        sign = 1 if self._table[row][column] > 0 else -1
        lead = [sign * cell for cell in self._table[row]]
        pivot, divisor = lead[column], self._divisor
        for at, cells in enumerate(self._table):
            if at != row:
                factor = cells[column]
                self._table[at] = [
                    (a * pivot - factor * b) // divisor for a, b in zip(cells, lead, strict=True)
                ]
                self._table[at][column] = -sign * factor
        lead[column] = sign * divisor
        self._table[row], self._divisor = lead, pivot
        self._basis[row], self._outside[column] = self._outside[column], self._basis[row]
