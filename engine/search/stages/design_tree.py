"""A bound, and designs to dive from, by branching on the design alone in the first-order relaxation."""

from engine.model.labels import Role
from engine.search.board import Board
from engine.search.relaxations.first_order import FirstOrderRelaxation
from engine.search.relaxations.interface import DesignRelaxation
from engine.search.stages.diving import Designs
from engine.search.tree import Tree
from engine.search.turn import Turn


def design_tree(board: Board, turn: Turn) -> bool:
    def plant() -> Tree:
        relaxation = board.notes[FirstOrderRelaxation].branch(4e-4, 600, lambda: board.seconds_left)
        designs, is_design = (
            board.note(Designs, Designs),
            relaxation.labels.role[relaxation.whole] == Role.DESIGN,
        )
        on_design = DesignRelaxation(
            relaxation, is_design, lambda bound, design: designs.put((bound, tuple(design)))
        )
        return Tree(board, on_design, depth_first_nodes=0)

    return board.note(design_tree, plant).explore(turn)
