"""Bilaga 4 of Johansson (2006) and SafeProd's (2005) flash separator. Only the inputs are here."""

from hazop.models import Scenario
from lopa.detailed import sheet as detailed
from lopa.models import Initiator, Mitigation, Subject
from lopa.risk_graph import sheet as risk_graph
from silapp.examples import Demo
from silapp.history.changes import change
from silapp.plants.models import Barrier, Sif
from silapp.sheets.copying import delete_sheet
from silapp.sheets.filling import add_row, add_sheet, fill
from silapp.studies.models import Sheet, Study

_SOURCE = "Johansson (2006), bilaga 4"
_TITLE = "Brott på klorledningen"
_HEAD = {"unit": "Klorlager", "equipment": "Klorledning 50Cl-12", "date": "2006-01-03", "initials": "KJ, GS"}

_CAUSES = {
    "Högt tryck i Cl2-förgasare när HTC trippar": "6",
    "Yttre brand": "0.005",
    "Vatten i systemet: förgasaren läck": "0.013",
}
# Bilaga 4 calls the first one Överströmningsventil. Here it has the name that the HAZOP gave it.
_PFDS = {"Mekanisk överströmning": 0.1, "Sprängbleck": 0.005, "Rörbrottsventil": 0.005}


def before_chlorine_revision_1(demo: Demo, study: Study) -> None:
    with change(demo.scribe, study, whole_plant=True):
        add_bilaga_4(study, list(Scenario.objects.filter(sheet__study=study, number__in=["4", "7", "9"])))


def after_chlorine_revision_1(demo: Demo, study: Study) -> None:
    with change(demo.scribe, study, reason="Med rad 4 delad behövs inte detaljanalysen (avsnitt 6.2.2)."):
        delete_sheet(study.sheets.get(kind=detailed.DetailedKind.key))


def add_examples(demo: Demo) -> None:
    plant = demo.plant("METOD", "Metodexempel", "Exempel ur källorna, att pröva metoderna på.")
    study = demo.study(plant, "DETALJANALYS", "Detaljanalys av klorledningen", f"{_SOURCE}, utan sin HAZOP.")
    with change(demo.scribe, study, whole_plant=True):
        add_bilaga_4(study, [])
    study = demo.study(
        plant, "RISKGRAF", "Övertryck i flashseparator", "SafeProd, riskgrafmatris 1.1 (2005), exempel 01."
    )
    with change(demo.scribe, study, whole_plant=True):
        _flash_separator(study)


def add_bilaga_4(study: Study, rows: list[Scenario]) -> Sheet:
    """As printed, so the disc and the excess-flow valve are credited against all three causes."""
    for name, pfd in _PFDS.items():
        barrier = Barrier.named(study.plant, name)
        Barrier.objects.filter(id=barrier.id).update(kind=Barrier.Kind.MECHANICAL, pfd=pfd, pfd_source=_SOURCE)
    sheet = add_sheet(study, detailed.DetailedKind.key, title=_TITLE, rows=[row.id for row in rows], **_HEAD)
    subject = {"consequence": "Brott på ledning, stort klorutsläpp", "tolerable_per_year": "1e-5"}
    subject |= {"source": "Dödsfall utanför området. Rutan är tom i bilaga 4."}
    subject |= {} if rows else {"sif": "Sektioneringssystemet", "consequence_class": "5"}
    fill(detailed.SUBJECT, [Subject.objects.get(sheet=sheet)], **subject)
    causes = list(Initiator.objects.filter(sheet=sheet))
    for index, (text, per_year) in enumerate(_CAUSES.items()):
        path = causes[index : index + 1] or add_row(sheet, detailed.CAUSES)
        fill(detailed.CAUSES, path, text="" if rows else text, per_year=per_year, source=_SOURCE)
    _layers(sheet)
    return sheet


def _layers(sheet: Sheet) -> None:
    Mitigation.objects.filter(sheet=sheet).delete()
    credit = {"justification": "Räknad som oberoende i bilaga 4."}
    add_row(sheet, detailed.BEFORE, role="barrier", name="Mekanisk överströmning", scope="1", **credit)
    for role, name in (("relief", "Sprängbleck"), ("barrier", "Rörbrottsventil")):
        add_row(sheet, detailed.AFTER, role=role, name=name, scope="all", **credit)
    for role, name, value in (
        ("occupancy", "Ibland på dagtid", "0.33"),
        ("injury", "Gasmasker, flera flyktvägar", "0.5"),
    ):
        add_row(sheet, detailed.AFTER, role=role, name=name, scope="all", probability=value, source=_SOURCE)


def _flash_separator(study: Study) -> None:
    sheet = add_sheet(study, risk_graph.RiskGraphKind.key, title="Flashseparator", date="2005-03-03")
    fill(
        risk_graph.GRID,
        list(risk_graph.GRID.leaf.objects.filter(sheet=sheet)),
        event="Flashseparatorn brister av övertryck, och kolväten exploderar",
        sif="Högtrycksskydd för flashseparatorn",
        severity="FDE",
        occupancy="2",
        demand="3",
        comment="Källan anger F = 2 utan att säga om vistelsen är frekvent eller ständig.",
    )
    description = "Stänger vätskeinloppet vid högt tryck i kärlet."
    Sif.objects.filter(plant=study.plant, name="Högtrycksskydd för flashseparatorn").update(description=description)
