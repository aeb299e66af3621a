"""The range of each input, for refusing a number where it is typed and in the reader's language."""

import math
from functools import cache
from typing import Any

from silapp.calc.messages import Message, Refusal
from silapp.calc.methods import Input


def check_range(kind: type[Input], key: str, value: float, scale: float = 1.0, offset: float = 0.0) -> None:
    """The input itself is `value * scale + offset`. The refusal speaks in the units of `value`."""
    schema, given = _schemas(kind)[key], value * scale + offset
    if schema.get("type") == "integer" and not float(value).is_integer():
        raise Refusal(Message("Give a whole number."), key)
    for name, holds in (
        ("minimum", given >= schema.get("minimum", -math.inf)),
        ("maximum", given <= schema.get("maximum", math.inf)),
        ("exclusiveMinimum", given > schema.get("exclusiveMinimum", -math.inf)),
        ("exclusiveMaximum", given < schema.get("exclusiveMaximum", math.inf)),
    ):
        if not holds:
            raise Refusal(_advice(name, (schema.get(name, math.nan) - offset) / scale), key)


def _advice(name: str, limit: float) -> Message:
    return {
        "minimum": Message("Give a number that is at least {limit}.", limit=limit),
        "maximum": Message("Give a number that is at most {limit}.", limit=limit),
        "exclusiveMinimum": Message("Give a number above {limit}.", limit=limit),
        "exclusiveMaximum": Message("Give a number below {limit}.", limit=limit),
    }[name]


@cache
def _schemas(kind: type[Input]) -> dict[str, dict[str, Any]]:
    """Of an optional value or a list, that of the number in it."""
    properties = kind.model_json_schema()["properties"]
    return {key: found.get("items") or found.get("anyOf", [found])[0] for key, found in properties.items()}
