"""Results as JSON that keeps their messages open to translation."""

import dataclasses
import hashlib
import json
from collections.abc import Mapping
from typing import Any

from silapp.calc.messages import Message
from silapp.calc.working import as_json


def pack(value: Any) -> Any:
    if isinstance(value, Message):
        return {"template": value.template, "values": pack(value.values)}
    if isinstance(value, list | tuple):
        return [pack(item) for item in value]
    if isinstance(value, Mapping):
        return {key: pack(item) for key, item in value.items()}
    return pack(vars(value)) if dataclasses.is_dataclass(value) else as_json(value)


def unpack(value: Any) -> Any:
    """Messages come back as they were, and every other object as a dict.

    >>> str(unpack(pack([Message("{a} and {b}", a=1e-6, b=Message("more"))]))[0])
    '1e-6 and more'
    """
    if isinstance(value, list):
        return [unpack(item) for item in value]
    if not isinstance(value, dict):
        return value
    if value.keys() == {"template", "values"} and isinstance(value["values"], dict):
        return Message(value["template"], **{key: unpack(item) for key, item in value["values"].items()})
    return {key: unpack(item) for key, item in value.items()}


def digest(plain: Any) -> str:
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()
