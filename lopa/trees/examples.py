"""The chlorine line's demand as a fault tree, with a proposal and an event tree that build on it."""

from typing import Any

from lopa.calc.trees.examples import CHLORINE_LINE
from lopa.trees import open_psa, proposals
from lopa.trees.event_sheet import POINTS, SEQUENCES
from lopa.trees.fault_sheet import GROUPS, OUTLINE
from lopa.trees.models import EVENT_TREE, FAULT_TREE, CommonCauseGroup, FaultTreeRow, Purpose
from silapp.examples import Demo
from silapp.history.changes import change
from silapp.plants.models import Plant
from silapp.sheets import rows
from silapp.sheets.filling import add_row, add_sheet, clear, fill
from silapp.studies.models import Sheet, Study

_SOURCE = "Johansson (2006), bilaga 4"
_ASSUMED = "Antaget för exemplet"
_HEAD = {"unit": "Klorlager", "equipment": "Klorledning 50Cl-12", "date": "2006-01-03"}

_ESCALATION = {
    "Sprängblecket avlastar inte": "0,005",
    "Rörbrottsventilen stänger inte": "0,005",
    "Personal finns i området": "0,33",
    "Personalen skadas": "0,5",
}
_OUTCOMES = {
    "B-": "Inget stort utsläpp",
    "B+ C-": "Inget stort utsläpp",
    "B+ C+ D-": "Stort klorutsläpp utan personskada",
    "B+ C+ D+ E-": "Stort klorutsläpp utan personskada",
    "B+ C+ D+ E+": "Stort klorutsläpp med personskada",
}


def add_examples(demo: Demo) -> None:
    scope = f"Siffrorna kommer från {_SOURCE}. Träden och förslaget finns inte i källan."
    study = demo.study(
        Plant.objects.get(code="KLOR"), "KLOR-FELTRÄD", "Klorledningen som felträd och händelseträd", scope
    )
    with change(demo.scribe, study):
        add_trees(study)


def add_trees(study: Study) -> tuple[Sheet, Sheet, Sheet]:
    demand = clear(add_sheet(study, FAULT_TREE, title="Anrop på sektioneringssystemet", **_HEAD))
    open_psa.store_tree(demand, CHLORINE_LINE)
    FaultTreeRow.objects.filter(sheet=demand, kind="").update(source=_SOURCE)
    return demand, _second_valve(demand), _escalation(study, demand)


def _second_valve(demand: Sheet) -> Sheet:
    sheet = proposals.propose(demand)
    Purpose.objects.filter(sheet=sheet).update(notes="En andra överströmningsventil, parallellt med den första.")
    valve: Any = FaultTreeRow.objects.get(sheet=sheet, name="B2")
    fill(OUTLINE, [valve], group="CC1")
    second = rows.insert(sheet, OUTLINE, beside=valve.id)
    text = "Den andra ventilen öppnar inte"
    fill(OUTLINE, second, text=text, name="B5", probability="0,1", group="CC1", source=_ASSUMED)
    group = CommonCauseGroup.objects.get(sheet=sheet)
    fill(GROUPS, [group], beta="0,1", text="Båda ventilerna sätts igen", source=_ASSUMED)
    return sheet


def _escalation(study: Study, demand: Sheet) -> Sheet:
    sheet = clear(add_sheet(study, EVENT_TREE, title="Följder av ett anrop, utan SKIF", **_HEAD))
    add_row(sheet, POINTS, text=demand.title, link=demand.title)
    for text, probability in _ESCALATION.items():
        add_row(sheet, POINTS, text=text, probability=probability, source=_SOURCE)
    for answers, outcome in _OUTCOMES.items():
        add_row(sheet, SEQUENCES, answers=answers, outcome=outcome)
    return sheet
