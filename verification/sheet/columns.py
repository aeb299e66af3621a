"""Kinds of column that the grids of a verification share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.utils.translation import gettext_lazy as _

from silapp.calc.numbers import typeable
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import ChoiceColumn, Column, NumberColumn, store
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet
from silapp.web.wording import say
from verification.calc import limits
from verification.calc.units import in_largest_unit, parse_hours, time_in_words

_ANSWERS = {True: "yes", False: "no", None: ""}


def within(allowed: limits.Range) -> Callable[[float], None]:
    return partial(allowed.check, field="")


@dataclass(frozen=True, eq=False)
class _WithFallback(Column):
    fallback: Callable[[Row, str], str] | None = None
    """What applies while the cell is blank, given the row and the column's key."""

    def or_fallback(self, cell: Cell, row: Row) -> Cell:
        shown = self.fallback(row, self.key) if self.fallback and not cell.text else ""
        return Cell("", (Line(shown, "inherited"),)) if shown else cell


@dataclass(frozen=True, eq=False)
class FigureColumn(_WithFallback, NumberColumn):
    def cell(self, row: Row) -> Cell:
        return self.or_fallback(super().cell(row), row)


@dataclass(frozen=True, eq=False)
class IntervalColumn(_WithFallback):
    """A length of time, typed with its unit and stored in hours."""

    def cell(self, row: Row) -> Cell:
        hours = row.path[self.level][self.key]
        if hours is None:
            return self.or_fallback(Cell(), row)
        return Cell(_interval_text(hours), (Line(say(time_in_words(float(hours)))),))

    def current(self, record: Any) -> str:
        hours = getattr(record, self.key)
        return "" if hours is None else _interval_text(hours)

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        hours = parse_hours(text) if text else None
        limits.INTERVAL_HOURS.check(hours, "")
        store(record, **{self.key: hours})


def _interval_text(hours: float) -> str:
    count, symbol = in_largest_unit(float(hours))
    return f"{typeable(count)} {symbol}"


@dataclass(frozen=True, eq=False)
class YesNoColumn(ChoiceColumn):
    choices: Any = (("yes", _("Yes")), ("no", _("No")))

    def cell(self, row: Row) -> Cell:
        answer = _ANSWERS[row.path[self.level][self.key]]
        return Cell(answer, (Line(str(dict(self.choices).get(answer, ""))),))

    def current(self, record: Any) -> str:
        return _ANSWERS[getattr(record, self.key)]

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        store(record, **{self.key: self.parse(text) == "yes" if text else None})


def upkeep_columns(fallback: Callable[[Row, str], str] | None = None) -> Iterable[Column]:
    """The tests and repairs of all devices, or of one."""
    test: dict[str, Any] = {"group": _("Proof test"), "hint": "test", "fallback": fallback}
    repair: dict[str, Any] = {"group": _("Repair, h"), "hint": "repair", "fallback": fallback}
    return (
        IntervalColumn("test_interval_hours", _("Interval"), 10, **test),
        FigureColumn("test_coverage", _("Coverage"), 9.5, check=within(limits.FRACTION), **test),
        FigureColumn("mrt_hours", "MRT", 6, check=within(limits.DURATION_HOURS), **repair),
        FigureColumn("mttr_hours", "MTTR", 6.5, check=within(limits.DURATION_HOURS), **repair),
    )
