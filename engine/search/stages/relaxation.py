"""The bound of the relaxation, with columns priced in and links added only where they are broken."""

from dataclasses import dataclass, replace

import numpy as np

from engine.search.board import Board
from engine.search.relaxations.interface import Relaxed
from engine.search.relaxations.links import Links
from engine.search.relaxations.sifted import SiftedRelaxation
from engine.search.turn import Turn
from schemas.columns.fuzzy import Floats

_LEAST_GAIN = 1e-5
_TALLIES_ALWAYS = 5000


@dataclass
class Root:
    """The relaxation with no choice made, which this stage leaves on the board."""

    relaxation: SiftedRelaxation
    relaxed: Relaxed
    prices: Floats
    """Of the model's rows and then the caps."""
    is_tight: bool = False
    """More links no longer lift it."""

    @classmethod
    def on(cls, board: Board, turn: Turn) -> "Root":
        root: Root = board.notes[cls]
        root.relaxation.seconds_left = turn.seconds_left
        return root


def links_of(board: Board) -> Links:
    if Links not in board.notes:
        board.notes[Links] = Links.of(board.scaled.program)
    links: Links = board.notes[Links]
    return links


def relaxation(board: Board, turn: Turn) -> None:
    """Makes up to `most_steps` rounds of links, and goes on in a later turn. A round may pass its seconds."""
    if Root not in board.notes and not _begin(board, turn):
        return
    root, rounds = Root.on(board, turn), 0
    linear = root.relaxation
    linear.seconds_left = replace(turn, seconds=2 * turn.seconds).seconds_left
    while rounds < turn.most_steps and not turn.is_over():
        linear.drop_links(slack_at=root.relaxed.values)
        relaxed = linear.solve(linear.lower, linear.upper, rounds=1)
        board.raise_bound(np.inf if relaxed is None else relaxed.bound, turn.name)
        if relaxed is None or relaxed.values is None:
            return
        gain, root.relaxed, rounds = relaxed.bound - root.relaxed.bound, relaxed, rounds + 1
        root.prices = linear.row_prices()
        if gain <= _LEAST_GAIN * abs(relaxed.bound):
            root.is_tight = True
            return


def _begin(board: Board, turn: Turn) -> bool:
    scaled = board.scaled
    promising = (
        None
        if board.promising is None
        else np.flatnonzero(np.isin(scaled.columns, board.promising, kind="table"))
    )
    # In a small network of one period, links do nearly all, and tallies only make each solve slower.
    width = len(scaled.program.lower)
    has_tallies = width >= _TALLIES_ALWAYS or scaled.labels.period.max() > 0
    linear = SiftedRelaxation(
        scaled, links_of(board), turn.solver, turn.seconds_left, board.strain, promising, has_tallies
    )
    relaxed = linear.solve(linear.lower, linear.upper)
    if relaxed and relaxed.values is not None and board.promising is None:
        relaxed = _round_tallies(linear, relaxed)
    board.raise_bound(np.inf if relaxed is None else relaxed.bound, turn.name)
    if relaxed and relaxed.values is not None:
        board.notes[Root] = Root(linear, relaxed, linear.row_prices())
    return Root in board.notes


def _round_tallies(linear: SiftedRelaxation, relaxed: Relaxed) -> Relaxed | None:
    """Where 6.4 depots are the fewest that can do, 7 are."""
    tallies = [tally for tally in linear.tallies if 1e-6 < relaxed.choices[tally] % 1 < 1 - 1e-6]
    for tally in tallies:
        fewer = linear.upper.copy()
        fewer[tally] = np.floor(relaxed.choices[tally])
        if linear.solve(linear.lower, fewer, cutoff=-np.inf) is None:
            linear.lower[tally] = fewer[tally] + 1
    return linear.solve(linear.lower, linear.upper) if tallies else relaxed
