"""Formulas with their numbers filled in."""

from collections.abc import Callable, Iterable

from silapp.calc.formatting import format_number
from silapp.calc.messages import Message


class Formula(Message):
    """Numbers and signs only, so there is nothing to translate but the decimal sign."""

    def render(self, translate: Callable[[str], str] = str, decimal_sign: str = ".") -> str:
        return self.template.replace(".", decimal_sign)


def times(factors: Iterable[float | None]) -> str:
    """A blank is shown as such.

    >>> times([6.0, 0.1, None]), times([])
    ('6 × 0.1 × ?', '1')
    """
    return " × ".join(["?" if factor is None else format_number(factor) for factor in factors]) or "1"
