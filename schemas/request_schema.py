"""Reads a JSON document as a request, or refuses it with all of its faults."""

import json
from collections.abc import Callable
from typing import Any, ClassVar

from marshmallow import ValidationError, fields, post_load

from schemas.faults import MOST_LISTED, Fault, Faults, RefusedError, pointer, shown, suggestion
from schemas.fields import Keyed, Section, Several, Tagged, Value, collect, invalid
from schemas.kinds import LEVEL, NOT_NEGATIVE, POSITIVE, BadValueError, Choice, Id, Number, Text
from schemas.linear import LinearSchema
from schemas.methods import METHOD_SCHEMAS, EpsilonConstraint, Lexicographic
from schemas.network.schema import NetworkSchema
from schemas.reading import Reading, current_reading
from schemas.request import PRIORITIES, Limit, Objective, Request, SolverOptions, Uncertainty
from schemas.settings import Settings

PROBLEM_SCHEMAS: dict[str, Any] = {"network": NetworkSchema, "linear": LinearSchema}


class _Record(Section):
    make: ClassVar[Callable[..., Any]]

    @post_load
    def _as_record(self, data: dict[str, Any], **kwargs: Any) -> Any:
        return type(self).make(**data)


class ObjectiveSchema(_Record):
    make = Objective
    metric = Value(Id("metric"), required=True)
    sense = Value(Choice(("min", "max")), load_default=Objective.sense)
    weight = Value(POSITIVE, "Its weight in a compromise. Not normalized.", load_default=Objective.weight)
    slack = Value(
        NOT_NEGATIVE,
        "In `lexicographic`, later objectives may worsen it by this fraction of its optimum's magnitude.",
        load_default=Objective.slack,
    )


def _limit(metric: str, min: float | None = None, max: float | None = None) -> Limit:
    if min is None and max is None:
        raise invalid(BadValueError("required", "A limit needs a `min`, a `max` or both."), "max")
    if min is not None and max is not None and min > max:
        raise invalid(BadValueError("min_above_max", "`min` is above `max`."), "min")
    return Limit(metric, min, max)


class LimitSchema(_Record):
    make = _limit
    metric = Value(Id("metric"), required=True)
    min = Value(Number())
    max = Value(Number())


class UncertaintySchema(_Record):
    make = Uncertainty
    alpha = Several(
        Value(LEVEL),
        "A level, or a list of them. 1 is the most cautious; 0.5 if absent.",
        most="max_runs",
        bare=True,
    )
    alpha_by_row = Keyed(
        Id("row"),
        Several(Value(LEVEL), "Levels.", most="max_runs", bare=True),
        "Levels for the tolerances of rows, by their id. Every combination is run.",
    )
    ranking = Value(
        Choice(("expected_value", "centroid")),
        "How a metric's fuzzy coefficients are made crisp.",
        load_default=Uncertainty.ranking,
    )
    unordered = Value(
        Choice(("reject", "sort")),
        "What to do with a fuzzy number whose corners are out of order.",
        load_default=Uncertainty.unordered,
    )


class SolverSchema(_Record):
    make = SolverOptions
    name = Value(Choice(("cbc", "highs")), load_default=SolverOptions.name)
    time_limit = Value(POSITIVE, "Wall seconds for each run.", load_default=SolverOptions.time_limit)
    gap = Value(LEVEL, 'The relative gap that counts as proof. If absent, 1e-4, or 0 for "points": "all".')


class RequestSchema(Section):
    name = Value(Text(), "For people to read.")
    labels = Keyed(Text(), Value(Text()), "Your own keys and values, to find the job by.")
    # Read first among those that use ids, since it lists them.
    problem = Tagged(PROBLEM_SCHEMAS, "What to plan.", required=True)
    objectives = Several(
        fields.Nested(ObjectiveSchema),
        "In order of rank. If absent, `cost` is minimized, or a linear problem's only metric.",
        most="max_objectives",
    )
    limits = Several(
        fields.Nested(LimitSchema),
        "Hard bounds on metrics' ranked values.",
        most="max_metrics",
        load_default=list,
    )
    uncertainty = fields.Nested(UncertaintySchema, load_default=Uncertainty)
    method = Tagged(
        METHOD_SCHEMAS, "If absent, `lexicographic` for one objective, else `epsilon_constraint`."
    )
    solver = fields.Nested(SolverSchema, load_default=SolverOptions)
    priority = Value(Choice(PRIORITIES), load_default="normal")
    callback_url = Value(Text(), "Gets a signed POST when the job ends. The operator must list its host.")


def read_request(document: Any, settings: Settings) -> Request:
    reading = Reading(settings, sorts_corners=_sorts_corners(document))
    token = current_reading.set(reading)
    try:
        loaded = RequestSchema().load(document)
    except ValidationError as error:
        collect(error, reading.faults)
    finally:
        current_reading.reset(token)
    if reading.faults.total:
        raise RefusedError(reading.faults)

    request = _with_defaults(loaded, reading.faults)
    _check_objectives(request, reading)
    _check_runs(request, reading)
    request.method.check(request, reading.faults)
    if reading.sorted_numbers:
        message = f"Sorted the corners of {reading.sorted_numbers:,} fuzzy numbers that were out of order."
        reading.warnings.add("/uncertainty/unordered", "unordered", message)
    for check in reading.whole_checks:
        check(request.uncertainty.alpha)
    if reading.faults.total:
        raise RefusedError(reading.faults)
    request.warnings.extend(_listed(reading.warnings))
    return request


def read_accepted(body: bytes) -> Request:
    """A request from the store."""
    return read_request(json.loads(body), Settings.for_accepted_requests())


def _sorts_corners(document: Any) -> bool:
    """Looked up ahead, since the tables are read before the settings."""
    try:
        return bool(document["uncertainty"]["unordered"].strip() == "sort")
    except (AttributeError, KeyError, TypeError):
        return False


def _with_defaults(loaded: dict[str, Any], faults: Faults) -> Request:
    objectives = loaded.get("objectives")
    if objectives is None and (metric := loaded["problem"].default_metric):
        objectives = [Objective(metric)]
    if not objectives:
        faults.add("/objectives", "required", "Name at least one metric to optimize.")
        raise RefusedError(faults)
    loaded.setdefault("method", Lexicographic() if len(objectives) == 1 else EpsilonConstraint())
    return Request(**loaded | {"objectives": objectives})


def _check_objectives(request: Request, reading: Reading) -> None:
    metrics = [objective.metric for objective in request.objectives]
    for index, objective in enumerate(request.objectives):
        where, name = pointer("objectives", index, "metric"), shown(objective.metric)
        if objective.metric in metrics[:index]:
            reading.faults.add(where, "repeated_row", f"{name} is an objective already.")
        elif not request.problem.coefficients(objective.metric).any():
            reading.warnings.add(where, "empty_objective", f"Nothing contributes to the objective {name}.")
        if objective.slack and not isinstance(request.method, Lexicographic):
            message = "Only the method `lexicographic` uses a slack."
            reading.warnings.add(pointer("objectives", index, "slack"), "no_effect", message)


def _check_runs(request: Request, reading: Reading) -> None:
    uncertainty, most = request.uncertainty, reading.settings.max_runs
    if uncertainty.run_count > most:
        reading.faults.add("/uncertainty", "too_many_runs", f"These levels make more than {most:,} runs.")
    if uncertainty.alpha_by_row:
        flexible = {row_id for _, _, row_id in request.problem.flexible_rows() if row_id}
        reading.faults.add_each(
            [row_id for row_id in uncertainty.alpha_by_row if row_id not in flexible],
            "unknown_id",
            lambda row_id: (
                pointer("uncertainty", "alpha_by_row", row_id),
                f"No row with a tolerance has the id {shown(row_id)}.{suggestion(row_id, sorted(flexible))}",
            ),
        )


def _listed(warnings: Faults) -> list[Fault]:
    if warnings.total <= MOST_LISTED:
        return warnings.listed
    message = f"There are {warnings.total - MOST_LISTED + 1:,} more warnings."
    return [*warnings.listed[:-1], Fault(pointer="", code="more_warnings", message=message)]
