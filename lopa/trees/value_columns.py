"""The columns that give a row of either kind of tree its value."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lopa.calc.trees.checks import MAX_FREQUENCY_PER_YEAR
from lopa.trees.links import LinkColumn
from lopa.trees.logic import Logic, is_linked
from lopa.trees.models import LINKS, TYPED_VALUES
from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import parse_number, typeable
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import Column, store
from silapp.sheets.data import Record, SheetData
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet
from silapp.web.wording import decimal_sign, say

_CLASS = re.compile(r"S ?([0-9]{1,2})", re.IGNORECASE)
_YES, _NO = ("yes", "y", "ja", "j", "x"), ("", "no", "n", "nej")


def value_columns(logic: Callable[[SheetData], Logic]) -> list[Column]:
    return [
        _ProbabilityColumn("probability", _("Probability"), 13, logic=logic),
        _FrequencyColumn("per_year", _("Per year"), 10, also=("frequency_class",), logic=logic),
        LinkColumn("link", _("Taken from"), 24, also=LINKS, logic=logic),
        _TestColumn("is_tested", _("Tested, months"), 10.5, also=("test_interval_months",)),
    ]


def check_probability(value: float) -> None:
    if not 0 <= value <= 1:
        raise Refusal(Message("Give a number from 0 to 1."))


def _typed(value: float | None) -> str:
    return "" if value is None else typeable(float(value))


@dataclass(frozen=True, eq=False, kw_only=True)
class _ValueColumn(Column):
    """Shows the typed value, or else the one that the row's link gives."""

    logic: Callable[[SheetData], Logic]

    linked_attribute = ""

    def text(self, record: Record) -> str:
        raise NotImplementedError

    def parse(self, text: str, sheet: Sheet) -> dict[str, Any]:
        raise NotImplementedError

    def cell(self, row: Row) -> Cell:
        if not is_linked(row.record):
            text = self.text(row.record)
            return Cell(text, (Line(text.replace(".", decimal_sign())),))
        logic = self.logic(row.sheet)
        event = logic.events.get(logic.names.get(row.id, ""))
        return Cell("", (Line(say(getattr(event, self.linked_attribute, None)), "linked"),))

    def current(self, record: Any) -> str:
        return self.text(vars(record))

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        if text and is_linked(vars(record)):
            raise Refusal(Message("This row takes its value from elsewhere. Empty “Taken from” first."))
        store(record, **dict.fromkeys(TYPED_VALUES) | (self.parse(text, sheet) if text else {}))


class _ProbabilityColumn(_ValueColumn):
    linked_attribute = "probability"

    def text(self, record: Record) -> str:
        return _typed(record["probability"])

    def parse(self, text: str, sheet: Sheet) -> dict[str, Any]:
        check_probability(value := parse_number(text))
        return {"probability": value}


class _FrequencyColumn(_ValueColumn):
    """Takes a number, or a likelihood class such as S3."""

    linked_attribute = "frequency_per_year"

    def text(self, record: Record) -> str:
        return f"S{record['frequency_class']}" if record["frequency_class"] else _typed(record["per_year"])

    def parse(self, text: str, sheet: Sheet) -> dict[str, Any]:
        if found := _CLASS.fullmatch(text):
            last = len(sheet.study.calibration.tables.likelihoods)
            if not 1 <= int(found[1]) <= last:
                raise Refusal(Message("The likelihood classes are S1 to S{last}.", last=last))
            return {"frequency_class": int(found[1])}
        value = parse_number(text)
        if not 0 <= value <= MAX_FREQUENCY_PER_YEAR:
            raise Refusal(Message("Give a frequency from 0 to {limit} a year.", limit=MAX_FREQUENCY_PER_YEAR))
        return {"per_year": value}


class _TestColumn(Column):
    """Takes the months between tests, or just "yes"."""

    def cell(self, row: Row) -> Cell:
        text = self._text(row.record)
        return Cell(text, (Line(gettext("Yes") if text == "yes" else text.replace(".", decimal_sign())),))

    def current(self, record: Any) -> str:
        return self._text(vars(record))

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        months = None if text.casefold() in _YES + _NO else parse_number(text)
        if months is not None and not months > 0:
            raise Refusal(Message("The test interval must be above 0."))
        store(record, is_tested=text.casefold() not in _NO, test_interval_months=months)

    def _text(self, record: Record) -> str:
        return _typed(record["test_interval_months"]) or ("yes" if record["is_tested"] else "")
