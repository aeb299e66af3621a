"""Names in the order that people expect: whatever their case, and with PSV-2 before PSV-10."""

import re

from django.db.models import Func, TextField, Value
from django.db.models.functions import Lower

_DIGITS = 9


def natural(text: str) -> str:
    return re.sub("[0-9]+", lambda number: number[0].lstrip("0").zfill(_DIGITS), text.casefold())


def natural_in_sql(column: str) -> Func:
    padded = _replaced(Lower(column), "[0-9]+", "0" * _DIGITS + r"\&")
    return _replaced(padded, f"0*([0-9]{{{_DIGITS},}})", r"\1")


def _replaced(text: Func, pattern: str, replacement: str) -> Func:
    return Func(
        text, Value(pattern), Value(replacement), Value("g"), function="regexp_replace", output_field=TextField()
    )
