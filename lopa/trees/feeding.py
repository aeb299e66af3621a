"""A tree and the LOPA that takes a frequency from it must not take the same credit twice."""

from collections.abc import Iterator

from lopa.claims import are_dependent, claim_for, is_sif
from lopa.detailed.subject import read_subject
from lopa.models import Coverage, Initiator, Layer, Mitigation, Prevention
from lopa.trees.independence import claims_in
from lopa.trees.logic import Logic
from silapp.calc.findings import Finding
from silapp.calc.messages import Message
from silapp.plants.models import Barrier
from silapp.sheets.data import SheetData


def double_credit(logic: Logic) -> list[Finding]:
    """While there is any, the tree offers no frequency."""
    home = logic.home
    analyses = [sheet for sheet in home.study.sheets if Initiator in sheet.kind.models] if claims_in(logic) else []
    home.study.load(analyses)
    fed = {sheet: {c["id"] for c in sheet.records(Initiator) if c["from_sheet_id"] == home.id} for sheet in analyses}
    return [finding for sheet, causes in fed.items() if causes for finding in _clashes(logic, sheet, causes)]


def _clashes(logic: Logic, lopa: SheetData, causes: set[str]) -> Iterator[Finding]:
    # The LOPA itself leaves out a barrier that stands on the tree's own sheet.
    left_out = {record.get("barrier_id") for m in logic.home.kind.models for record in logic.home.records(m)}
    layers = [claim_for(lopa.study.entry(Barrier, barrier)) for barrier in sorted(_credited(lopa, causes) - left_out)]
    sif = read_subject(lopa).sif
    for name, claim in claims_in(logic).items():
        clashing = [layer.name for layer in layers if are_dependent(claim, layer)]
        if others := clashing + ([sif["name"]] if sif and is_sif(claim, sif) else []):
            message = Message(
                "“{sheet}” gets no frequency from this tree: “{barrier}” here is not independent of {others} there.",
                sheet=lopa.title,
                barrier=claim.name,
                others=others,
            )
            yield Finding("credited_twice", message, logic.row_of(name))


def _credited(lopa: SheetData, causes: set[str]) -> set[str]:
    links = [link for link in lopa.records(Coverage) if link["initiator_id"] in causes]
    covering = {link["prevention_id"] or link["mitigation_id"] for link in links}
    return {
        layer["barrier_id"]
        for layer in (*lopa.records(Prevention), *lopa.records(Mitigation))
        if layer["barrier_id"] and (layer["scope"] != Layer.Scope.SOME or layer["id"] in covering)
    }
