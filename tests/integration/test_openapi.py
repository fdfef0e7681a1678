import jsonschema
import pytest
import yaml
from openapi_spec_validator import validate

from service.openapi import as_yaml
from tests.support import generate
from tests.support.solving import ROOT, example

DOCUMENT = yaml.safe_load((ROOT / "openapi.yaml").read_text())


def closed(schema):
    """So that a field which is sent and not described fails too."""
    if isinstance(schema, dict):
        extra = {"additionalProperties": False} if "properties" in schema else {}
        return extra | {key: closed(value) for key, value in schema.items()}
    return [closed(item) for item in schema] if isinstance(schema, list) else schema


def conforms(instance, schema):
    jsonschema.Draft202012Validator(schema | {"components": closed(DOCUMENT["components"])}).validate(
        instance
    )


def described(reply, route):
    response = DOCUMENT["paths"][route][reply.request.method.lower()]["responses"][str(reply.status_code)]
    if "$ref" in response:
        response = DOCUMENT["components"]["responses"][response["$ref"].rpartition("/")[2]]
    conforms(reply.json(), response["content"][reply.headers["Content-Type"]]["schema"])


def test_the_file_is_valid_and_current(service):
    validate(DOCUMENT)
    assert (ROOT / "openapi.yaml").read_text() == as_yaml(), "Run `make generated`."
    assert service.get("/openapi.json") == DOCUMENT


@pytest.mark.parametrize(
    "request_",
    [
        *map(
            example,
            ("steel-front", "flexible-supply-two-phase", "flexible-supply-grid", "bottling-as-printed"),
        ),
        *map(generate.network, (1, 5, 7, 11)),
        generate.knapsack(1, 2),
        *map(example, ("caution", "any-plant-lost")),
    ],
    ids=range(11),
)
def test_requests_and_answers_are_as_described(service, request_):
    conforms(request_, {"$ref": "#/components/schemas/Request"})
    described(service.http.post("/v1/validate", json=request_), "/v1/validate")
    described(posted := service.http.post("/v1/jobs", json=request_), "/v1/jobs")
    job = posted.headers["Location"]
    described(service.http.get(f"{job}/result?partial=true"), "/v1/jobs/{job_id}/result")
    service.ended(job)
    described(service.http.get(f"{job}/solutions/recommended"), "/v1/jobs/{job_id}/solutions/{solution_id}")
    for path in ("", "/result", "/request"):
        described(service.http.get(job + path), "/v1/jobs/{job_id}" + path)
    described(service.http.get("/v1/jobs"), "/v1/jobs")


def test_errors_are_as_described(service):
    described(service.http.post("/v1/jobs", json={}), "/v1/jobs")
    described(service.http.get("/v1/jobs?limit=x"), "/v1/jobs")
    described(service.http.get("/v1/jobs/none"), "/v1/jobs/{job_id}")
