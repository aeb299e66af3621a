"""The kinds of column. Each turns a record into a cell, and typed text back into the record."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from django.conf import settings
from django.db.models import Q
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from silapp.calc.calibration import Calibration
from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import parse_number, typeable
from silapp.plants.models import Registered
from silapp.sheets import numbering
from silapp.sheets.cells import Cell, Line
from silapp.sheets.grid import Row
from silapp.sheets.models import Branch
from silapp.studies.models import Sheet
from silapp.web.wording import decimal_sign

MAX_SUGGESTIONS = 12


@dataclass(frozen=True, eq=False)
class Column:
    key: str
    """For a column that shows one field, the field's name."""
    label: StrOrPromise
    width: float
    """Its share of the table, roughly in characters."""
    level: int = -1
    group: StrOrPromise = ""
    hint: str = ""
    dialog: str = ""
    """A route taking sheet and row, whose HTML opens from the cell."""
    is_centred: bool = False
    also: tuple[str, ...] = ()
    """Other fields of the record that the cell shows."""

    is_editable: ClassVar[bool] = True
    is_multiline: ClassVar[bool] = False
    is_prose: ClassVar[bool] = False
    """Any text is valid, so it is saved while being typed, and it may cite other rows."""

    @property
    def suggests(self) -> bool:
        return type(self).suggest is not Column.suggest

    def heading(self, calibration: Calibration) -> str:
        return str(self.label)

    def cell(self, row: Row) -> Cell:
        raise NotImplementedError

    def current(self, record: Any) -> str:
        """The same text as `cell` gives, from a model instance."""
        raise NotImplementedError

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        """Save typed text, or raise a `Refusal` that says how to put it right."""
        raise NotImplementedError

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        """Completions of the line being typed. `beside` is the text of the cell to the left."""
        return ()


def store(record: Branch, **values: Any) -> None:
    for name, value in values.items():
        setattr(record, name, value)
    record.save(update_fields=list(values))


def matching(options: Iterable[str], typed: str) -> list[str]:
    wanted = typed.strip().casefold()
    found = [option for option in dict.fromkeys(options) if wanted in option.casefold()]
    return sorted(found, key=lambda option: not option.casefold().startswith(wanted))[:MAX_SUGGESTIONS]


def register_names(model: type[Registered], sheet: Sheet, typed: str) -> list[str]:
    wanted = Q(name__icontains=typed.strip())
    if hasattr(model, "tag"):
        wanted |= Q(tag__icontains=typed.strip())
    entries = model.objects.filter(wanted, plant_id=sheet.study.plant_id)
    return list(entries.values_list("name", flat=True)[:MAX_SUGGESTIONS])


@dataclass(frozen=True, eq=False)
class TextColumn(Column):
    source: Callable[[Sheet, str, str], Iterable[str]] | None = None
    """Where completions come from."""

    is_multiline = True
    is_prose = True

    @property
    def suggests(self) -> bool:
        return self.source is not None

    def cell(self, row: Row) -> Cell:
        return Cell(row.path[self.level][self.key])

    def current(self, record: Any) -> str:
        return str(getattr(record, self.key))

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        store(record, **{self.key: text})

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        return self.source(sheet, typed, beside) if self.source else ()


@dataclass(frozen=True, eq=False)
class NumberColumn(Column):
    check: Callable[[float], object] | None = None
    """Raises a `Refusal` for a value that the column cannot take."""

    def cell(self, row: Row) -> Cell:
        text = _number_text(row.path[self.level][self.key])
        return Cell(text, (Line(text.replace(".", decimal_sign())),))

    def current(self, record: Any) -> str:
        return _number_text(getattr(record, self.key))

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        value = parse_number(text) if text else None
        if value is not None and self.check:
            self.check(value)
        store(record, **{self.key: value})


def _number_text(value: float | None) -> str:
    return "" if value is None else typeable(float(value))


@dataclass(frozen=True, eq=False)
class ChoiceColumn(Column):
    """Takes a label in any language, the start of one, or the stored value. Blank is stored as ""."""

    choices: Sequence[tuple[str, StrOrPromise]] = ()

    def cell(self, row: Row) -> Cell:
        value = row.path[self.level][self.key]
        return Cell(value, (Line(str(dict(self.choices).get(value, value))),))

    def current(self, record: Any) -> str:
        return str(getattr(record, self.key))

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        store(record, **{self.key: self.parse(text) if text else ""})

    def parse(self, text: str) -> str:
        names = {value.casefold(): value for value, _label in self.choices}
        for language, _name in settings.LANGUAGES:
            with translation.override(language):
                names |= {str(label).casefold(): value for value, label in self.choices}
        typed = text.casefold()
        found = {names[typed]} if typed in names else {v for name, v in names.items() if name.startswith(typed)}
        if len(found) != 1:
            raise Refusal(Message("Choose one of: {choices}.", choices=[str(c[1]) for c in self.choices]))
        return found.pop()

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        labels = [str(label) for _value, label in self.choices]
        return labels if typed in dict(self.choices) else matching(labels, typed)


@dataclass(frozen=True, eq=False, kw_only=True)
class RegisterColumn(Column):
    """Links to a register entry by name. A new name makes a new entry."""

    register: type[Registered]

    def cell(self, row: Row) -> Cell:
        return Cell(row.sheet.study.name_of(self.register, row.path[self.level][f"{self.key}_id"]))

    def current(self, record: Any) -> str:
        entry = getattr(record, self.key)
        return entry.name if entry else ""

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        store(record, **{self.key: self.register.named(sheet.study.plant, text) if text else None})

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        return register_names(self.register, sheet, typed)


@dataclass(frozen=True, eq=False, kw_only=True)
class ResultColumn(Column):
    show: Callable[[Row], Cell]

    is_editable = False

    def cell(self, row: Row) -> Cell:
        return self.show(row)


class _RowNumberColumn(Column):
    def cell(self, row: Row) -> Cell:
        return Cell(row.record["number"])

    def current(self, record: Any) -> str:
        return str(record.number)

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        numbering.set_number(sheet, record, text)


ROW_NUMBER = _RowNumberColumn("number", _("No."), 5.5)
