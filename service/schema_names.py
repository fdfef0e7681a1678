"""Names the choices and maps that schemas share, so that a generated client has one type for each."""

from typing import Any

Json = dict[str, Any]
# By some of their values. The first that fits is taken.
_CHOICES = {
    "JobOutcome": {"mixed"},
    "RunOutcome": {"infeasible"},
    "JobStatus": {"queued"},
    "Sense": {"min", "max"},
    "Direction": {"raise"},
    "Priority": {"normal"},
    "SolverName": {"cbc"},
    "Ranking": {"centroid"},
    "UnorderedCorners": {"reject", "sort"},
    "AntiIdeal": {"payoff"},
    "StressedPlans": {"recommended", "all"},
    "DistanceUnit": {"km"},
    "SiteStatus": {"candidate"},
    "Throughput": {"inbound"},
    "Basis": {"weight"},
    "Summed": {"open_sites"},
    "SummedFor": {"origin", "destination"},
    "VariableKind": {"binary"},
    "Comparison": {"<="},
    "SheetShape": {"matrix"},
    "PlanFormat": {"csv"},
    "ResultFormat": {"xlsx"},
    "PagedTable": {"exceptions"},
    "ExportedTable": {"breakdown"},
    "PlanPart": {"cost_to_serve"},
}
_MAPS = {"number": "Numbers", "integer": "Counts", "string": "Texts", "array": "Lists", None: "Values"}
_OF_A_TYPE = ("type", "enum", "additionalProperties")


def with_shared_names(document: Json) -> Json:
    named: Json = {}

    def walk(node: Any) -> Any:
        if isinstance(node, list):
            return [walk(item) for item in node]
        if not isinstance(node, dict):
            return node
        node = {key: walk(value) for key, value in node.items()}
        if not (name := _name_of(node)):
            return node
        own = {key: _without_null(node[key]) for key in _OF_A_TYPE if key in node}
        # A request's maps say more of their values than an answer's, and so need names of their own.
        while named.setdefault(name, own) != own:
            name = f"Given{name}"
        reference = {"$ref": f"#/components/schemas/{name}"}
        may_be_null = "null" in node.get("type", ()) or None in node.get("enum", ())
        rest = {key: value for key, value in node.items() if key not in _OF_A_TYPE}
        return ({"anyOf": [reference, {"type": "null"}]} if may_be_null else reference) | rest

    result: Json = walk(document)
    result["components"]["schemas"] |= named
    return result


def _without_null(value: Any) -> Any:
    if not isinstance(value, list):
        return value
    kept = [each for each in value if each not in (None, "null")]
    return kept[0] if len(kept) == 1 else kept


def _name_of(node: Json) -> str | None:
    if isinstance(values := node.get("enum"), list):
        return next((name for name, some in _CHOICES.items() if some <= set(values)), None)
    if "properties" in node or not isinstance(inner := node.get("additionalProperties"), dict):
        return None
    if "$ref" in inner:
        return f"{inner['$ref'].rpartition('/')[2].replace('ByName', 'Table')}ByName"
    kind = inner.get("type")
    return f"{_MAPS.get(kind[0] if isinstance(kind, list) else kind, 'Values')}ByName"
