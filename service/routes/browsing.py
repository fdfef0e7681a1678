"""A plan piece by piece, for those too large to fetch whole."""

from typing import Any

from flask import Response
from flask_smorest import Blueprint
from marshmallow import Schema, fields, validate

from engine.answers.on_demand import PARTS
from engine.browsing.difference import difference
from engine.browsing.paging import Asked, page_of
from engine.browsing.timeline import Timeline
from schemas.answers.browsing import ExceptionSchema, OutlineSchema, TablePageSchema, TimelineSchema
from schemas.answers.difference import DifferenceSchema
from schemas.answers.plan import AccountsSchema, ServedSchema
from schemas.columns.faults import in_words, refusal, shown
from schemas.columns.reading import canonical
from schemas.problems.network.hedged import Hedged
from schemas.problems.network.network import Network
from schemas.problems.plan import LINE_SCHEMAS
from service.errors import ApiError, not_found
from service.plans import opened, require_accounts
from service.routes.shared import Routes, documented, json_answer, own_job

_LINES = LINE_SCHEMAS | {"cost_to_serve": ServedSchema(), "exceptions": ExceptionSchema()}
# A shadow price's `limit` is words, and the query's is a count.
_IDS = sorted(
    {name for own in _LINES.values() for name, f in own.fields.items() if isinstance(f, fields.String)}
    - {"limit"}
)
_AMOUNTS = (
    "quantity",
    "count",
    "hours",
    "setup_hours",
    "overtime",
    "available",
    "throughput",
    "missed",
    "cost",
)
_MOST_LINES = 20_000

routes: Routes = Blueprint(
    "browsing",
    __name__,
    url_prefix="/v1/jobs/<job_id>/solutions/<solution_id>",
    description="Filter, sum, page and compare a plan's tables.",
)


def _about(note: str) -> dict[str, Any]:
    return {"metadata": {"description": note}}


class _Paging(Schema):
    by = fields.List(
        fields.String(), load_default=list, **_about("Adds up the lines that agree on these ids.")
    )
    sort = fields.String(**_about("A column, or `metrics.cost`. With a minus in front, the largest first."))
    offset = fields.Integer(load_default=0, validate=validate.Range(min=0))
    limit = fields.Integer(load_default=100, validate=validate.Range(0, _MOST_LINES))


TableQuery = _Paging.from_dict(
    {name: fields.List(fields.String(), **_about("Only the lines with one of these.")) for name in _IDS},
    name="TableQuery",
)


class TimelineQuery(Schema):
    site = fields.String(**_about("That of the first demand if absent."))
    product = fields.String(**_about("The first that the site demands or stores if absent."))
    scenario = fields.String(**_about("Under `hedge`. The first if absent."))


class DifferenceQuery(Schema):
    job = fields.String(**_about("The other plan's job. The same job if absent."))
    solution = fields.String(load_default="recommended", **_about("The other plan."))
    limit = fields.Integer(
        validate=validate.Range(min=0), **_about("Of each table's changes. All if absent.")
    )


@routes.get("/outline")
@documented(operationId="getOutline", errors=(404, 409))
@routes.response(200, OutlineSchema)
def outline(job_id: str, solution_id: str) -> Response:
    """Get a plan without its tables"""
    solution, plan = opened(own_job(job_id), solution_id)
    tables = plan.tables
    latitudes = tables.columns("sites", ["latitude"], {})[1]["latitude"]
    return json_answer(
        solution
        | {name: tables.part(name) for name in AccountsSchema().fields if name in tables}
        | {
            "tables": {
                name: tables.count(name) for name in LINE_SCHEMAS if name in tables and name not in PARTS
            }
        }
        | {"distance_unit": plan.distance_unit}
        | {"periods": plan.periods, "has_places": any(latitude is not None for latitude in latitudes)}
    )


@routes.get("/tables/<table>")
@documented(
    operationId="getTable",
    errors=(404, 409, 422),
    parameters=[
        {"name": "table", "in": "path", "required": True, "schema": {"type": "string", "enum": [*_LINES]}}
    ],
)
@routes.arguments(TableQuery, location="query")
@routes.response(200, TablePageSchema)
def table_page(query: dict[str, Any], job_id: str, solution_id: str, table: str) -> Response:
    """Get a page of one of a plan's tables

    `exceptions` lists what calls for attention, worst first.
    """
    solution, plan = opened(own_job(job_id), solution_id)
    if table not in _LINES:
        raise not_found("table")
    asked = _asked(query, table)
    if table in PARTS:
        require_accounts(plan.tables)
    plan.derive(table)
    own = [*asked.by, "lines", *asked.amounts] if asked.by else _LINES[table].fields
    columns = [
        name for name in own if name != "metrics" and (name != "scenario" or "by_scenario" in solution)
    ]
    return json_answer(page_of(plan.tables, table, asked, plan.periods) | {"columns": columns})


def _asked(query: dict[str, Any], table: str) -> Asked:
    columns, by = _LINES[table].fields, list(dict.fromkeys(query["by"]))
    ids = [name for name in columns if isinstance(columns[name], fields.String)]
    amounts = [name for name in (*_AMOUNTS, "distance", "metrics") if name in columns]
    where = {name: query[name] for name in _IDS if name in query}
    sortable = [*by, *amounts, "lines"] if by else list(columns)
    column, dot, _ = query.get("sort", "").removeprefix("-").partition(".")
    used = [*((name, name, ids) for name in where), *(("by", name, ids) for name in by)]
    if "sort" in query:
        used.append(("sort", column + dot, [name + "." * (name == "metrics") for name in sortable]))
    for key, name, known in used:
        if name not in known:
            listed = in_words([f"`{each}{'<metric>' * each.endswith('.')}`" for each in known])
            raise refusal(f"/query/{key}", "unknown_column", f"{shown(name)} is not among {listed}.")
    return Asked(where, by, amounts, query.get("sort"), query["offset"], query["limit"])


@routes.get("/timeline")
@documented(operationId="getTimeline", errors=(404, 409, 422))
@routes.arguments(TimelineQuery, location="query")
@routes.response(200, TimelineSchema)
def timeline(query: dict[str, Any], job_id: str, solution_id: str) -> Response:
    """Get one product at one site, period by period"""
    _, plan = opened(own_job(job_id), solution_id)
    (request, places), scope = plan.in_scenario, {}
    if isinstance(network := request.problem, Hedged):
        futures = [own for own in network.futures if query.get("scenario", own.name) == own.name]
        if not futures:
            raise not_found("scenario")
        network, places, scope = futures[0].network, futures[0].places, {"scenario": [futures[0].name]}
    if not isinstance(network, Network) or not network.site_count:
        raise ApiError(409, "not_available", "Only a network's plan has sites and products.")
    site = _number(network, "site", query.get("site"), network["demands"]["site"])
    own = [rows["product"][rows["site"] == site] for rows in (network["demands"], network["storage"])]
    product = _number(network, "product", query.get("product"), max(own, key=lambda found: len(found) > 0))
    lists = {"sites": network.ids("site"), "products": network.ids("product") * network.names_products}
    return json_answer(Timeline(plan.tables, network, places, scope).of(site, product) | lists)


def _number(network: Network, of: str, name: str | None, usual: Any) -> int:
    if not name:
        return max(int(usual[0]), 0) if len(usual) else 0
    if (number := network.names[of].numbers.get(canonical(name))) is None:
        raise not_found(of)
    return number if of == "site" or network.names_products else 0


@routes.get("/diff")
@documented(operationId="getDifference", errors=(404, 409, 422), tags=["results"])
@routes.arguments(DifferenceQuery, location="query")
@routes.response(200, DifferenceSchema)
def diff(query: dict[str, Any], job_id: str, solution_id: str) -> Response:
    """Get what this plan changes from another"""
    other, job = own_job(query.get("job", job_id)), own_job(job_id)
    (before, was), (after, now) = opened(other, query["solution"]), opened(job, solution_id)
    sides = {
        "before": {"job": other.id, "solution": before["id"]},
        "after": {"job": job.id, "solution": after["id"]},
    }
    plans = (before["metrics"], was.tables), (after["metrics"], now.tables)
    return json_answer(sides | difference(*plans, query.get("limit")))
