"""The cells at the head of the form. A blank one shows what it follows."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from hazop.calc.notation import parse_class
from lopa.calc.notation import parse_frequency
from lopa.calc.shortfall import own_tolerable
from lopa.cells import need_cell
from lopa.detailed.analysis import reading_of
from lopa.models import Subject
from silapp.calc.messages import Message, Refusal
from silapp.plants.models import Sif
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import Column, NumberColumn, RegisterColumn, ResultColumn, TextColumn, matching, store
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet
from silapp.web.wording import say


def following(text: str, followed: str, style: str = "") -> Cell:
    if text or not followed:
        return Cell(text, (Line(text, style),) if style else None)
    return Cell("", (Line(followed, style), Line(gettext("from the HAZOP"), "note")))


@dataclass(frozen=True, eq=False, kw_only=True)
class FollowingTextColumn(TextColumn):
    followed: Callable[[Row], str]

    def cell(self, row: Row) -> Cell:
        return following(row.record[self.key], self.followed(row))


class _SifColumn(RegisterColumn):
    def cell(self, row: Row) -> Cell:
        return following(super().cell(row).text, row.sheet.study.name_of(Sif, reading_of(row.sheet).subject.sif_id))


class _ClassColumn(Column):
    def cell(self, row: Row) -> Cell:
        k = reading_of(row.sheet).subject.consequence_class
        return following(str(row.record[self.key] or ""), str(k or ""), "figure")

    def current(self, record: Subject) -> str:
        return str(record.consequence_class or "")

    def write(self, record: Subject, text: str, sheet: Sheet) -> None:
        highest = sheet.study.calibration.tables.consequence_classes
        store(record, consequence_class=parse_class(text.lstrip("Kk "), highest) if text else None)


class _TolerableColumn(NumberColumn):
    def cell(self, row: Row) -> Cell:
        used = reading_of(row.sheet).subject.tolerable_per_year
        lines = [Line(f"{say(used)} {gettext('per year')}", "strong") if used else Line(gettext("missing"), "warning")]
        if used and used != row.record[self.key]:
            lines.append(Line(gettext("from the calibration"), "note"))
        return Cell(super().cell(row).text, tuple(lines))

    def write(self, record: Subject, text: str, sheet: Sheet) -> None:
        offers = _tolerables(sheet)
        per_year, name = offers.get(text) or (parse_frequency(text) if text else None, "")
        plants = own_tolerable(sheet.study.calibration.tables, record.consequence_class)
        if per_year and plants and per_year > plants:
            raise Refusal(Message("The calibration tolerates at most {limit} a year for this class.", limit=plants))
        # A source that an earlier pick wrote would be wrong beside a new value.
        is_free = not record.source or record.source in (found for _value, found in offers.values())
        store(record, tolerable_per_year=per_year, source=name if is_free else record.source)

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        return () if typed[:1].isdigit() else matching(_tolerables(sheet), typed)


def _tolerables(sheet: Sheet) -> dict[str, tuple[float, str]]:
    found = [(float(t.per_year), say(t.name)) for t in sheet.study.calibration.tables.tolerable]
    return {f"{name} = {say(per_year)}": (per_year, name) for per_year, name in found}


def _rows(row: Row) -> Cell:
    numbers: dict[str, dict[str, None]] = {}
    for found in reading_of(row.sheet).subject.rows.values():
        numbers.setdefault(found.node.title, {})[found.scenario["number"]] = None
    return Cell("\n".join(f"{title} {', '.join(own)}" for title, own in numbers.items()))


SUBJECT_COLUMNS = (
    _SifColumn("sif", _("Safety instrumented function (SIF)"), 24, register=Sif),
    FollowingTextColumn(
        "consequence", _("Consequence"), 34, followed=lambda row: reading_of(row.sheet).subject.consequence
    ),
    _ClassColumn("consequence_class", _("G: class"), 11, hint="class", is_centred=True),
    _TolerableColumn("tolerable_per_year", _("Tolerable frequency"), 17, hint="tolerable"),
    TextColumn("source", _("Source"), 24),
    ResultColumn("rows", _("HAZOP rows"), 16, show=_rows),
    ResultColumn(
        "sil",
        _("Required SIL"),
        14,
        show=lambda row: need_cell(reading_of(row.sheet).decision.need),
        dialog="row-working",
        is_centred=True,
    ),
)
