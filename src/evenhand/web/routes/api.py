"""The JSON API. Bodies are parsed by our own reader, which keeps decimals exact."""

from http import HTTPStatus
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Request, Response

from evenhand.audit import PROPERTIES, USUAL
from evenhand.instance.declared_terms import DECLARED
from evenhand.methods import METHODS
from evenhand.web import jobs
from evenhand.web.limits import LONGEST_TIME_LIMIT
from evenhand.web.refusal import Refusal
from evenhand.web.services import Site

router = APIRouter(prefix="/api")

Schema = dict[str, Any]


def _list_of(schema: Schema) -> Schema:
    return {"type": "array", "items": schema}


def _by_name(schema: Schema) -> Schema:
    return {"type": "object", "additionalProperties": schema}


def _by_name_or_position(schema: Schema) -> Schema:
    return {"anyOf": [_by_name(schema), _list_of(schema)]}


def _or_null(schema: Schema) -> Schema:
    return {"anyOf": [schema, {"type": "null"}]}


def _object(required: Schema, optional: Schema | None = None) -> Schema:
    return {"type": "object", "required": [*required], "properties": required | (optional or {})}


def _json(schema: Schema) -> Schema:
    return {"content": {"application/json": {"schema": schema}}}


def _operation(required: Schema, optional: Schema, example: Schema, answer: Schema) -> Schema:
    request = _object(required, optional) | {"additionalProperties": False, "examples": [example]}
    error = {"description": "Why not", **_json(_object({"error": {"type": "string"}}))}
    return {
        "openapi_extra": {"requestBody": {"required": True, **_json(request)}},
        "responses": {200: _json(_object(answer, _UNDER_TERMS)), "4XX": error, "5XX": error},
    }


_NAME = {"type": ["string", "integer"]}
_EXACT = {"type": "string", "description": "An exact number, such as 700.5 or 39/40"}
_NUMBER = {"anyOf": [{"type": "number", "minimum": 0}, _EXACT]}
_VALUATIONS = {"valuations": _by_name_or_position(_by_name_or_position(_NUMBER))}
_TIME_LIMIT = {
    "time_limit": {
        "type": ["number", "null"],
        "minimum": 0,
        "maximum": LONGEST_TIME_LIMIT,
        "description": "Seconds. Without it, a fixed amount of work, so that a run repeats.",
    }
}
_SIGNED = {"anyOf": [{"type": "number"}, _EXACT]}
_EACH_TERM = {
    name: {**term.form.schema, "description": term.flags[0].help} for name, term in DECLARED.items()
}
_TERMS = {"terms": _object({}, _EACH_TERM) | {"additionalProperties": False}}
_SHARE = _or_null(_object({"lower": _EXACT, "upper": _EXACT}))
_VERDICT = {"type": ["boolean", "null"]}
_AUDIT = {
    "format": {"const": 1},
    "agents": _list_of(
        _object(
            {"name": _NAME, "items": _list_of(_NAME), "value": _EXACT, "share": _SHARE},
            {"claim": _EXACT, "bequests": _list_of(_NAME), "money": _EXACT}
            | {"kept": _list_of(_NAME), "account": _EXACT},
        )
    ),
    "unallocated": _list_of(_NAME),
    "unwanted": _list_of(_NAME),
    "holds": _object(dict.fromkeys(USUAL, _VERDICT), dict.fromkeys(PROPERTIES, _VERDICT)),
    "mms_ratio": _or_null(_EXACT),
    "factors": _by_name(_EXACT),
    "witnesses": _by_name({"type": "object"}),
}
_UNDER_TERMS = _TERMS | {
    "sold": _list_of(_NAME),
    "largest_envy": _or_null(_EXACT),
    "buy_backs": _list_of(_object({"item": _NAME, "person": _NAME})),
    "undefined": _list_of({"type": "string"}),
}
_METHOD = {"type": "string", "enum": [*METHODS], "default": "best"}
_EXAMPLE = {"valuations": {"Ann": {"piano": 6, "rug": 4}, "Bob": {"piano": 3, "rug": 7}}}


async def _json_body(request: Request) -> bytes:
    kind = request.headers.get("content-type", "").partition(";")[0].strip().lower()
    if kind != "application/json":
        raise Refusal(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "send Content-Type: application/json")
    return await request.body()


Body = Annotated[bytes, Depends(_json_body)]


@router.post(
    "/divide",
    operation_id="divide",
    **_operation(
        _VALUATIONS,
        {"method": _METHOD, "epsilon": _NUMBER, "delta": _NUMBER, "seed": {"type": "integer"}}
        | _TERMS
        | _TIME_LIMIT,
        _EXAMPLE,
        _AUDIT
        | {"method": _METHOD, "optimal": {"type": "boolean"}, "cut_short": {"type": "boolean"}}
        | {"ladder": {"type": "object"}, "seed": {"type": "integer"}, "digest": {"type": "string"}},
    ),
)
def divide(request: Request, site: Site, body: Body) -> Response:
    """Divide the items. The answer is what `evenhand divide --format json` prints."""
    return Response(site.work_for(request, jobs.answer_divide, body), media_type="application/json")


@router.post(
    "/check",
    operation_id="check",
    **_operation(
        _VALUATIONS | {"bundles": _by_name_or_position(_list_of(_NAME))},
        _TERMS | {"money": _by_name(_SIGNED), "sold": _list_of(_NAME)} | _TIME_LIMIT,
        _EXAMPLE | {"bundles": {"Ann": ["piano"], "Bob": ["rug"]}},
        _AUDIT,
    ),
)
def check(request: Request, site: Site, body: Body) -> Response:
    """Audit a division. The answer is what `evenhand check --format json` prints."""
    return Response(site.work_for(request, jobs.answer_check, body), media_type="application/json")
