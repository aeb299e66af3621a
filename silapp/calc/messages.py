"""Text that a calculation reports, kept apart from its values so that it can be translated later."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from silapp.calc.formatting import format_number


@dataclass(frozen=True, init=False)
class Message:
    """An English template and its values. The template must be a literal, to be found for translation.

    A value is text, a number, another message, or a list of these.

    >>> str(Message("{name} has a PFD of {pfd}.", name="PSV-1", pfd=0.01))
    'PSV-1 has a PFD of 0.01.'
    """

    template: str
    values: dict[str, Any]

    def __init__(self, template: str, /, **values: Any) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "values", values)

    def __hash__(self) -> int:
        return hash(self.template)

    def __str__(self) -> str:
        return self.render()

    def render(self, translate: Callable[[str], str] = str, decimal_sign: str = ".") -> str:
        if not self.values:
            return translate(self.template).format()

        def show(value: Any) -> str:
            if isinstance(value, Message):
                return value.render(translate, decimal_sign)
            if isinstance(value, float):
                return format_number(value, decimal_sign=decimal_sign)
            if isinstance(value, list | tuple):
                return ("; " if decimal_sign == "," and _has_float(value) else ", ").join(map(show, value))
            return str(value)

        return translate(self.template).format_map({k: show(v) for k, v in self.values.items()})


def _has_float(values: list | tuple) -> bool:
    return any(isinstance(value, float) for value in values)


class Refusal(ValueError):
    """A request that cannot be carried out. The message names the cause and is fit to show to the user."""

    def __init__(self, message: Message | str, field: str = "") -> None:
        super().__init__(message, field)
        self.message = message
        self.field = field

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else str(self.message)
