"""The proof where a gate is too wide for a solver, or has no width at all, or the goal may be unbounded.

Such gates are indicator constraints, and are left open. Where goods then pass one whose switch is off, the
tree tries both cases.
"""

from dataclasses import replace

import numpy as np

from engine.model.model import Expression, Model
from engine.model.propagation import opened_rows
from engine.model.strain import strain_of
from engine.search.board import Board
from engine.search.relaxations.interface import Relaxation, Relaxed
from engine.search.tree import Tree
from engine.search.turn import Turn
from engine.search.unbounded import UnboundedError, improving_ray
from engine.solvers.interface import Status, UnsolvedError
from schemas.columns.fuzzy import Floats


def indicator_branching(board: Board, turn: Turn) -> bool:
    relaxation = board.note(_GatesLeftOpen, lambda: _GatesLeftOpen(board, turn))
    # A node that is stopped has to begin anew, so the turns grow ever longer.
    relaxation.turn = turn = replace(turn, seconds=turn.seconds * 2**turn.number)
    return board.note(indicator_branching, lambda: Tree(board, relaxation)).explore(turn)


class _GatesLeftOpen(Relaxation):
    def __init__(self, board: Board, turn: Turn) -> None:
        self._board, self.turn, model = board, turn, board.model
        self._switches = np.unique(model.gates.switch[model.wide_gates])
        self.lower, self.upper = model.lower[self._switches], model.upper[self._switches]
        self.weights = np.abs(board.goal.padded(model.width)[self._switches])

    def solve(self, lower: Floats, upper: Floats, rounds: int = 0, cutoff: float = np.inf) -> Relaxed | None:
        board = self._board
        least, most = board.model.lower.copy(), board.model.upper.copy()
        least[self._switches], most[self._switches] = lower, upper
        model = board.model.within(least, most)
        is_wide, gates, no_costs = model.wide_gates, model.gates, np.zeros(len(lower))
        opened = opened_rows(replace(model, gates=gates.where(is_wide)), most)
        relaxed = replace(model, row_upper=opened, gates=gates.where(~is_wide))

        if (ray := improving_ray(relaxed, board.goal, board.caps, board.strain, board.resources)) is not None:
            grows = model.matrix.times(ray, model.height)[gates.row] > 1e-9 * model.unit.min()
            undecided = np.isin(self._switches, gates.switch[grows & is_wide]) & (lower < 1)
            if undecided.any():
                return Relaxed(-np.inf, np.where(undecided, 0.5, lower), no_costs, None)
            if (part := self._answered(model, Expression(np.zeros(0)))).best is None:
                return None if part.is_proven else Relaxed.unknown(lower)
            raise UnboundedError(board.goal, ray)

        part = self._answered(relaxed, board.goal)
        if (point := part.settled_best()) is None:
            return None if part.is_proven else Relaxed.unknown(lower)
        excess = (model.matrix.times(point, model.height) - opened_rows(model, point))[gates.row]
        leaks = np.isin(self._switches, gates.switch[is_wide & (excess > 0)])
        choices = point[self._switches]
        choices[leaks] = np.minimum(choices + 0.5, upper - 0.5)[leaks]
        board.offer(point, self.turn.name)
        return Relaxed(min(part.bound, part.value), choices, no_costs, point if part.is_proven else None)

    def _answered(self, model: Model, goal: Expression) -> Board:
        board = self._board
        strain = strain_of(model, [goal, *(cap.expression for cap in board.caps)], board.wanted_gap)
        strain = board.strain if board.strain.is_exact else strain
        part = board.part(model, self.turn.seconds_left(), board.wanted_gap, goal=goal, strain=strain)
        self.turn.delegate(part)
        if part.status is Status.UNKNOWN and part.seconds_left <= 0:
            raise UnsolvedError
        return part
