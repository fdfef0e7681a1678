"""A bound for a large production plan, from one group of end products at a time.

The rows that groups share, and those of ingredients, keep the prices of the plain relaxation. The board is
given only what all the prices prove together.
"""

from functools import partial

from engine.search.board import Board
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.relaxations.product_groups import product_groups
from engine.search.turn import Turn


def product_bounds(board: Board, turn: Turn) -> None:
    """With `most_steps` rounds of inequalities."""
    relaxation: LotRelaxation = board.notes[LotRelaxation]
    groups = product_groups(relaxation, turn.solver)
    for step in range(int(turn.most_steps)):
        first = len(relaxation.duals)
        cuts = (relaxation.add_cuts if step else relaxation.add_windows)(relaxation.end_products)
        groups = [group for group in groups if group.take_cuts(cuts, first)]
        list(turn.cores.each([partial(group.solve, turn.seconds_left) for group in groups]))
        board.raise_bound(relaxation.bound(), turn.name)
    relaxation.drop_idle_cuts()
