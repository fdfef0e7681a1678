"""Reads a JSON document as a request, or refuses it with all of its faults."""

import json
from collections.abc import Callable
from dataclasses import replace
from typing import Any, ClassVar

import msgspec
from marshmallow import ValidationError, fields, post_load

from schemas.columns.faults import (
    MOST_LISTED,
    Fault,
    Faults,
    RefusedError,
    Remarks,
    doubts_among,
    pointer,
    refusal,
    shown,
    suggestion,
)
from schemas.columns.fields import Keyed, Section, Several, Tagged, Value, collect, invalid
from schemas.columns.kinds import LEVEL, NOT_NEGATIVE, POSITIVE, BadValueError, Choice, Flag, Id, Number, Text
from schemas.columns.reading import Reading, canonical, current_reading
from schemas.problems.linear import LinearSchema
from schemas.problems.network.hedged import Future, Hedged, Places, hedged
from schemas.problems.network.network import Network
from schemas.problems.network.schema import NetworkSchema
from schemas.request.file_options import FileOptions, FilesSchema
from schemas.request.methods import METHOD_SCHEMAS, EpsilonConstraint, Lexicographic
from schemas.request.objectives import Limit, Metric, Objective
from schemas.request.request import PRIORITIES, Request, SolverOptions, Uncertainty
from schemas.request.risk import HedgeSchema, StressTestSchema
from schemas.request.risk_rules import check_risk
from schemas.request.scenarios import ScenarioSchema, Variant
from schemas.request.start import StartFromSchema
from schemas.request.variation import VariationSchema
from schemas.settings import Settings

_SCENARIO_READINGS = 3
PROBLEM_SCHEMAS: dict[str, Any] = {"network": NetworkSchema, "linear": LinearSchema}


class _Record(Section):
    make: ClassVar[Callable[..., Any]]

    @post_load
    def _as_record(self, data: dict[str, Any], **kwargs: Any) -> Any:
        return type(self).make(**data)


class ObjectiveSchema(_Record):
    make = Objective
    metric = Value(Metric(), required=True)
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
    metric = Value(Metric(), required=True)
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
    name = Value(
        Choice(("auto", "cbc", "highs")),
        "`auto` takes each solver where it does better. With a name, the other only gives a second word.",
        load_default=SolverOptions.name,
    )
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
    scenarios = Several(
        fields.Nested(ScenarioSchema),
        "What-ifs. Only those that are listed run.",
        most="max_runs",
        load_default=list,
    )
    start_from = fields.Nested(StartFromSchema)
    stress_test = fields.Nested(StressTestSchema)
    hedge = fields.Nested(HedgeSchema)
    files = fields.Nested(FilesSchema)
    strict = Value(Flag(), "Refuses the request if there is any doubt about what it means.")
    priority = Value(Choice(PRIORITIES), load_default="normal")
    callback_url = Value(Text(), "Gets a signed POST when the job ends. The operator must list its host.")


def read_request(document: Any, settings: Settings, earlier: Remarks | None = None) -> Request:
    """`earlier` has the doubts and warnings about the files that the document was made from."""
    reading = Reading(settings, doubts=earlier.doubts, warnings=earlier.warnings) if earlier else None
    request = _read(document, reading or Reading(settings))
    _check_scenarios(request, settings)
    if document.get("strict") and (doubts := doubts_among(request.warnings)):
        raise RefusedError(Faults(doubts, len(doubts)))
    return request


def read_file_options(given: Any, settings: Settings) -> FileOptions:
    """They are needed before the rest of the request can be read."""
    loaded = _load(RequestSchema(only=["files"]), {"files": given}, Reading(settings))
    options: FileOptions = loaded.get("files", FileOptions())
    return options


def check_variation(document: Any, settings: Settings) -> None:
    _load(VariationSchema(), document, Reading(settings))


def read_scenario(request: Request, name: str | None) -> tuple[Request, Places]:
    """The request with the scenario's problem, or under `hedge` with all scenarios' problems."""
    if request.hedge:
        return replace(request, problem=_all_futures(request, request.hedge.tail)), {}
    at = next((at for at, each in enumerate(request.scenarios) if each.name == name and each.changes), None)
    if at is None:
        return request, {}
    changed, variant = _changed(request, at, Settings.for_accepted_requests(), request.problem.metrics)
    return replace(request, problem=changed.problem), variant.places


def _all_futures(request: Request, tail: float) -> Hedged:
    base, settings = request.problem, Settings.for_accepted_requests()
    assert isinstance(base, Network)
    weights = [1 if each.probability is None else each.probability for each in request.scenarios]

    def future(at: int, metrics: list[str]) -> Future:
        changed, variant = _changed(request, at, settings, metrics)
        assert isinstance(changed.problem, Network)
        return Future(request.scenarios[at].name, weights[at] / sum(weights), changed.problem, variant.places)

    futures = [future(at, base.metrics) for at in range(len(weights))]
    # One scenario's backorders give all of them a `lateness`.
    derived = list({metric for each in futures for metric in each.network.derived_metrics})
    futures = [
        each if set(derived) <= set(each.network.metrics) else future(at, derived)
        for at, each in enumerate(futures)
    ]
    return hedged(base, futures, tail)


def _load(schema: Section, document: Any, reading: Reading) -> dict[str, Any]:
    token = current_reading.set(reading)
    try:
        loaded: dict[str, Any] = schema.load(document)
    except ValidationError as error:
        collect(error, reading.faults)
    finally:
        current_reading.reset(token)
    if reading.faults.total:
        raise RefusedError(reading.faults)
    return loaded


def _read(document: Any, reading: Reading) -> Request:
    reading.sorts_corners = _sorts_corners(document)
    reading.is_hedged = type(document) is dict and document.get("hedge") is not None
    loaded = _load(RequestSchema(), document, reading)
    loaded = {key: value for key, value in loaded.items() if key not in ("files", "strict")}
    request = _with_defaults(loaded | {"document": document if loaded["scenarios"] else {}}, reading.faults)
    _check_objectives(request, reading)
    _check_runs(request, reading)
    request.method.check(request.problem, request.objectives, request.uncertainty.ranking, reading.faults)
    if not reading.is_variant:
        check_risk(request, reading)
    if reading.sorted_numbers:
        message = f"Sorted the corners of {reading.sorted_numbers:,} fuzzy numbers that were out of order."
        reading.warnings.add("/uncertainty/unordered", "unordered", message)
    for check in reading.whole_checks:
        check(request.uncertainty.alpha)
    if reading.faults.total:
        raise RefusedError(reading.faults)
    request.warnings.extend(reading.as_warnings())
    return request


def read_accepted(body: bytes, design: bytes | None = None) -> Request:
    """A request from the store, with the design that it starts from."""
    request = _read(_parsed(body), Reading(Settings.for_accepted_requests()))
    return replace(request, earlier_design=json.loads(design) if design else None)


def _parsed(body: bytes) -> Any:
    try:
        return msgspec.json.decode(body)
    except msgspec.DecodeError:
        # It is three times as fast as the parser that has accepted the body, and stricter.
        return json.loads(body)


def _changed(request: Request, at: int, settings: Settings, metrics: list[str]) -> tuple[Request, Variant]:
    sorts = _sorts_corners(request.document)
    variant, faults = (
        Variant(request.document["problem"], request.problem, Reading(settings, sorts)),
        Faults(),
    )
    for index, change in enumerate(request.scenarios[at].changes):
        variant.apply(change, pointer("scenarios", at, "changes", index), faults)
    if faults.total:
        raise RefusedError(faults)
    document = request.document | {"problem": variant.document, "scenarios": None}
    try:
        changed = _read(document, Reading(settings, is_variant=True, base_metrics=metrics))
    except RefusedError as error:
        error.faults.listed = [_in_scenario(fault, request, at, variant) for fault in error.faults.listed]
        raise
    return changed, variant


def _in_scenario(fault: Fault, request: Request, at: int, variant: Variant) -> Fault:
    said = variant.in_base(f"{fault['pointer']}: {fault['message']}")
    message = f"In the scenario {shown(request.scenarios[at].name)}, {said}"
    return {**fault, "pointer": pointer("scenarios", at), "message": message}


def _check_scenarios(request: Request, settings: Settings) -> None:
    faults, names = Faults(), [canonical(scenario.name) for scenario in request.scenarios]
    for at, name in enumerate(names):
        if name in names[:at]:
            faults.add(
                pointer("scenarios", at, "name"), "repeated_row", f"Two scenarios are named {shown(name)}."
            )
    # Each scenario is read in full, and each change looks through a table.
    readings = sum(bool(scenario.changes) + len(scenario.changes) / 10 for scenario in request.scenarios)
    if readings * sum(map(len, request.problem.tables.values())) > _SCENARIO_READINGS * settings.max_rows:
        message = "For a problem of this size, these are too many scenarios. Post them as several jobs."
        raise refusal("/scenarios", "too_many", message)
    if request.hedge and (variables := request.size()["variables"]) > settings.max_variables:
        message = (
            f"All scenarios together have {variables:,} variables, and may have {settings.max_variables:,}. "
            "Hedge against fewer."
        )
        raise refusal("/scenarios", "too_many_variables", message)
    known = {(warning["code"], warning["message"]) for warning in request.warnings}
    for at in (at for at, scenario in enumerate(request.scenarios) if scenario.changes):
        try:
            changed, variant = _changed(request, at, settings, request.problem.metrics)
        except RefusedError as error:
            faults.include(error.faults)
        else:
            fresh = [w for w in changed.warnings if (w["code"], w["message"]) not in known]
            room = max(0, MOST_LISTED - len(request.warnings))
            request.warnings.extend(_in_scenario(warning, request, at, variant) for warning in fresh[:room])
    if faults.total:
        raise RefusedError(faults)


def _sorts_corners(document: Any) -> bool:
    """Looked up ahead, since the tables are read before the settings."""
    try:
        return bool(document["uncertainty"]["unordered"].strip() == "sort")
    except (AttributeError, KeyError, TypeError):
        return False


def _with_defaults(loaded: dict[str, Any], faults: Faults) -> Request:
    objectives = loaded.get("objectives")
    if objectives is None and (metric := loaded["problem"].default_metric):
        objectives = [Objective(metric, "max" if loaded["problem"].is_gain(metric) else "min")]
    if not objectives:
        faults.add("/objectives", "required", "Name at least one metric to optimize.")
        raise RefusedError(faults)
    loaded.setdefault("method", Lexicographic() if len(objectives) == 1 else EpsilonConstraint())
    return Request(**loaded | {"objectives": objectives})


def _check_objectives(request: Request, reading: Reading) -> None:
    metrics = [objective.metric for objective in request.objectives]
    for index, objective in enumerate(request.objectives):
        where, name = pointer("objectives", index, "metric"), shown(objective.metric)
        risk, plain = request.problem.risk_of(objective.metric)
        if objective.metric in metrics[:index]:
            reading.faults.add(where, "repeated_row", f"{name} is an objective already.")
        elif not request.problem.coefficients(plain).any():
            reading.warnings.add(where, "empty_objective", f"Nothing contributes to the objective {name}.")
        if objective.sense == "min" and not risk and request.problem.is_gain(plain):
            message = f'This asks for the least {name}. For the most, set `sense` to "max".'
            reading.warnings.add(pointer("objectives", index, "sense"), "gain_minimized", message)
        if objective.slack and not isinstance(request.method, Lexicographic):
            message = "Only the method `lexicographic` uses a slack."
            reading.warnings.add(pointer("objectives", index, "slack"), "no_effect", message)


def _check_runs(request: Request, reading: Reading) -> None:
    uncertainty, most = request.uncertainty, reading.settings.max_runs
    if request.run_count > most:
        message = f"The scenarios and levels make more than {most:,} runs."
        reading.faults.add("/scenarios" if request.scenarios else "/uncertainty", "too_many_runs", message)
    if uncertainty.alpha_by_row and not reading.is_variant:
        flexible = {row_id for _, _, row_id in request.problem.flexible_rows() if row_id}
        reading.faults.add_each(
            [row_id for row_id in uncertainty.alpha_by_row if row_id not in flexible],
            "unknown_id",
            lambda row_id: (
                pointer("uncertainty", "alpha_by_row", row_id),
                f"No row with a tolerance has the id {shown(row_id)}.{suggestion(row_id, sorted(flexible))}",
            ),
        )
