"""A metric's worst value, and its mean over the worst tail (Rockafellar and Uryasev's linear form)."""

import numpy as np

from engine.model.builder import Builder
from engine.problems.hedged.part import Part
from schemas.columns.fuzzy import Floats
from schemas.problems.network.hedged import Hedged


class Risk:
    """loss <= threshold + excess in each scenario. For the worst value there is no excess.

    A loss is the metric, negated if it is a gain. The columns equal the risk only once they are tightened.
    """

    def __init__(self, name: str, problem: Hedged, parts: list[Part], joint: Builder) -> None:
        kind, plain = problem.risk_of(name)
        sign, self._parts = -1 if problem.is_gain(name) else 1, parts
        self._losses = losses = [part.model.metrics[plain] * sign for part in parts]
        self._probabilities, self._tail = problem.probabilities, problem.tail
        least = min(0, *(part.model.least(loss) for part, loss in zip(parts, losses, strict=True)))
        unit = self._unit()
        self._threshold = joint.columns(1, least, unit=unit)
        self._excess = joint.columns(len(parts) * (kind == "tail"), unit=unit)
        made = joint.rows(len(parts), upper=[-loss.constant for loss in losses])
        for row, part, loss in zip(made, parts, losses, strict=True):
            joint.put(row, *part.terms(loss))
        joint.put(made, self._threshold, -1)
        joint.charge(name, self._threshold, sign)
        if len(self._excess):
            joint.put(made, self._excess, -1)
            joint.charge(name, self._excess, sign * self._probabilities / self._tail)

    def _unit(self) -> float:
        """What a usual column adds."""
        model = self._parts[0].model
        sizes = np.abs(self._losses[0].padded(model.width)) * model.unit
        flows = sizes[(sizes > 0) & ~model.integer]
        usual = flows if len(flows) else sizes[sizes > 0]
        return float(2 ** np.round(np.log2(np.median(usual)))) if len(usual) else 1.0

    def tighten(self, point: Floats) -> None:
        losses = np.array([loss(point[p.columns]) for p, loss in zip(self._parts, self._losses, strict=True)])
        point[self._threshold] = losses.max()
        if len(self._excess):
            order = np.argsort(-losses)
            last = min(int(np.searchsorted(self._probabilities[order].cumsum(), self._tail)), len(order) - 1)
            point[self._threshold] = threshold = losses[order[last]]
            point[self._excess] = np.maximum(losses - threshold, 0)
