"""Settings and constants beside their defaults."""

from dataclasses import dataclass
from typing import Any

from qra.calc.labels import MODEL_NAMES
from silapp.calc.messages import Message
from silapp.calc.methods import Input


@dataclass(frozen=True)
class Choice:
    key: str
    label: Message
    value: Message | float
    default: Message | float
    changed: bool


def choices_in(values: Input, labels: dict[str, Message]) -> tuple[Choice, ...]:
    given, defaults = dict(values), dict(type(values)())
    return tuple(
        Choice(key, label, shown(given[key]), shown(defaults[key]), given[key] != defaults[key])
        for key, label in labels.items()
    )


def shown(value: Any) -> Message | float:
    if isinstance(value, bool):
        return Message("Yes") if value else Message("No")
    if isinstance(value, list):
        return Message("{values}", values=value)
    return MODEL_NAMES[value] if isinstance(value, str) else value
