"""The API's OpenAPI description, made from the models' declarations."""

from collections.abc import Iterable
from typing import Any

from components.present import urls
from components.version import VERSION
from engine.inputs import Field
from engine.model.declaration import Model
from engine.models import all_models
from engine.tasks.new_plan.start import Start

Schema = dict[str, Any]
_TEXT = {"type": "string"}
_VALUE = {"type": ["number", "string", "null"]}


def _reference(name: str) -> Schema:
    return {"$ref": f"#/components/schemas/{name}"}


def _object(**properties: Schema) -> Schema:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _list(items: Schema) -> Schema:
    return {"type": "array", "items": items}


def _mapping(values: Schema) -> Schema:
    return {"type": "object", "additionalProperties": values}


def _content(description: str, schema: Schema) -> Schema:
    return {"description": description, "content": {"application/json": {"schema": schema}}}


def _responses(shape: str) -> Schema:
    failures = {
        "400": "An input cannot be used.",
        "404": "There is no such model or analysis.",
        "413": "The request is past a limit.",
        "422": "The inputs are valid, but the analysis has no answer for them.",
        "429": "Too many heavy analyses are running. Try again after Retry-After seconds.",
    }
    errors = {status: _content(text, _reference("Error")) for status, text in failures.items()}
    errors["429"]["headers"] = {"Retry-After": {"schema": {"type": "integer"}}}
    return {"200": _content(f"The {shape.lower()}.", _reference(shape)), **errors}


def _parameters(fields: Iterable[Field[Any]]) -> list[Schema]:
    return [
        {
            "name": field.name,
            "in": "query",
            "description": f"{field.label}. {field.help}",
            "schema": _TEXT if field.bulky else field.schema(),
        }
        for field in fields
    ]


def _scenario_file(model: Model[Any]) -> Schema:
    properties = {name: field.schema() for name, field in model.inputs.fields.items()}
    inputs = {"type": "object", "properties": properties, "additionalProperties": False}
    return {
        "type": "object",
        "properties": {
            "v": {"const": 1},
            "model": {"const": model.name},
            "name": _TEXT,
            "inputs": inputs,
            "baseline": inputs,
        },
        "required": ["model"],
        "additionalProperties": False,
    }


def _model_paths(model: Model[Any]) -> Schema:
    packed = "JSON, compressed with zlib, in URL-safe Base64, as in a page's link."
    query = [
        {"name": "v", "in": "query", "description": "The link's format.", "schema": {"type": "integer", "enum": [1]}},
        *_parameters(field for field in model.inputs.fields.values() if not field.bulky),
        {"name": "tables", "in": "query", "description": f"Tables and lists: {packed}", "schema": _TEXT},
        {"name": "baseline", "in": "query", "description": f"The baseline's inputs: {packed}", "schema": _TEXT},
    ]
    root = f"/api/v1/{model.name}"
    paths = {root: {"get": {"summary": model.question, "parameters": query, "responses": _responses("Result")}}}
    for name, analysis in model.analyses.items():
        parameters = query + _parameters(analysis.options.fields.values())
        paths[f"{root}/{name}"] = {
            "get": {"summary": analysis.title, "parameters": parameters, "responses": _responses("Analysis")}
        }
    return paths


def _start_paths() -> Schema:
    asked = [item | {"required": item["name"] in ("country", "disease")} for item in _parameters(Start.fields.values())]
    plan = _content("The plan.", _object(scenario=_reference("Scenario"), link=_TEXT, warnings=_list(_TEXT)))
    refusals = {status: _responses("Result")[status] for status in ("400", "413")}
    country = _object(name=_TEXT, code=_TEXT, beds_per_1000=_VALUE, beds_source=_VALUE)
    source = _object(status={"enum": ["cited", "derived", "assumed"]}, note=_TEXT)
    disease = _object(key=_TEXT, label=_TEXT, caution=_TEXT, r0={"type": "number"}, sources=_mapping(source))
    countries = _content("Beds are null where no figure is cited.", _object(countries=_list(country)))
    unsuited = _list(_object(key=_TEXT, label=_TEXT, reason=_TEXT))
    diseases = _content("With those that the model does not suit.", _object(diseases=_list(disease), unsuited=unsuited))
    new = {"summary": "A plan with no measures", "parameters": asked, "responses": {"200": plan} | refusals}
    return {
        "/api/v1/new": {"get": new},
        "/api/v1/countries": {"get": {"summary": "The countries of a new plan", "responses": {"200": countries}}},
        "/api/v1/diseases": {"get": {"summary": "The disease presets", "responses": {"200": diseases}}},
    }


def description() -> Schema:
    body = {"required": True, **_content("A scenario file.", _reference("Scenario"))}
    analysis = {"name": "analysis", "in": "path", "required": True, "schema": _TEXT}
    catalogue = _content("Their declarations.", _object(models=_list({"type": "object"})))
    paths = {
        "/healthz": {"get": {"responses": {"200": {"description": "Warm."}, "503": {"description": "Warming up."}}}},
        "/api/v1/models": {"get": {"summary": "The models", "responses": {"200": catalogue}}},
        "/api/v1/openapi.json": {"get": {"responses": {"200": _content("This description.", {"type": "object"})}}},
        "/api/v1/run": {"post": {"summary": "Run a file", "requestBody": body, "responses": _responses("Result")}},
        "/api/v1/run/{analysis}": {
            "post": {
                "summary": "Analyse a file; the options go in the query",
                "parameters": [analysis],
                "requestBody": body,
                "responses": _responses("Analysis"),
            }
        },
    }
    paths |= _start_paths()
    for model in all_models():
        paths |= _model_paths(model)
    shared = {"scenario": _reference("Scenario"), "link": _TEXT, "summary": _mapping(_VALUE), "warnings": _list(_TEXT)}
    result = _object(**shared, series=_mapping(_list(_VALUE)), tables=_mapping(_reference("Table")))
    result["properties"] |= {"fleet": _list(_mapping(_VALUE)), "psc": _mapping(_mapping(_VALUE))}  # the planner's only
    schemas = {
        "Scenario": {"oneOf": [_scenario_file(model) for model in all_models()]},
        "Table": _object(
            title=_TEXT,
            columns=_list(_object(label=_TEXT, unit=_TEXT, kind=_TEXT)),
            rows=_list(_list(_VALUE)),
            totals={"type": ["array", "null"], "items": _VALUE},
        ),
        "Result": result,
        "Analysis": _object(
            **shared,
            analysis=_TEXT,
            options={"type": "object"},
            reading=_TEXT,
            tables=_list(_reference("Table")),
            actions=_list(_object(label=_TEXT, changes={"type": "object"})),
            notes=_list(_TEXT),
        ),
        "Error": _object(error=_object(input=_TEXT, message=_TEXT)),
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "EpiRoute", "version": VERSION},
        "servers": [{"url": urls.prefix() or "/"}],
        "paths": paths,
        "components": {"schemas": schemas},
    }
