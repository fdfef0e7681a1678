"""What `stress_test` and `hedge` need from the rest of a request."""

from collections.abc import Iterator

from schemas.columns.faults import Faults, Remarks, pointer, shown
from schemas.columns.fuzzy import is_fuzzy
from schemas.columns.kinds import Fuzzy
from schemas.columns.reading import canonical
from schemas.problems.network.network import Network
from schemas.problems.problem import RISKS
from schemas.request.methods import Compromise, EpsilonConstraint
from schemas.request.request import Request

_DESIGN_KEYS = {"sites": ("id",), "site_options": ("site", "id"), "machines": ("site", "id", "installed")}
_LEEWAY_OF_TOTAL = 1e-4


def check_risk(request: Request, remarks: Remarks) -> None:
    faults, network = remarks.faults, request.problem
    given = [at for at, scenario in enumerate(request.scenarios) if scenario.probability is not None]
    if given and not request.hedge:
        message = "Without `hedge`, each scenario gets a plan of its own, whatever its probability."
        remarks.warnings.add(pointer("scenarios", given[0], "probability"), "no_effect", message)
    if not isinstance(network, Network):
        for key in (key for key in ("stress_test", "hedge") if getattr(request, key)):
            faults.add(f"/{key}", "conflict", f"`{key}` is for networks, and this problem is linear.")
    elif request.hedge and request.stress_test:
        faults.add("/stress_test", "conflict", "A request takes `hedge` or `stress_test`, not both.")
    elif request.hedge:
        _check_scenarios(request, given, faults)
        _check_metrics(request, faults)
    elif request.stress_test and not request.scenarios and not _has_fuzzy_number(network):
        message = "No number is fuzzy, so all samples are alike."
        remarks.warnings.add("/stress_test", "no_effect", message)


def _has_fuzzy_number(network: Network) -> bool:
    return any(
        is_fuzzy(cells).any()
        for rows in network.tables.values()
        for cells in (
            *rows.charges.values(),
            *(rows[column.name] for column in rows.table.columns if isinstance(column.kind, Fuzzy)),
        )
    )


def _check_scenarios(request: Request, given: list[int], faults: Faults) -> None:
    scenarios = request.scenarios
    total = sum(scenario.probability or 0 for scenario in scenarios)
    if not scenarios:
        faults.add("/scenarios", "required", "`hedge` needs the `scenarios` that its design must serve.")
    elif 0 < len(given) < len(scenarios):
        at = min(set(range(len(scenarios))) - set(given))
        message = f"Give {shown(scenarios[at].name)} a `probability` too, or give none to any scenario."
        faults.add(pointer("scenarios", at, "probability"), "required", message)
    elif given and abs(total - 1) > _LEEWAY_OF_TOTAL * (1 + 1e-9):
        message = f"The probabilities total {total:.6g}, and must total 1."
        faults.add(pointer("scenarios", given[-1], "probability"), "out_of_range", message)
    for at, scenario in enumerate(scenarios):
        for index, change in enumerate(scenario.changes):
            keys, where = _DESIGN_KEYS.get(change.table), pointer("scenarios", at, "changes", index)
            held = sorted(set(keys or ()) & set(map(canonical, [*change.set, *change.scale])))
            if keys and (change.remove or held):
                what = f"change its `{held[0]}`" if held else "remove a row"
                message = (
                    f"Under `hedge`, `{change.table}` is of the design that all scenarios share, so none may "
                    f'{what}. Set a site\'s `status` to "closed", or a `capacity` or `hours` to 0.'
                )
                faults.add(where + "/remove" * change.remove, "conflict", message)


def _check_metrics(request: Request, faults: Faults) -> None:
    problem, method = request.problem, request.method
    for name in {f"{risk}_{metric}" for risk in RISKS for metric in problem.metrics} & set(problem.metrics):
        message = f"`hedge` gives the metric {shown(name)}. Give your own another name."
        faults.add("/problem/metrics", "conflict", message)
    for where, metric, side in _sides(request):
        risk, plain = problem.risk_of(metric)
        if risk and side != (sound := "max" if problem.is_gain(plain) else "min"):
            limit, end = ("min", "least") if sound == "max" else ("max", "largest")
            message = (
                f"{shown(metric)} is taken where {shown(plain)} is {end}. As an objective it needs "
                f'"sense": "{sound}", and as a limit only a `{limit}`.'
            )
            faults.add(where, "conflict", message)
    if isinstance(method, Compromise) and method.anti_ideal == "worst":
        for metric in (o.metric for o in request.objectives if problem.risk_of(o.metric)[0]):
            message = f'{shown(metric)} cannot be optimized the wrong way. Take "anti_ideal": "payoff".'
            faults.add("/method/anti_ideal", "conflict", message)
    if isinstance(method, EpsilonConstraint) and method.is_complete and not faults.total:
        for metric in (o.metric for o in request.objectives[1:] if not method.step.keys() & {"", o.metric}):
            message = f"Under `hedge`, {shown(metric)} does not move in whole numbers, so it needs a `step`."
            faults.add("/method/step", "required", message)


def _sides(request: Request) -> Iterator[tuple[str, str, str]]:
    """Each pointer, its metric, and the way in which it drives that."""
    for at, objective in enumerate(request.objectives):
        yield pointer("objectives", at, "sense"), objective.metric, objective.sense
    for at, limit in enumerate(request.limits):
        if limit.max is not None:
            yield pointer("limits", at, "max"), limit.metric, "min"
        if limit.min is not None:
            yield pointer("limits", at, "min"), limit.metric, "max"
