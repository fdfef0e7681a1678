"""Judges a run against enumeration. `python -m tests.support.oracle SEED [SOLVER]` shows one problem.

A plan is first shown to be feasible, from its own tables. It then only has to be as good as the exact answer,
so any of several equally good plans passes. Goals are minimized, and leave their constants out.
"""

import itertools
import json
import sys
from fractions import Fraction

from tests.support import solving
from tests.support.enumeration import corners, efficient, least, nearest, norm, segments_of, total
from tests.support.exact_model import exact_model, values_of
from tests.support.strained import kind_of, request_of

WRONG, UNPROVEN = "wrong", "unproven"
_RELATIVE, _ABSOLUTE = Fraction(1, 10**12), Fraction(1, 10**9)
_ITERATIVE = Fraction(1, 10**6)


def faults_of(seed, solver):
    """Empty for a right answer. Each fault begins with `wrong` or with `unproven`."""
    request = request_of(seed)
    try:
        run = solving.run(request, solver)
    except Exception as error:
        return [f"{WRONG}: raised {error!r}"]
    return faults_in(run, request)


def faults_in(run, request):
    oracle = Oracle(request)
    if wrong := [f"{WRONG}: {fault}" for fault in oracle.faults(run)]:
        return wrong
    is_heuristic = oracle.method["type"] == "differential_evolution"
    if run["outcome"] == "no_solution" or (run["outcome"] == "feasible" and not is_heuristic):
        codes = [warning["code"] for warning in run["warnings"]]
        return [f"{UNPROVEN}: {run['outcome']} after {run['seconds']} s, with the warnings {codes}"]
    return []


def verdict(faults):
    return faults[0].partition(":")[0] if faults else "right"


def _rounding(size):
    return _RELATIVE * abs(size) + _ABSOLUTE


def _size(terms, values):
    return sum(abs(factor * values[name]) for name, factor in terms.items())


def _shown(number):
    return int(number) if number == int(number) else float(number)


class Oracle:
    def __init__(self, request):
        self.request, self.method, self.objectives = request, request["method"], request["objectives"]
        self.model = model = exact_model(request)
        self.signs = [-1 if objective.get("sense") == "max" else 1 for objective in self.objectives]
        self.metrics = [objective["metric"] for objective in self.objectives]
        self.constants = [model.constants[metric] for metric in self.metrics]
        self.goals = [
            {name: sign * factor for name, factor in model.metrics[metric].items()}
            for sign, metric in zip(self.signs, self.metrics, strict=True)
        ]
        if self.method["type"] == "two_phase":
            self.goals.append(dict.fromkeys(model.levels.values(), -1))
        self.places = range(len(self.goals))
        self.is_whole = [model.is_whole(goal) for goal in self.goals]
        self.segments = segments_of(model, self.goals)

    def faults(self, run):
        outcome, plans, kind = run["outcome"], run["solutions"], self.method["type"]
        yield from (warning["message"] for warning in run["warnings"] if warning["code"] == "plan_withheld")
        if not plans:
            may_give_up = outcome == "no_solution" and kind == "differential_evolution"
            if self.segments and not may_give_up:
                yield f"{outcome}, but there is the plan {self.shown(least(self.segments))}"
            elif outcome not in ("infeasible", "no_solution"):
                yield f"{outcome}, but the problem is infeasible"
            return
        if outcome not in ("optimal", "feasible"):
            yield f"{outcome}, with a plan"
        values = [values_of(plan, self.request, self.model) for plan in plans]
        if broken := [fault for pair in zip(plans, values, strict=True) for fault in self._plan(*pair)]:
            yield from broken
            return
        # Plans that hold only within rounding have nothing to be compared with.
        if not self.segments:
            return
        points = [tuple(total(goal, each) for goal in self.goals) for each in values]
        if kind != "two_phase" and len(efficient(points)) < len(points):
            yield f"a repeated or dominated point among {[self.shown(point) for point in points]}"
        yield from self._gaps(run, points)
        if outcome == "optimal" and "gap" in self.request["solver"]:
            yield from {
                "lexicographic": self._lexicographic,
                "epsilon_constraint": self._complete if self.method.get("points") == "all" else self._grid,
                "differential_evolution": self._proven_ends,
                "compromise": self._compromise,
                "two_phase": self._two_phase,
            }[kind](run, points)

    def shown(self, point):
        return {metric: _shown(self._value(at, point[at])) for at, metric in enumerate(self.metrics)}

    def _value(self, at, goal):
        return self.signs[at] * goal + self.constants[at]

    def _noise(self, at, goal):
        """The terms of a goal share one sign, so its value is their size."""
        return 0 if self.is_whole[at] else _rounding(goal)

    def _plan(self, plan, values):
        model = self.model
        for name, allowed in model.choices.items():
            if values[name] not in allowed:
                yield f"infeasible plan: {name} is {_shown(values[name])}"
        yield from (
            f"infeasible plan: {name} is negative" for name in model.amounts if values[name] < -_ABSOLUTE
        )
        for name, terms, most, when in model.rules:
            excess = total(terms, values) - most
            allowed = 0 if model.is_whole(terms) else _rounding(_size(terms, values))
            if excess > allowed and (not when or values[when[0]] == when[1]):
                yield f"infeasible plan: it breaks {name} by {_shown(excess)}"
        for metric, terms in model.metrics.items():
            constant = model.constants[metric]
            exact = total(terms, values) + constant
            allowed = 0 if model.is_whole(terms) else _rounding(_size(terms, values) + abs(constant))
            parts = [Fraction(part) for part in plan["breakdown"][metric].values()]
            if abs(Fraction(plan["metrics"][metric]) - exact) > allowed:
                yield f"{metric} is given as {plan['metrics'][metric]}, but adds up to {_shown(exact)}"
            elif abs(sum(parts) - exact) > allowed * len(parts) + _ABSOLUTE:
                yield f"the breakdown of {metric} gives {_shown(sum(parts))}, not {_shown(exact)}"

    def _gaps(self, run, points):
        """Only where a gap is plainly that of the first objective."""
        kind, asked = self.method["type"], self.request["solver"].get("gap", 1e-4)
        if kind not in ("lexicographic", "epsilon_constraint") or self.objectives[0].get("slack"):
            return
        for plan, point in zip(run["solutions"], points, strict=True):
            claims = [
                gap
                for gap in (plan["gap"], asked if run["outcome"] == "optimal" else None)
                if gap is not None
            ]
            later = self.places[1:] if kind == "epsilon_constraint" else ()
            best = least(self.segments, 0, [(at, point[at] - self._noise(at, point[at])) for at in later])
            if claims and best:
                size = max(abs(self._value(0, point[0])), abs(self._value(0, best[0])))
                # A stated gap is itself a rounded number.
                allowed = Fraction(min(claims)) * size * (1 + _ITERATIVE) + self._noise(0, point[0])
                if point[0] - best[0] > allowed:
                    claim = f"{run['outcome']} with the gap {plan['gap']}"
                    yield f"{claim} for {self.shown(point)}, but there is {self.shown(best)}"

    def _dominated(self, points):
        for point, first in itertools.product(points, self.places):
            caps = [(at, point[at] - self._noise(at, point[at])) for at in self.places]
            better = least(self.segments, first, caps)
            if better and better[first] < caps[first][1]:
                yield f"{self.shown(point)} is dominated by {self.shown(better)}"
                return

    def _matches(self, point, wanted, margins=None):
        margins = margins or [self._noise(at, wanted[at]) for at in self.places]
        return all(point[at] <= wanted[at] + margins[at] for at in self.places)

    def _lexicographic(self, run, points):
        caps, bounds = [], []
        for at, objective in enumerate(self.objectives):
            best = least(self.segments, at, caps)[at]
            slack = Fraction(str(objective.get("slack", 0)))
            bounds.append(best + slack * abs(self._value(at, best)))
            caps.append((at, max(best, bounds[at] - self._noise(at, bounds[at]))))
        if len(points) > 1 or not self._matches(points[0], bounds):
            yield f"optimal for {list(map(self.shown, points))}, not within {self.shown(bounds)}"
        yield from self._dominated(points)

    def _complete(self, run, points):
        yield from self._holds(points, efficient(corners(self.segments)))

    def _proven_ends(self, run, points):
        """The least that `optimal` can mean for an approximate front."""
        yield from self._holds(points, [least(self.segments, first) for first in self.places])

    def _holds(self, points, required):
        for wanted in required:
            if not any(self._matches(point, wanted) for point in points):
                yield f"the front lacks {self.shown(wanted)}"
        yield from self._dominated(points)

    def _scale(self, run):
        """Yields faults, and gives the ideal and the anti-ideal to judge by."""
        rows = [least(self.segments, first) for first in self.places]
        ideal = [rows[at][at] for at in self.places]
        anti_ideal = lowest = [max(row[at] for row in rows) for at in self.places]
        if self.method.get("anti_ideal") == "worst":
            negated = [{name: -factor for name, factor in goal.items()} for goal in self.goals]
            anti_ideal = lowest = [-least(segments_of(self.model, [goal]))[0] for goal in negated]
        elif not all(self.is_whole):
            # What rounding leaves of one goal may buy much of the other.
            caps = [(at, ideal[at] + self._noise(at, ideal[at])) for at in self.places]
            lowest = [least(self.segments, at, [caps[1 - at]])[at] for at in self.places]
        scale = list(ideal), list(anti_ideal)
        for name, lows, highs in (("ideal", ideal, scale[0]), ("anti_ideal", lowest, scale[1])):
            for at, metric in enumerate(self.metrics):
                stated = self.signs[at] * (Fraction(run[name][metric]) - self.constants[at])
                noise = self._noise(at, abs(highs[at]) + abs(self.constants[at]))
                if not lows[at] - noise <= stated <= highs[at] + noise:
                    yield f"the {name} is given as {run[name]}, but is {self.shown(highs)}"
                elif stated < highs[at] - noise:
                    highs[at] = max(stated, ideal[at])
        return scale

    def _grid(self, run, points):
        ideal, anti_ideal = yield from self._scale(run)
        count, later = self.method["points"], self.places[1:]
        noises = [self._noise(at, max(abs(ideal[at]), abs(anti_ideal[at]))) for at in self.places]
        axes = [
            {ideal[at] + Fraction(step, count - 1) * (anti_ideal[at] - ideal[at]) for step in range(count)}
            for at in later
        ]
        unasked = set(points)
        for cell in itertools.product(*axes):
            # A bound that is rounded may fall on either side of a plan.
            tight, exact, loose = (
                least(
                    self.segments, 0, [(at, max(ideal[at], cell[at - 1] + by * noises[at])) for at in later]
                )
                for by in (-1, 0, 1)
            )
            answers = {
                point
                for wanted in {tight, exact, loose} - {None}
                for point in points
                if self._matches(
                    point, wanted, [self._noise(0, wanted[0]), *(2 * noises[at] for at in later)]
                )
            }
            if exact and not answers:
                yield f"the front lacks {self.shown(exact)}"
            unasked -= answers
        if all(self.is_whole):
            yield from (f"no bound leads to {self.shown(point)}" for point in unasked)
        yield from self._dominated(points)

    def _compromise(self, run, points):
        ideal, anti_ideal = yield from self._scale(run)
        yield from self._dominated(points)
        p, weights = self.method["p"], [objective["weight"] for objective in self.objectives]
        spans = [anti_ideal[at] - ideal[at] for at in self.places]
        rates = [Fraction(weights[at]) / spans[at] if spans[at] else 0 for at in self.places]

        def distances_of(point):
            return tuple(rates[at] * max(0, point[at] - ideal[at]) for at in self.places)

        # Distances are no whole numbers even where the goals are, and a double holds 16 digits of a goal.
        sizes = [max(abs(ideal[at]), abs(anti_ideal[at])) for at in self.places]
        noises = [2 * self._noise(at, sizes[at]) + Fraction(sizes[at], 10**15) for at in self.places]
        margin = _RELATIVE * sum(weights) + sum(rates[at] * noises[at] for at in self.places)
        if p == 2 and not all(self.is_whole):
            margin += _ITERATIVE * sum(weights)
        found, best = distances_of(points[0]), nearest(self.segments, distances_of, p)
        eased = [max(0, distance - margin) for distance in found]
        if len(points) > 1 or norm(eased, p) > norm(best, p) or (p == "inf" and sum(eased) > sum(best)):
            distances = f"{list(map(float, found))}, but there is a plan at {list(map(float, best))}"
            yield f"optimal for {list(map(self.shown, points))} at the distances {distances}"

    def _two_phase(self, run, points):
        optimum, tolerance = least(self.segments)[0], self.method["objective_tolerance"]
        noise = self._noise(0, optimum)
        if min(points)[0] > optimum + noise:
            yield f"the first plan is {self.shown(min(points))}, but there is {self.shown([optimum])}"

        def levels_of(point):
            return 1 - Fraction(point[0] - optimum) / tolerance - point[1]

        reach = corners(self.segments, [(0, optimum + tolerance)])
        best = min(reach, key=lambda point: (-levels_of(point), point[0]))
        at = [plan["id"] for plan in run["solutions"]].index(run["recommended"])
        second, level = points[at], Fraction(run["solutions"][at]["levels"]["objective"])
        # A level is known only as well as its row is, in units of the row's tolerance.
        margin = _ABSOLUTE + 2 * self._noise(0, abs(optimum) + tolerance) / Fraction(tolerance)
        for rule, name in itertools.product(self.model.rules, self.model.levels.values()):
            if name in rule.terms and not self.model.is_whole(rule.terms.keys() - {name}):
                margin += _rounding(rule.most) / abs(rule.terms[name])
        if not 0 <= level <= min(1, levels_of(second) + second[1] + margin):
            yield f"{self.shown(second)} does not reach its level {float(level)}"
        elif level - second[1] < levels_of(best) - margin:
            sums = f"{float(level - second[1])}, but {self.shown(best)} reaches {float(levels_of(best))}"
            yield f"the levels of {self.shown(second)} sum to {sums}"
        elif second[0] > best[0] + (0 if self.is_whole[0] else margin * tolerance):
            yield f"the second plan is {self.shown(second)}, but {self.shown(best)} has levels as high"


def _show(seed, solver="auto"):
    request = request_of(int(seed))
    oracle = Oracle(request)
    print(*kind_of(int(seed)), sep=", ")
    print(json.dumps(request))
    print("Undominated corners:", *map(oracle.shown, efficient(corners(oracle.segments))), sep="\n  ")
    run = solving.run(request, solver)
    print(f"Found, {run['outcome']}:", *(plan["metrics"] for plan in run["solutions"]), sep="\n  ")
    print(*faults_in(run, request) or ["right"], sep="\n")


if __name__ == "__main__":
    _show(*sys.argv[1:])
