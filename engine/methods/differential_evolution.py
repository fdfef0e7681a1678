"""An approximate front by differential evolution, after Saffar, Shakouri Ganjavi and Razmi's MODE.

A member is a design and a weight for each objective. A linear program mends the design where it must and sets
the flows, so every member is feasible. Selection is that of GDE3 (Kukkonen and Lampinen). Nothing is proven.
"""

import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple, TypeVar

import moocore
import numpy as np

from engine.methods.decoder import Decoder, Designs
from engine.methods.epsilon_constraint import epsilon_constraint
from engine.methods.question import Findings, Offer, Question, Scale
from engine.search.fixed_integers import settle
from schemas.columns.fuzzy import Floats
from schemas.request.methods import DifferentialEvolution, EpsilonConstraint

T = TypeVar("T")
# Fixed, since what a warm program gives depends on what it solved before. The front must not depend on cores.
_DECODERS = 2
_SECONDS_PER_ENTRY = 3e-6
_NEIGHBOURS = 8
_LEAST_WEIGHT = 1e-3
_STALLED_GENERATIONS = 25
_EARLY_PLANS = 5


class _Member(NamedTuple):
    genes: Floats
    """The design, then the weights."""
    scores: Floats
    values: Floats


def differential_evolution(question: Question, options: DifferentialEvolution) -> Findings:
    model, resources = question.optimizer.model, question.resources
    designs = Designs(question)
    is_linked = np.isfinite(model.gates.link) | (model.lower == model.upper)[model.gates.switch]
    evolution = _Evolution(designs, options)
    has_program = len(designs.program.row_lower) and not designs.scaled.is_contradictory
    if not (is_linked.all() and has_program and evolution.find_ends()):
        # The exact method says why there is no plan, or finds those that rounding cannot.
        yield from epsilon_constraint(question, EpsilonConstraint())
        return
    resources.round.is_unproven, generation, stalled = True, 0, 0
    yield from evolution.offers(_EARLY_PLANS)
    evolution.seed()
    while generation != options.generations and evolution.seconds_left() > 0:
        if generation in (1, 8, 64):
            yield from evolution.offers(_EARLY_PLANS)
        stalled = 0 if evolution.breed() else stalled + 1
        if stalled == _STALLED_GENERATIONS and options.generations is None:
            break
        generation += 1
    resources.log(f"Evolved {evolution.size} members for {generation} generations")
    yield from evolution.offers(evolution.size)


class _Evolution:
    def __init__(self, designs: Designs, options: DifferentialEvolution) -> None:
        self._designs = designs
        self._question = question = designs.question
        self._options = options
        self._resources = question.resources
        self._dice = np.random.default_rng(int(options.seed))
        self._decoders = [Decoder(designs, self.seconds_left) for _ in range(_DECODERS)]
        self._members: list[_Member] = []
        self._seconds_per_offer = 0.0
        self._spans = np.maximum(np.abs(designs.goals).sum(axis=1), 1e-300)
        self._ends = list(np.eye(len(question.goals)).clip(_LEAST_WEIGHT / 100))
        self._count = len(designs.genes)
        self._lower = np.append(designs.lower[designs.is_gene], [_LEAST_WEIGHT] * len(question.goals))
        self._upper = np.append(designs.upper[designs.is_gene], [1.0] * len(question.goals))
        # By the program's size and not by the clock, so that a seed always gives the same front.
        affordable = self._resources.clock.seconds / (
            15 * _SECONDS_PER_ENTRY * (designs.program.matrix.nnz + 1000)
        )
        self.size = int(options.population or np.clip(affordable, 16, 100))

    def seconds_left(self) -> float:
        return self._resources.clock.left - 1.2 * self._seconds_per_offer * self.size

    def find_ends(self) -> bool:
        """False where an end is missing, as it is when the problem is infeasible or unbounded."""
        if (
            self._add_relaxations(self._ends, with_links=False) < len(self._ends)
            and self._resources.clock.left
        ):
            return False
        if self._members:
            known = self._question.optimizer.best_known(self._question.goals[0])
            self._add(list(filter(None, [self._member(known, self._ends[0])])))
        else:
            return False
        scores = np.array([member.scores for member in self._members])
        self._spans = np.where(np.ptp(scores, axis=0) > 0, np.ptp(scores, axis=0), np.abs(scores[0]) + 1e-9)
        return True

    def seed(self) -> None:
        """A rough spread comes first, since the tight relaxations may take what time there is."""
        even = np.full(len(self._ends), 1 / len(self._ends))
        between = [even, *self._dice.dirichlet(np.full(len(even), 6), self.size // 6).clip(_LEAST_WEIGHT)]
        self._add_relaxations(between, with_links=False)
        self._add_blends(self.size // 2)
        self._add_relaxations([*self._ends, *between[: 1 + self.size // 12]], with_links=True)
        self._add_blends(self.size)

    def _add_relaxations(self, weights: list[Floats], with_links: bool) -> int:
        def decode(decoder: Decoder, own: Floats) -> _Member | None:
            return self._member(decoder.rounded_relaxation(own / self._spans, with_links), own)

        members = self._decoded(sorted(weights, key=lambda own: -own[0]), decode)
        self._add(members)
        return len(members)

    def _add_blends(self, count: int) -> None:
        self._add(self._decoded([self._blend((at + 0.5) / count) for at in range(count)], self._from_genes))

    def _blend(self, at: float) -> Floats:
        """Weights reach only a front's corners. Between two, counts are mixed and on/off choices are not."""
        front = self._front()
        scores = np.array([member.scores for member in front]) / self._spans
        along = np.append(0, np.linalg.norm(np.diff(scores, axis=0), axis=1).cumsum())
        place = float(np.interp(at * along[-1], along, np.arange(len(front))))
        one, other, part = (
            front[int(place)].genes,
            front[min(int(place) + 1, len(front) - 1)].genes,
            place % 1,
        )
        is_binary = np.append((self._upper - self._lower == 1)[: self._count], [False] * len(self._spans))
        return self._rounded(np.where(is_binary, other if part > 0.5 else one, one + part * (other - one)))

    def breed(self) -> bool:
        """One generation. True if the front has changed."""
        before, dice, options = {id(member) for member in self._front()}, self._dice, self._options
        genes = np.array([member.genes for member in self._members])
        trials = []
        for target in (at * len(genes) // self.size for at in range(self.size)):
            # Designs from far ends of a front mix badly.
            near = np.arange(max(0, target - _NEIGHBOURS), min(len(genes), target + _NEIGHBOURS + 1))
            base, plus, minus = genes[dice.choice(near, 3, replace=len(near) < 3)]
            crosses = dice.random(genes.shape[1]) < options.cr
            trial = np.where(crosses, base + options.f * (plus - minus), genes[target])
            # A choice that all members share could otherwise never change.
            nudged = dice.random(len(trial)) < 1 / len(trial)
            trials.append(self._rounded(trial + nudged * dice.uniform(-1.5, 1.5, len(trial))))
        self._add(self._decoded(trials, self._from_genes))
        return before != {id(member) for member in self._front()}

    def _rounded(self, genes: Floats) -> Floats:
        """At random, so that a small difference still turns a switch now and then."""
        design = np.floor(genes[: self._count] + self._dice.random(self._count))
        return np.clip(np.append(design, genes[self._count :]), self._lower, self._upper)

    def _from_genes(self, decoder: Decoder, genes: Floats) -> _Member | None:
        design, weights = genes[: self._count], genes[self._count :]
        return self._member(decoder.nearest_feasible(design, weights / self._spans), weights)

    def _member(self, values: Floats | None, weights: Floats) -> _Member | None:
        if values is None:
            return None
        design = self._designs.scaled.gathered(values)[self._designs.genes]
        return _Member(np.append(design, weights), self._question.scores(values), values)

    def _decoded(self, items: list[T], decode: Callable[[Decoder, T], _Member | None]) -> list[_Member]:
        def share(at: int) -> tuple[int, list[_Member | None]]:
            own = items[at * len(items) // _DECODERS : (at + 1) * len(items) // _DECODERS]
            return at, [decode(self._decoders[at], item) for item in own if self.seconds_left() > 0]

        shares = dict(self._resources.cores.each([partial(share, at) for at in range(_DECODERS)]))
        decoded = [member for at in range(_DECODERS) for member in shares[at] if member]
        self._resources.solves += len(decoded)
        return decoded

    def _add(self, newcomers: list[_Member]) -> None:
        """The best ranks survive, and of the last of them the least crowded."""
        distinct = {
            tuple(f"{score:.8g}" for score in m.scores): m for m in reversed(self._members + newcomers)
        }
        members = sorted(distinct.values(), key=lambda member: tuple(member.scores))
        if len(members) > self.size:
            scores = np.array([member.scores for member in members])
            ranks = _ranks(scores)
            last = np.sort(ranks)[self.size - 1]
            room = self.size - int((ranks < last).sum())
            kept = np.flatnonzero(ranks == last)[_least_crowded(scores[ranks == last], room)]
            members = [members[at] for at in np.union1d(np.flatnonzero(ranks < last), kept)]
        self._members = members

    def _front(self) -> list[_Member]:
        ranks = _ranks(np.array([member.scores for member in self._members]))
        return [member for member, rank in zip(self._members, ranks, strict=True) if rank == ranks.min()]

    def offers(self, most: int) -> Iterator[Offer | Scale]:
        front, optimizer, began = self._front(), self._question.optimizer, time.monotonic()
        model, scores = optimizer.model, np.array([member.scores for member in front])
        yield self._question.scale_of(scores)
        # The ends come first and the most crowded last, should time run out. Every early slot is filled anew.
        order = np.resize(_least_crowded(scores, most), max(min(most, len(front)), _EARLY_PLANS))
        for slot, at in enumerate(order):
            if slot >= _EARLY_PLANS and self._resources.clock.spent > self._resources.clock.seconds + 1:
                return
            member = front[at]
            weights = member.genes[self._count :] / self._spans * self._spans.max()
            weighted = [goal * weight for goal, weight in zip(self._question.goals, weights, strict=True)]
            goal = sum(weighted[1:], weighted[0])
            flows = settle(
                model.with_design(member.values),
                [goal],
                optimizer.standing,
                optimizer.strain,
                self._resources,
                self._resources.clock.left_to_finish,
            )
            if flows.point is not None:
                yield Offer(f"member {slot}", model.tidy(flows.point), None)
        self._seconds_per_offer = max(self._seconds_per_offer, (time.monotonic() - began) / len(set(order)))


def _ranks(scores: Floats) -> np.ndarray:
    return np.asarray(moocore.pareto_rank(scores if scores.shape[1] > 1 else np.tile(scores, 2)))


def _least_crowded(scores: Floats, count: int) -> list[int]:
    """So many places, the loneliest first. The most crowded leaves, again and again."""
    scaled, left, gone = (
        (scores - scores.min(axis=0)) / np.maximum(np.ptp(scores, axis=0), 1e-300),
        list(range(len(scores))),
        [],
    )
    while left:
        room = np.zeros(len(left))
        for axis in scaled[left].T:
            order = np.argsort(axis, kind="stable")
            padded = np.concatenate([[-np.inf], axis[order], [np.inf]])
            room[order] += padded[2:] - padded[:-2]
        gone.append(left.pop(int(room.argmin())))
    return gone[::-1][:count]
