"""How a result shows its working."""

import dataclasses
import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any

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
    if value is None or type(value) in (str, int, bool):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, Message):
        return str(value)
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, list | tuple):
        return [as_json(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): as_json(item) for key, item in value.items()}
    if hasattr(value, "model_dump"):
        return as_json(value.model_dump(mode="json"))
    return {field.name: as_json(getattr(value, field.name)) for field in dataclasses.fields(value)}
