"""A sheet's barriers and factors, each with its probability and the causes that it counts against."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from hazop.analysis import claim_of
from lopa.calc import credit
from lopa.calc.layers import Layer
from lopa.claims import BARRIER_ROLES, are_dependent, claim_for, kind_on_line
from lopa.detailed.causes import CauseLine, Stated, from_library
from lopa.models import Coverage, Mitigation, Prevention
from silapp.calc.barriers import Standing, Verdict
from silapp.calc.messages import Message
from silapp.calc.numbers import as_float
from silapp.plants.models import Barrier
from silapp.sheets.data import Record, SheetData


@dataclass(frozen=True)
class LayerLine:
    record: Record
    is_before: bool
    barrier: Record | None
    stated: Stated
    claimed: frozenset[str]
    """The causes that it is said to apply to."""
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    """A barrier's, by cause."""

    @property
    def id(self) -> str:
        return str(self.record["id"])

    @property
    def role_label(self) -> str:
        return str(dict((Prevention if self.is_before else Mitigation).Role.choices).get(self.record["role"], ""))

    @property
    def name(self) -> str:
        return str(self.barrier["name"] if self.barrier else self.record["text"])

    @property
    def kind(self) -> str:
        return kind_on_line(self.record["role"], self.barrier["kind"] if self.barrier else "")

    @property
    def probability(self) -> float | None:
        return credit.limited_pfd(self.kind, self.stated.value)

    @property
    def counted(self) -> frozenset[str]:
        return self.claimed - {cause for cause, v in self.verdicts.items() if v.standing is not Standing.COUNTED}

    @property
    def missing(self) -> list[Message]:
        blanks = {
            Message("which line of the form it is"): not self.record["role"],
            Message("the barrier's name"): self.record["role"] in BARRIER_ROLES and not self.barrier,
            Message("which causes it applies to"): not self.claimed,
            Message("the probability"): self.stated.value is None,
        }
        return [what for what, is_blank in blanks.items() if is_blank]

    def as_layer(self, all_causes: frozenset[str]) -> Layer:
        if self.missing:
            return Layer(
                self.id, None, self.is_before, self.claimed if frozenset() < self.claimed < all_causes else None
            )
        return Layer(self.id, self.probability, self.is_before, None if self.counted == all_causes else self.counted)


def read_layers(sheet: SheetData, causes: list[CauseLine]) -> list[LayerLine]:
    """In the order of the form. A line with nothing on it claims nothing, and is left out."""
    lines = [line for model in (Prevention, Mitigation) for line in _lines(sheet, model, causes)]
    credits = [_credit(sheet, line, line.barrier, causes) for line in lines if line.barrier]
    verdicts = credit.verdicts(credits, {cause.id: cause.setting for cause in causes})
    return [replace(line, verdicts=verdicts.get(line.id, {}) | dict(_spent(line, causes))) for line in lines]


def _lines(sheet: SheetData, model: type[Prevention | Mitigation], causes: list[CauseLine]) -> Iterator[LayerLine]:
    coverage = sheet.grouped(Coverage, f"{model._meta.model_name}_id")
    every = frozenset(cause.id for cause in causes)
    for record in sheet.records(model):
        if any(record[key] for key in ("role", "text", "barrier_id", "probability", "library_value_id")):
            barrier = sheet.study.entry(Barrier, record["barrier_id"]) if record["barrier_id"] else None
            is_all = record["scope"] == model.Scope.ALL or (not record["scope"] and len(every) == 1)
            claimed = every if is_all else every & {link["initiator_id"] for link in coverage[record["id"]]}
            yield LayerLine(record, model is Prevention, barrier, _stated(sheet, record, barrier), claimed)


def _stated(sheet: SheetData, record: Record, barrier: Record | None) -> Stated:
    """A sheet may take less credit for a barrier than the register gives, never more."""
    own = from_library(sheet, record) or Stated(as_float(record["probability"]))
    if not barrier or barrier["pfd"] is None:
        return own
    registered = float(barrier["pfd"])
    if own.value is None or own.value <= registered:
        return Stated(registered, Message("Barrier register"), barrier["pfd_source"])
    return own._replace(origin=own.origin or Message("Less credit than the register's {pfd}", pfd=registered))


def _credit(sheet: SheetData, line: LayerLine, barrier: Record, causes: list[CauseLine]) -> credit.Credit:
    in_hazop = (cause.row.credited.get(barrier["id"]) for cause in causes if cause.row and cause.id in line.claimed)
    reasons = [line.record["justification"].strip(), *(safeguard["reason"] for safeguard in in_hazop if safeguard)]
    link = {"barrier_id": barrier["id"], "is_credited": True, "reason": next(filter(None, reasons), "")}
    claim = replace(claim_of(sheet.study, link), kind=line.kind)
    return credit.Credit(line.id, claim, line.probability, line.is_before, line.claimed)


def _spent(line: LayerLine, causes: list[CauseLine]) -> Iterator[tuple[str, Verdict]]:
    if line.barrier is None:
        return
    claim = claim_for(line.barrier | {"kind": line.kind})
    for cause in (cause for cause in causes if cause.id in line.claimed):
        if line.barrier["id"] in cause.spent.barriers:
            message = Message("It is already in the sheet that the cause's frequency comes from.")
            yield cause.id, Verdict(Standing.DEPENDENT, message)
        elif others := [other.name for other in cause.spent.claims if are_dependent(claim, other)]:
            message = Message("It is not independent of {others}, which the frequency counts on.", others=others)
            yield cause.id, Verdict(Standing.DEPENDENT, message)
