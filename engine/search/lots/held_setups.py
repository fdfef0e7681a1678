"""From set-ups that a relaxation suggests to a plan."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from engine.search.lots.draft import Draft
from engine.search.lots.period_dive import PeriodDive, offer_plan, rounded_up
from engine.search.lots.product_parts import ProductParts
from engine.search.lots.setups import Setups
from engine.search.relaxations.lot_sizing import LotRelaxation
from engine.search.turn import Turn
from engine.solvers.interface import Program, UnsolvedError
from schemas.columns.fuzzy import Bools, Floats

# The simplex method's time grows with the square of the products: 1 s for 100, and 40 s for 1,000.
_MOST_COLUMNS = 100_000
_COLUMNS_AT_A_TIME = 25_000
_REWARD = 100


def offer_setups(setups: Setups, decisions: list[Floats], turn: Turn) -> None:
    """A plan under the first of these that has one, once it is rounded up and made to fit."""
    relaxation: LotRelaxation = turn.board.notes[LotRelaxation]
    program = relaxation.scaled.program
    has_least = np.isin(np.arange(len(program.lower)), setups.columns[setups.least > 0])
    for decision in decisions:
        held = program.holding(relaxation.first_choices, rounded_up(setups.fitting(decision)))
        if len(program.lower) > _MOST_COLUMNS:
            with suppress(UnsolvedError):
                return offer_plan(_some_at_a_time(setups, held, has_least, turn), turn)
        with suppress(UnsolvedError):
            return _solved(held, has_least, turn).offer(relaxation.later_choices)
    raise UnsolvedError


def _solved(held: Program, has_least: Bools, turn: Turn) -> PeriodDive:
    with suppress(UnsolvedError):
        return PeriodDive(held, turn)
    # A least lot may lack its ingredients. So such set-ups are only rewarded, and dropped unless whole.
    objective = np.where(has_least, -_REWARD * np.abs(held.objective[:-1]).max(), held.objective)
    dive = PeriodDive(replace(held, lower=np.where(has_least, 0, held.lower), objective=objective), turn)
    dive.drop_fractions(np.flatnonzero(has_least))
    return dive


def _some_at_a_time(setups: Setups, held: Program, has_least: Bools, turn: Turn) -> Floats:
    """From a plan that makes no end product, so demands must be free to fall short."""
    relaxation: LotRelaxation = turn.board.notes[LotRelaxation]
    width, ends = len(held.lower), relaxation.end_products
    is_whole = np.isin(np.arange(len(relaxation.product)), relaxation.first_choices)
    is_end = np.isin(relaxation.product[setups.columns], ends)
    waiting = np.append(setups.lot_columns[is_end], setups.columns[is_end & (setups.least > 0)])
    draft = Draft(held, _solved(held.holding(waiting, held.lower * 0), has_least, turn).values)
    parts = ProductParts(relaxation, is_whole)
    for products in np.array_split(ends, min(len(ends), 1 + width // _COLUMNS_AT_A_TIME)):
        columns = parts.columns(products.tolist())
        columns = columns[columns < width]
        values = _solved(draft.part(columns), has_least[columns], turn).values
        draft.move(columns, values - draft.values[columns])
    return draft.values
