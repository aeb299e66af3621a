"""The column that takes a row from elsewhere: another row, another tree, or one of the plant's registers."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.db.models import Q
from django.utils import translation
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from lopa.models import LibraryValue
from lopa.trees.logic import Logic
from lopa.trees.models import FAULT_TREE, LINKS, TYPED_VALUES, FaultTreeRow, Purpose
from lopa.trees.places import one_line
from silapp.calc.messages import Message, Refusal
from silapp.plants.devices import Device
from silapp.plants.models import Barrier, Registered
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import MAX_SUGGESTIONS, Column, register_names, store
from silapp.sheets.data import SheetData
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet

_REGISTERS: dict[str, type[Registered]] = {"barrier": Barrier, "device": Device, "library_value": LibraryValue}
_LABELS = {"tree": _("Fault tree"), "barrier": _("Barrier"), "device": _("Device"), "library_value": _("Library")}

# "#3", "3" or "Power: #3". A suggestion adds the row's words after the number.
_ROW = re.compile(r"(?:(?P<title>.*?): *)??(?:#(?P<number>[0-9.]+)(?: .*)?|(?P<bare>[0-9.]+))")


@dataclass(frozen=True, eq=False, kw_only=True)
class LinkColumn(Column):
    logic: Callable[[SheetData], Logic]

    def cell(self, row: Row) -> Cell:
        record, study = row.record, row.sheet.study
        if record["same_as_id"]:
            target = self.logic(row.sheet).forest.find(record["same_as_id"])
            text = target.qualified(f"#{target.record['number']}", row.sheet)
            words = Truncator(one_line(f"{target.record['name']} {target.record['text']}")).chars(50)
            return Cell(text, (Line(f"{text} {words}".strip()),))
        names = {link: study.name_of(register, record[f"{link}_id"]) for link, register in _REGISTERS.items()}
        names["tree"] = study.sheet(record["tree_id"]).title if record["tree_id"] else ""
        return next((Cell(name, (Line(f"{_LABELS[link]}: {name}"),)) for link, name in names.items() if name), Cell())

    def current(self, record: Any) -> str:
        if record.same_as:
            return _row_text(record.same_as, record.sheet_id)
        entry = record.barrier or record.device or record.library_value
        return str(record.tree.title if record.tree else entry.name if entry else "")

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        if not text:
            store(record, **dict.fromkeys(LINKS))
            return
        found = list(_matches(sheet, one_line(text)))
        if not found:
            message = Message("No row, fault tree, barrier, device or library value is called “{text}”.", text=text)
            raise Refusal(message)
        if len(found) > 1:
            raise Refusal(Message("Several things are called “{text}”. Choose one from the list.", text=text))
        ((link, target),) = found
        if target in (record, sheet):
            raise Refusal(Message("A row cannot be taken from itself."))
        store(record, **dict.fromkeys((*LINKS, *TYPED_VALUES)) | {link: target})

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        typed = typed.strip()
        trees = _trees(sheet).exclude(id=sheet.id).filter(title__icontains=typed).values_list("title", flat=True)
        names = {"tree": list(trees)} | {link: register_names(r, sheet, typed) for link, r in _REGISTERS.items()}
        wanted = Q(name__icontains=typed) | Q(text__icontains=typed) | Q(number=typed.removeprefix("#"))
        rows = _rows(sheet).filter(wanted, same_as=None).select_related("sheet")[:MAX_SUGGESTIONS] if typed else []
        own_first = sorted(rows, key=lambda row: row.sheet_id != sheet.id)
        return [
            *(one_line(f"{_row_text(row, sheet.id)} {row.name} {row.text[:60]}") for row in own_first),
            *(f"{_LABELS[link]}: {name}" for link, found in names.items() for name in found),
        ]


def _row_text(row: FaultTreeRow, home_id: object) -> str:
    return f"#{row.number}" if row.sheet_id == home_id else f"{row.sheet.title}: #{row.number}"


def _trees(sheet: Sheet) -> Any:
    """This sheet and the study's fault trees, but for proposals."""
    proposals = Purpose.objects.filter(sheet__study_id=sheet.study_id).exclude(baseline=None).exclude(sheet=sheet)
    return Sheet.objects.filter(study_id=sheet.study_id, kind=FAULT_TREE).exclude(id__in=proposals.values("sheet"))


def _rows(sheet: Sheet) -> Any:
    return FaultTreeRow.objects.filter(sheet__in=_trees(sheet))


def _matches(sheet: Sheet, text: str) -> Iterator[tuple[str, Any]]:
    start, _colon, rest = text.partition(":")
    if link := _links_by_label().get(start.casefold()):
        yield from ((link, found) for found in _named(sheet, link, rest.strip()))
    else:
        yield from ((link, found) for link in _LABELS for found in _named(sheet, link, text))
    wanted = Q(sheet=sheet, name__iexact=text) | Q(sheet__title__iexact=start, name__iexact=rest.strip() or text)
    if row := _ROW.fullmatch(text):
        where = Q(sheet__title__iexact=row["title"]) if row["title"] else Q(sheet=sheet)
        wanted |= where & Q(number=row["number"] or row["bare"])
    yield from (("same_as", found) for found in _rows(sheet).filter(wanted)[:2])


def _named(sheet: Sheet, link: str, name: str) -> Any:
    if link == "tree":
        return _trees(sheet).filter(title__iexact=name)
    wanted = Q(name__iexact=name) | Q(tag__iexact=name) if link == "barrier" and name else Q(name__iexact=name)
    return _REGISTERS[link].objects.filter(wanted, plant_id=sheet.study.plant_id)


def _links_by_label() -> dict[str, str]:
    links: dict[str, str] = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            links |= {str(label).casefold(): link for link, label in _LABELS.items()}
    return links
