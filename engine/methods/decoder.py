"""Turns a wished-for design and trade-off weights into a feasible point, with a warm linear program."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from engine.methods.question import Question
from engine.model.scaling import ScaledModel
from engine.model.strain import Strain
from engine.search.dive import dive
from engine.search.relaxations.interface import Relaxed
from engine.search.relaxations.simplex import SimplexRelaxation
from engine.search.rounding import Order
from engine.search.structure import Structure
from engine.solvers.interface import UnsolvedError
from schemas.columns.fuzzy import Floats

_LINK_ROUNDS = 6


class Designs:
    """A question's program, and which of its columns make up the design."""

    def __init__(self, question: Question) -> None:
        self.question = question
        self.scaled = scaled = ScaledModel(
            question.optimizer.model, question.goals[0], question.optimizer.standing
        )
        self.program = program = scaled.program
        self.structure = Structure(question.optimizer.model, scaled)
        self.goals = np.array([scaled.coefficients(goal) for goal in question.goals])
        whole = np.flatnonzero(program.integer)
        self.lower, self.upper = program.lower[whole], program.upper[whole]
        # Whole flows and the choice of a source follow from the switches, and are left to rounding.
        governs = np.isin(whole, self.structure.variable_bounds.switch)
        self.is_gene = governs if governs.any() else np.isfinite(self.lower)
        self.genes = whole[self.is_gene]

    def objective(self, weights: Floats) -> Floats:
        weighted = weights @ self.goals
        typical = np.abs(weighted[weighted != 0])
        scaled: Floats = weighted * (10 / np.median(typical) if len(typical) else 1)
        return scaled


class Decoder:
    def __init__(self, designs: Designs, seconds_left: Callable[[], float]) -> None:
        self._designs = designs
        self._seconds_left = seconds_left
        self._relaxation: SimplexRelaxation | None = None

    def _aimed_at(self, objective: Floats) -> SimplexRelaxation:
        designs = self._designs
        if self._relaxation is None:
            solver = designs.question.resources.main_solver
            self._relaxation = SimplexRelaxation(
                designs.scaled,
                designs.structure,
                solver,
                self._seconds_left,
                Strain(),
                has_cardinalities=False,
            )
        self._relaxation.aim_at(objective)
        return self._relaxation

    def rounded_relaxation(self, weights: Floats, with_links: bool) -> Floats | None:
        designs = self._designs
        with suppress(UnsolvedError):
            relaxation = self._aimed_at(designs.objective(weights))
            point = relaxation.solve(designs.lower, designs.upper, _LINK_ROUNDS * with_links)
            return self._rounded(relaxation, designs.lower, point, steps=5)
        return None

    def nearest_feasible(self, design: Floats, weights: Floats) -> Floats | None:
        """To depart from the design costs far more than its charge, so it is done where it must be."""
        designs, genes = self._designs, self._designs.genes
        objective = designs.objective(weights)
        charges = np.abs(objective[genes]) + np.abs(objective[genes]).mean() / 10 + 1 if len(genes) else 0
        is_full = design >= designs.upper[designs.is_gene]
        objective[genes] = 30 * charges * np.where(is_full, -1, 1)
        lower = designs.lower.copy()
        lower[designs.is_gene] = np.where(is_full, design - 1, design).clip(lower[designs.is_gene])
        with suppress(UnsolvedError):
            relaxation = self._aimed_at(objective)
            relaxation.drop_cuts()
            for least in (lower, designs.lower):
                if point := relaxation.solve(least, designs.upper):
                    return self._rounded(relaxation, least, point, steps=2)
        return None

    def _rounded(
        self, relaxation: SimplexRelaxation, lower: Floats, point: Relaxed | None, steps: int
    ) -> Floats | None:
        designs = self._designs
        found = point and dive(
            relaxation, lower, designs.upper, point, Order.by_rank(relaxation.ranks()), steps
        )
        if found is None or found.values is None:
            return None
        values = np.where(designs.program.integer, np.round(found.values), found.values)
        return designs.question.optimizer.model.tidy(designs.scaled.point(values))
