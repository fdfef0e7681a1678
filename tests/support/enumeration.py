"""All that an exact model can attain, by trying every whole-number choice. Goals are minimized.

Under one choice, the efficient values of two goals form a chain of segments. So whatever a method asks is a
question about segments, of which a lone point is one.
"""

import itertools
from fractions import Fraction

from tests.support.exact_simplex import Polytope


def total(terms, values):
    return sum(factor * values.get(name, 0) for name, factor in terms.items())


def dominates(one, other):
    return one != other and all(a <= b for a, b in zip(one, other, strict=True))


def efficient(points):
    kept = []
    for point in sorted(set(points)):
        if not any(dominates(other, point) for other in reversed(kept)):
            kept.append(point)
    return kept


def segments_of(model, goals):
    """They hold every efficient point, and none is out of reach. With amounts, for two goals at most."""
    if not model.amounts:
        points = (tuple(total(goal, chosen) for goal in goals) for chosen in _choices(model))
        return [(point, point) for point in efficient(points)]
    polytopes = (_polytope(model, goals, chosen) for chosen in _choices(model))
    chains = [_chain(polytope, len(goals)) for polytope in polytopes if not polytope.is_empty]
    return sorted({segment for chain in chains for segment in chain})


def corners(segments, caps=()):
    """The ends of what is left of each segment under the caps, each a goal's place and its bound."""
    for start, end in segments:
        for at, most in caps:
            if start[at] > most and end[at] > most:
                break
            if start[at] > most or end[at] > most:
                cut = between(start, end, Fraction(most - start[at]) / (end[at] - start[at]))
                start, end = (cut, end) if start[at] > most else (start, cut)
        else:
            yield from (start, end)


def least(segments, first=0, caps=()):
    """The best point by one goal and then by the others in order, or None."""
    return min(corners(segments, caps), key=lambda point: (point[first], point), default=None)


def between(start, end, share):
    return tuple(a + share * (b - a) for a, b in zip(start, end, strict=True))


def norm(distances, p):
    """Squared for p = 2."""
    return max(distances) if p == "inf" else sum(distance**p for distance in distances)


def nearest(segments, distances_of, p):
    """The distances of the point whose norm is least, with ties broken by their sum."""
    candidates = []
    for segment in segments:
        start, end = map(distances_of, segment)
        candidates += [start, end]
        if start != end:
            slopes = [b - a for a, b in zip(start, end, strict=True)]
            foot = -sum(a * slope for a, slope in zip(start, slopes, strict=True)) / norm(slopes, 2)
            crossing = (start[1] - start[0]) / (slopes[0] - slopes[1])
            candidates += [between(start, end, share) for share in (foot, crossing) if 0 < share < 1]
    return min(candidates, key=lambda distances: (norm(distances, p), sum(distances)))


def _choices(model):
    rules = [rule for rule in model.rules if not rule.when and rule.terms.keys() <= model.choices.keys()]
    for values in itertools.product(*model.choices.values()):
        chosen = dict(zip(model.choices, values, strict=True))
        if all(total(rule.terms, chosen) <= rule.most for rule in rules):
            yield chosen


def _polytope(model, goals, chosen):
    def factors(terms):
        return [terms.get(amount, 0) for amount in model.amounts]

    rules = [rule for rule in model.rules if not rule.when or chosen[rule.when[0]] == rule.when[1]]
    return Polytope(
        [[*factors(rule.terms), rule.most - total(rule.terms, chosen)] for rule in rules],
        [[*factors(goal), total(goal, chosen)] for goal in goals],
    )


def _chain(polytope, goal_count):
    """Aneja and Nair's search: look beyond each segment, at right angles to it."""
    if goal_count == 1:
        return [(polytope.least([1]),) * 2]
    chain, unsure = [], [(polytope.least([1, 0], [0, 1]), polytope.least([0, 1], [1, 0]))]
    for start, end in unsure:
        across, along = start[1] - end[1], end[0] - start[0]
        beyond = polytope.least([across, along])
        if across * (beyond[0] - start[0]) + along * (beyond[1] - start[1]) < 0:
            unsure += [(start, beyond), (beyond, end)]
        else:
            chain.append((start, end))
    return chain
