"""The cells of a barrier or a factor, before the demand or after it."""

import re
from collections.abc import Iterable

from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from lopa.claims import BARRIER_ROLES
from lopa.detailed.analysis import reading_of
from lopa.detailed.findings import objections
from lopa.detailed.value_columns import ProbabilityColumn, SourceColumn
from lopa.models import Coverage, Initiator, Mitigation, Prevention
from silapp.calc.messages import Message, Refusal
from silapp.plants.models import Barrier
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import ChoiceColumn, Column, ResultColumn, TextColumn, register_names, store
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet
from silapp.web.wording import say

_ALL = "all"


def _name(record: Prevention | Mitigation) -> str:
    return record.barrier.name if record.barrier else record.text


def _store_name(record: Prevention | Mitigation, name: str, sheet: Sheet) -> None:
    """A barrier is an entry in the register, where the independence rules can see it. A factor is only words."""
    if name and record.role in BARRIER_ROLES:
        store(record, barrier=Barrier.named(sheet.study.plant, name), text="")
    else:
        store(record, barrier=None, text=name)


class _RoleColumn(ChoiceColumn):
    def write(self, record: Prevention | Mitigation, text: str, sheet: Sheet) -> None:
        super().write(record, text, sheet)
        _store_name(record, _name(record), sheet)


class _NameColumn(Column):
    def cell(self, row: Row) -> Cell:
        return Cell(row.sheet.study.name_of(Barrier, row.record["barrier_id"]) or row.record["text"])

    def current(self, record: Prevention | Mitigation) -> str:
        return _name(record)

    def write(self, record: Prevention | Mitigation, text: str, sheet: Sheet) -> None:
        _store_name(record, text, sheet)

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        return register_names(Barrier, sheet, typed) if beside in BARRIER_ROLES else ()


class _ScopeColumn(Column):
    def cell(self, row: Row) -> Cell:
        if row.record["scope"] == _ALL:
            return Cell(_ALL, (Line(gettext("All")),))
        reading = reading_of(row.sheet)
        links = (
            link for link in row.sheet.records(Coverage) if row.id in (link["prevention_id"], link["mitigation_id"])
        )
        text = ", ".join(reading.numbers({link["initiator_id"] for link in links}))
        if text or not (layer := reading.layers.get(row.id)):
            return Cell(text)
        return Cell(
            "", (Line(gettext("the only cause"), "note") if layer.claimed else Line(gettext("missing"), "warning"),)
        )

    def current(self, record: Prevention | Mitigation) -> str:
        causes = Initiator.objects.filter(sheet_id=record.sheet_id, id__in=record.coverage.values("initiator"))
        return _ALL if record.scope == _ALL else ", ".join(causes.values_list("number", flat=True))

    def write(self, record: Prevention | Mitigation, text: str, sheet: Sheet) -> None:
        is_all = text.casefold() in ("all", "alla", "a", "*")
        numbers = set() if is_all else set(re.split(r"[\s,;&]+", text)) - {"", "and", "och"}
        causes = list(Initiator.objects.filter(sheet=sheet, number__in=numbers))
        if numbers - {cause.number for cause in causes}:
            raise Refusal(Message("Write “all”, or the numbers of causes on this sheet, such as 1, 3."))
        record.coverage.exclude(initiator__in=causes).delete()
        for cause in causes:
            record.coverage.get_or_create(sheet=sheet, initiator=cause)
        store(record, scope=_ALL if is_all else record.Scope.SOME if causes else "")


def _credit(row: Row) -> Cell:
    reading = reading_of(row.sheet)
    layer = reading.layers.get(row.id)
    if layer is None:
        return Cell()
    lines = []
    if layer.missing:
        lines.append(Line(say(Message("Missing: {missing}.", missing=layer.missing)), "warning"))
    elif layer.counted:
        lines.append(Line(say(Message("Counted against {causes}", causes=reading.numbers(layer.counted))), "note"))
    for verdict, causes in objections(layer).items():
        message = Message("Not against {causes}. {reason}", causes=reading.numbers(causes), reason=verdict.reason)
        lines.append(Line(say(message), "warning"))
    if layer.barrier and row.sheet.study.is_draft:
        label = gettext("Move to E") if layer.is_before else gettext("Move to C")
        lines.append(Line(label, "note", post=reverse("move-layer", args=[row.sheet.id, row.id])))
    return Cell("", tuple(lines))


def layer_columns(model: type[Prevention | Mitigation], value_label: StrOrPromise) -> tuple[Column, ...]:
    return (
        _RoleColumn("role", _("Line of the form"), 18, hint="role", choices=model.Role.choices),
        _NameColumn("name", _("Description"), 21.5),
        _ScopeColumn("scope", _("Applies to causes"), 14, hint="scope"),
        ProbabilityColumn("probability", value_label, 16, hint="probability"),
        SourceColumn("source", _("Source"), 22),
        TextColumn("justification", _("Justification"), 22),
        ResultColumn("credit", _("Credit"), 27, show=_credit),
    )
