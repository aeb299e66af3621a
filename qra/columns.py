"""Columns that are made from a model's fields, and that show what a blank cell means."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from django.db import models as db
from django.utils.text import capfirst
from django_stubs_ext import StrOrPromise

from qra import models, units
from qra.calc.tables import key_of
from qra.vocabulary import SUBSTANCES, in_any_language, substance_label
from silapp.calc.messages import Message, Refusal
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import ChoiceColumn, Column, NumberColumn, TextColumn, matching, store
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet


@dataclass(frozen=True, eq=False)
class _WithDefault(Column):
    default: StrOrPromise = ""

    def cell(self, row: Row) -> Cell:
        cell = super().cell(row)
        return cell if cell.text or not self.default else Cell("", (Line(f"({self.default})", "note"),))


@dataclass(frozen=True, eq=False)
class _Number(_WithDefault, NumberColumn):
    pass


@dataclass(frozen=True, eq=False)
class _Choice(_WithDefault, ChoiceColumn):
    pass


@dataclass(frozen=True, eq=False)
class NameColumn(TextColumn):
    """One line, which is saved when it is finished."""

    length: int = 0

    is_multiline = False
    is_prose = False

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        if len(text) > self.length:
            raise Refusal(Message("A name can be at most {limit} characters long.", limit=self.length))
        store(record, **{self.key: " ".join(text.split())})


class _SubstanceColumn(NameColumn):
    """A built-in substance is typed and shown in any language, and stored in English."""

    def cell(self, row: Row) -> Cell:
        name = row.path[self.level][self.key]
        return Cell(name, (Line(substance_label(name)),))

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        super().write(record, in_any_language(SUBSTANCES).get(key_of(text), text), sheet)


def _substances(sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
    added = models.Substance.objects.filter(sheet=sheet).exclude(name="").values_list("name", flat=True)
    return matching(map(substance_label, [*added, *dict(SUBSTANCES)]), typed)


def _points(sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
    return matching(models.ReleasePoint.objects.filter(sheet=sheet).values_list("name", flat=True), typed)


def columns_of(model: type[db.Model], **common: Any) -> Callable[..., Column]:
    """Gives `column(key, width, **options)` for the model's fields."""

    def column(key: str, width: float = 10, **options: Any) -> Column:
        field: Any = model._meta.get_field(key)
        given = {"key": key, "label": capfirst(field.verbose_name), "width": width, **common, **options}
        if isinstance(field, db.FloatField):
            return _Number(**given, check=units.quantity(model, key).check)
        if field.choices:
            return _Choice(**given, choices=field.choices)
        if isinstance(field, db.TextField):
            return TextColumn(**given)
        if key == "substance" or (model, key) == (models.Substance, "name"):
            return _SubstanceColumn(**given, length=field.max_length, source=_substances)
        return NameColumn(**given, length=field.max_length, source=_points if key == "point" else None)

    return column
