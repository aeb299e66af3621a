"""How a result shows its working."""

import dataclasses
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any

from pydantic_core import from_json

from silapp.calc.messages import Message


@dataclass(frozen=True)
class Step:
    """One line of a calculation: what is found, the formula with its numbers filled in, and the answer."""

    label: Message
    formula: Message | str
    value: Message | str | int | float | None
    unit: Message | str = ""


@dataclass(frozen=True, kw_only=True)
class Result:
    """Base of every calculation's result. A subclass adds its inputs and its answers."""

    steps: tuple[Step, ...] = ()
    warnings: tuple[Message, ...] = ()


def as_json(value: Any) -> Any:
    """Plain JSON values for a result, with its messages in English. Infinity becomes null."""
    return _CONVERTERS[type(value)](value)


class _Converters(dict[type, Callable[[Any], Any]]):
    """Chosen once for each type, since a long list of results holds millions of values."""

    def __missing__(self, kind: type) -> Callable[[Any], Any]:
        self[kind] = _converter(kind)
        return self[kind]


def _converter(kind: Any) -> Callable[[Any], Any]:
    if issubclass(kind, float):
        return lambda value: float(value) if math.isfinite(value) else None
    if issubclass(kind, Message):
        return lambda value: value.render()
    if issubclass(kind, Enum):
        return lambda value: value.value
    if issubclass(kind, list | tuple):
        return lambda value: [as_json(item) for item in value]
    if issubclass(kind, Mapping):
        return lambda value: {str(key): as_json(item) for key, item in value.items()}
    if hasattr(kind, "model_dump_json"):
        return lambda value: from_json(value.model_dump_json())
    names = [field.name for field in dataclasses.fields(kind)]
    return lambda value: {name: _CONVERTERS[type(part := getattr(value, name))](part) for name in names}


_CONVERTERS = _Converters(dict.fromkeys((type(None), str, int, bool), lambda value: value))
