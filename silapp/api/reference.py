"""The OpenAPI description as plain values for the docs page, which can run no inline script."""

from collections import defaultdict
from typing import Any


def operations_by_tag(description: dict[str, Any]) -> dict[str, list[dict[str, Any]]]:
    tagged = defaultdict(list)
    for path, operations in description["paths"].items():
        for method, operation in operations.items():
            answer = next(found for status, found in operation["responses"].items() if str(status).startswith("2"))
            parameters = [p for p in operation["parameters"] if p["in"] == "query"]
            tagged[operation["tags"][0]].append(
                {
                    "method": method.upper(),
                    "path": path,
                    "description": operation["description"],
                    "parameters": [_key(p["name"], p["schema"], p["required"]) for p in parameters],
                    "sends": _body(operation.get("requestBody", {}), description),
                    "answers": _body(answer, description),
                }
            )
    return dict(tagged)


def objects(description: dict[str, Any]) -> dict[str, list[dict[str, Any]]]:
    """Pages of objects and the bodies of requests are shown where they are used."""
    schemas = sorted(description["components"]["schemas"].items())
    return {
        name: _keys(schema)
        for name, schema in schemas
        if "limit" not in schema.get("properties", {}) and not _is_page(schema)
    }


def _is_page(schema: dict[str, Any]) -> bool:
    return set(schema.get("properties", ())) == {"items", "count"}


def _body(body: dict[str, Any], description: dict[str, Any]) -> dict[str, Any]:
    schema = body.get("content", {}).get("application/json", {}).get("schema")
    if not schema:
        return {}
    whole = description["components"]["schemas"].get(_link(schema), {})
    inner = whole["properties"]["items"]["items"] if _is_page(whole) else schema
    return {"type": _type(inner), "link": _link(inner), "is_page": _is_page(whole)}


def _keys(schema: dict[str, Any]) -> list[dict[str, Any]]:
    return [_key(name, part, name in schema.get("required", ())) for name, part in schema["properties"].items()]


def _key(name: str, schema: dict[str, Any], is_required: bool) -> dict[str, Any]:
    about = {"description": schema.get("description", ""), "is_required": is_required}
    return {"name": name, "type": _type(schema), "link": _link(schema), **about}


def _link(schema: dict[str, Any]) -> str:
    inner = [*schema.get("anyOf", ()), *filter(None, [schema.get("items")])]
    return str(schema.get("$ref", "")).rpartition("/")[2] or next(filter(None, map(_link, inner)), "")


def _type(schema: dict[str, Any]) -> str:
    if "anyOf" in schema:
        return " | ".join(map(_type, schema["anyOf"]))
    if "enum" in schema:
        return " | ".join(f'"{value}"' for value in schema["enum"])
    if schema.get("type") == "array":
        return f"{_type(schema['items'])}[]"
    named = _link(schema) or schema.get("format") or schema.get("type", "any")
    return " | ".join(named) if isinstance(named, list) else str(named)
