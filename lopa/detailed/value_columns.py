"""The cells that hold numbers. A frequency is refused where a probability belongs, and the other way round."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext

from lopa.calc.notation import parse_frequency, parse_probability
from lopa.detailed.analysis import reading_of
from lopa.detailed.causes import CauseLine, offer_label
from lopa.detailed.layers import LayerLine
from lopa.models import Initiator, LibraryValue, Mitigation, Prevention
from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import typeable
from silapp.history.changes import consistent_read
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import Column, TextColumn, store
from silapp.sheets.data import SheetData
from silapp.sheets.draft import DraftStudy
from silapp.sheets.grid import Row
from silapp.sheets.kinds import Frequency
from silapp.studies.models import Sheet
from silapp.web.wording import say

_MOST_OFFERED = 40


def is_picked(text: str, label: str) -> bool:
    """A suggestion is a label, and then " = " and what it stands for."""
    return text.casefold() == label.casefold() or text.casefold().startswith(f"{label.casefold()} = ")


class _ValueColumn(Column):
    """Takes a number, or the name of a library value."""

    def _text(self, value: float | None, library_name: str) -> str:
        return library_name or ("" if value is None else typeable(float(value)))

    def _cell_text(self, row: Row) -> str:
        name = row.sheet.study.name_of(LibraryValue, row.record["library_value_id"])
        return self._text(row.record[self.key], name)

    def current(self, record: Any) -> str:
        return self._text(getattr(record, self.key), record.library_value.name if record.library_value else "")

    def _picked(self, text: str, sheet: Sheet) -> LibraryValue | None:
        entries = LibraryValue.objects.filter(plant_id=sheet.study.plant_id)
        return max((e for e in entries if is_picked(text, e.name)), key=lambda e: len(e.name), default=None)

    def _library(self, sheet: Sheet, typed: str, *kinds: str) -> list[str]:
        entries = LibraryValue.objects.filter(plant_id=sheet.study.plant_id, kind__in=kinds, name__icontains=typed)
        return [f"{entry.name} = {say(entry.value)}" for entry in entries[:_MOST_OFFERED]]


def _lines(line: CauseLine | LayerLine, used: float | None, unit: str, href: str = "") -> tuple[Line, ...]:
    stated = line.stated
    lines = [Line(f"{say(used)} {unit}".strip(), "strong") if used is not None else Line(gettext("missing"), "warning")]
    if used != stated.value:
        lines.append(Line(say(Message("{value} is past the limit of IEC 61511", value=stated.value)), "warning"))
    if stated.origin:
        lines.append(Line(say(stated.origin), "note", href))
    return tuple(lines)


class FrequencyColumn(_ValueColumn):
    """Also takes @ and the title of a sheet that offers a frequency."""

    def cell(self, row: Row) -> Cell:
        cause, study, other = reading_of(row.sheet).causes[row.id], row.sheet.study, row.record["from_sheet_id"]
        text = offer_label(study.sheet(other), row.record["from_row"]) if other else self._cell_text(row)
        href = reverse("sheet", args=[other]) if other and study.is_draft else ""
        return Cell(text, _lines(cause, cause.per_year, gettext("per year"), href))

    def current(self, record: Initiator) -> str:
        if record.from_sheet is None:
            return super().current(record)
        return offer_label(DraftStudy(record.from_sheet.study).sheet(record.from_sheet_id), record.from_row)

    def write(self, record: Initiator, text: str, sheet: Sheet) -> None:
        values: dict[str, Any] = {"per_year": None, "library_value": None, "from_sheet": None, "from_row": ""}
        if entry := self._picked(text, sheet):
            if entry.kind != LibraryValue.Kind.CAUSE:
                raise Refusal(Message("“{name}” is a probability. A cause needs a frequency.", name=entry.name))
            values["library_value"] = entry
        elif text.startswith("@"):
            other, offer = _one_offer(sheet, text)
            values |= {"from_sheet": Sheet.objects.get(id=other.id), "from_row": offer.row}
        elif text:
            values["per_year"] = parse_frequency(text)
        store(record, **values)

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        typed = typed.strip()
        if not typed.startswith("@"):
            return () if typed[:1].isdigit() else self._library(sheet, typed, LibraryValue.Kind.CAUSE)
        with consistent_read():
            offers = [_offer_text(other, offer) for other, offer in _offers(sheet)]
        return [offer for offer in offers if typed[1:].casefold() in offer.casefold()][:_MOST_OFFERED]


def _offers(sheet: Sheet) -> Iterator[tuple[SheetData, Frequency]]:
    study = DraftStudy(sheet.study)
    others = [other for other in study.sheets if other.id != str(sheet.id) and not other.kind.watches_plant]
    study.load(others)
    # Calculated frequencies first: a HAZOP row offers only the top of its class.
    for other in sorted(others, key=lambda other: other.kind.key == "hazop"):
        yield from ((other, offer) for offer in other.analysis.frequencies)


def _offer_text(other: SheetData, offer: Frequency) -> str:
    description = " ".join(offer.description.split())
    return f"{offer_label(other, offer.row)} = {say(offer.per_year) or '?'} ({description})"


def _one_offer(sheet: Sheet, text: str) -> tuple[SheetData, Frequency]:
    found = [(other, offer) for other, offer in _offers(sheet) if is_picked(text, offer_label(other, offer.row))]
    found = [pair for pair in found if _offer_text(*pair) == text] or found
    if len(found) != 1:
        raise Refusal(Message("No single sheet of this study has that title. Type @ and choose from the list."))
    return found[0]


class ProbabilityColumn(_ValueColumn):
    def cell(self, row: Row) -> Cell:
        layer = reading_of(row.sheet).layers.get(row.id)
        return Cell(self._cell_text(row), _lines(layer, layer.probability, "")) if layer else Cell()

    def write(self, record: Prevention | Mitigation, text: str, sheet: Sheet) -> None:
        entry = self._picked(text, sheet)
        if entry and entry.kind == LibraryValue.Kind.CAUSE:
            raise Refusal(Message("“{name}” is a frequency. It belongs among the causes.", name=entry.name))
        typed = parse_probability(text) if text and not entry else None
        value, barrier = entry.value if entry else typed, record.barrier
        if value and barrier and barrier.pfd and value < barrier.pfd:
            raise Refusal(
                Message(
                    "The barrier register gives {name} a PFD of {pfd}. A sheet may take less credit, but not more.",
                    name=barrier.name,
                    pfd=barrier.pfd,
                )
            )
        # The register's own value is followed, not copied.
        is_registers = barrier is not None and typed == barrier.pfd
        store(record, probability=None if is_registers else typed, library_value=entry)

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        kinds = LibraryValue.Kind.BARRIER, LibraryValue.Kind.FACTOR
        return () if typed[:1].isdigit() else self._library(sheet, typed.strip(), *kinds)


class SourceColumn(TextColumn):
    """Also shows the source that comes with a linked value."""

    def cell(self, row: Row) -> Cell:
        reading, own = reading_of(row.sheet), row.record[self.key]
        line = reading.causes.get(row.id) or reading.layers.get(row.id)
        if not line or not line.stated.source:
            return Cell(own)
        return Cell(own, (Line(line.stated.source, "note"), *([Line(own)] if own else [])))
