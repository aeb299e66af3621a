"""Messages and numbers in the reader's language."""

from django.utils.translation import get_language, gettext

from silapp.calc import calibration
from silapp.calc.formatting import format_number
from silapp.calc.messages import Message, Refusal


def decimal_sign() -> str:
    return "," if get_language() == "sv" else "."


def say(value: object) -> str:
    """Any part of a result as text. None is a blank."""
    if isinstance(value, Refusal):
        return say(value.message)
    if isinstance(value, Message):
        return value.render(gettext, decimal_sign())
    if isinstance(value, float):
        return format_number(value, decimal_sign=decimal_sign())
    if isinstance(value, dict):
        return calibration.in_language(value, get_language())
    return "" if value is None else str(value)
