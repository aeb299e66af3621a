"""The protocols in Johansson (2006), Bilaga 2, 3 and 5 to 9. Longer remarks are shortened.

Only what her teams entered is here. Barrier counts and SILs are calculated.
"""

from typing import Any

from hazop import node, screening
from hazop.models import Safeguard, Scenario
from silapp.examples import Demo
from silapp.history.changes import change
from silapp.plants.models import Barrier, Plant
from silapp.sheets.filling import add_row, add_sheet, clear, fill
from silapp.studies.models import Participant, Sheet, Study

_SOURCE = "Exempel ur Karin Johanssons examensarbete vid Lunds tekniska högskola (2006), utfört hos Hydro Polymers AB"
_REASON = "Räknad som barriär i källans protokoll. Kriterierna redovisas inte där."
_ISOLATION = "Sektioneringssystemet"

_BARRIERS = {
    "Rörbrottsventil": Barrier.Kind.MECHANICAL,
    "Sprängbleck": Barrier.Kind.MECHANICAL,
    "Mekanisk överströmning": Barrier.Kind.MECHANICAL,
    "Säkerhetsventil": Barrier.Kind.MECHANICAL,
    "Designen av rör": Barrier.Kind.PASSIVE,
    "Lägre tryck på vattensidan": Barrier.Kind.PASSIVE,
    "Manuell neddragning": Barrier.Kind.HUMAN,
}

# Number | variable | guide word | cause | consequence | K | S | safeguards | SIF | actions | comment.
# A row with no guide word continues the deviation above. A semicolon separates the lines of a cell.
_COLUMNS = "number variable guide_word text consequence severity likelihood safeguards sif actions comment"

_BILAGA_3 = f"""
1|Flöde|Högt|Reglering PC-0089 stängd|Marginellt högre tryck|-
2|||Brott på ledning|Stort klorutsläpp|532|1|+Rörbrottsventil|{_ISOLATION}|SIL 2 på klordetektorer och sektioneringsventiler
3|Flöde|Lågt|Stängda ventiler|Termisk expansion leder till sprängt rör|311|3|+Sprängbleck
4|Flöde|Omvänd riktning|Högt tryck i Cl2-förgasare i VCM när HTC trippar|Högt tryck som kan leda till ledningsbrott|532|5|+Mekanisk överströmning;+Sprängbleck;Designen av rör|{_ISOLATION}|Se fall 2, men eventuellt SIL 3
5|Tryck|Högt
6|Tryck|Lågt
7|Temp|Hög|Yttre brand|Klorutsläpp|532|2|+Rörbrottsventil|{_ISOLATION}|Se fall 2
8|Temp|Låg|Ej relevant
9|Sammansättning|Vatten i systemet|Förgasaren läck|Korrosion, utsläpp|532|3|+Lägre tryck på vattensidan;+Rörbrottsventil|{_ISOLATION}|Se fall 2
"""  # noqa: E501

_BILAGA_7 = """
1|Flöde|Högt|Ej relevant
2|Flöde|Lågt|Klorfläkt stopp|Högt tryck i celler|321|4|+Manuell neddragning|Övertrycksskydd|SIL 1 på övertrycksskydd
3|||Igensättning i klortork|Fläkten orkar inte, lindrigare än fläktstopp|-
4|||Klorkompressor stopp|Högt tryck i celler|421|4|+Manuell neddragning|||3 oberoende system finns
4|Flöde|Omvänd riktning|Ej relevant
5|Nivå|Hög/låg|Ej relevant
6|Temp|Hög|Förhöjd spänning i en cell|Cellen blir varm, kokar. Eventuellt explosion|111|5||||2 (eller 3) oberoende system finns
7|Temp|Låg|Ej relevant
8|Sammansättning|Fel pH-värde|Lågt pH i saltlösningen av för mycket syra|Explosioner av celler pga hög halt H2|323|2
"""  # noqa: E501

_BILAGA_9 = """
1|Nivå|Hög|Ej tömd vid start|Trycket stiger vid värmning, troligen flänsläckage|212|5|+Säkerhetsventil
2|||Fel på flödesmätare|Se fall 1|212
3|||Fel i recept|Se fall 1|212
4|||Termisk expansion|Se fall 1|212
5|Nivå|Låg|Ej relevant
6|Tryck|Högt|Se fall 1|Killer utlöses, annars bristning vid svagaste punkten|424
7|||Fel initiator|Se fall 6|424
8|||Fel mängd initiator|Se fall 6|424
9|||Kylvattenbortfall|Se fall 6|424|3|+Säkerhetsventil
10|||Stopp på omrörare|Se fall 6|424
11|||Fel temperatur|Se fall 6|424
"""


def add_examples(demo: Demo) -> None:
    chlorine = demo.plant("KLOR", "Klorfabriken", f"{_SOURCE}.")
    _chlorine_line(demo, chlorine)
    _chlorine_treatment(demo, chlorine)
    _autoclave(demo, demo.plant("PVC", "PVC-fabriken", f"{_SOURCE}."))


def _chlorine_line(demo: Demo, plant: Plant) -> None:
    study = demo.study(plant, "KLOR-LEDNING", "Klorledning utomhus", f"{_SOURCE}: bilaga 2, 3 och 5.")
    head = {"unit": "Klorlager", "documents": "426-00-28"}
    with change(demo.scribe, study):
        _team(study, {"Driftingenjör": "operations", "HMS-chef": "safety"})
        event = _screening(
            study,
            {**head, "date": "2005-10-18"},
            number="4",
            event="Läckage på klorledning utomhus ansl 50",
            causes="Korrosion pga vattenläcka från förgasare",
            consequence="Klorutsläpp utomhus (kraftigt)",
            comment="− Detektorer\n− Snabbavstängningssystemet",
            severity="432",
            likelihood="1",
        )
        head |= {"equipment": "Klorledning 50Cl-12", "date": "2005-12-07", "initials": "KJ"}
        sheet = _node(event, "Klorledning", head, _BILAGA_3)
    demo.announce("before_chlorine_revision_1", study)
    demo.sign(study, "Första mötet (bilaga 3).")
    demo.announce("after_chlorine_revision_1", study)
    with change(demo.scribe, study, reason="Det omvända flödet spräcker sällan ledningen (bilaga 5)."):
        _split_row_4(sheet)
    demo.sign(study, "Rad 4 delad, eftersom det omvända flödet sällan spräcker ledningen (bilaga 5).")


def _split_row_4(sheet: Sheet) -> None:
    row = Scenario.objects.get(sheet=sheet, number="4")
    path = [row.cause.deviation, row.cause, row]
    add_row(
        sheet,
        node.GRID,
        path[:2],
        consequence=row.consequence,
        severity="532",
        likelihood="2",
        safeguards="+Mekanisk överströmning\n+Sprängbleck",
        sif=_ISOLATION,
    )
    fill(node.GRID, path, consequence="Marginellt högre tryck", severity="-", safeguards="", sif="", actions="")
    _give_reasons(sheet)
    Sheet.objects.filter(id=sheet.id).update(date="2006-01-03")


def _chlorine_treatment(demo: Demo, plant: Plant) -> None:
    study = demo.study(plant, "KLOR-UPPARBETNING", "Övertryck i cellsalens klorsystem", f"{_SOURCE}: bilaga 6 och 7.")
    unit = {"unit": "Klorupparbetning"}
    with change(demo.scribe, study):
        event = _screening(
            study,
            {**unit, "documents": "706-00-07", "date": "2005-10-18", "initials": "GS"},
            number="18",
            event="Övertryck i Cl2-systemet i cellsal samt upparbetningen",
            causes="Stopp på klorfläkt, och PIC 728-645 öppnar ej",
            consequence="Klorutsläpp i cellsal",
            comment="Manuell neddragning av produktionen",
            severity="321",
            likelihood="3",
        )
        head = {**unit, "documents": "707-00-07", "date": "2006-01-03", "initials": "KJ, GS"}
        _node(event, "Klorupparbetning", head, _BILAGA_7)


def _autoclave(demo: Demo, plant: Plant) -> None:
    study = demo.study(
        plant, "PVC-AUTOKLAV", "Skenande autoklav", f"{_SOURCE}: bilaga 8 och 9. Analysen blev inte klar."
    )
    team = {"Processingenjör": "process", "Driftchef": "operations", "HMS-chef": "safety"}
    with change(demo.scribe, study):
        _team(study, team | {"Projektingenjör instrument": "instrumentation"})
        event = _screening(
            study,
            {"unit": "Autoklav", "date": "2005-10-06"},
            number="2",
            event="Skenande autoklav",
            causes="− Fel mängd initiator\n− Kylvattenbortfall",
            consequence="Autoklaven brister i svagaste punkten, brand kan följa",
            comment="− Nödavblåsning\n− Tömning till annat kärl\n− Satsning av moderator\n− Satsning av killer\n"
            "− Katastrofventilation",
            severity="424",
            likelihood="2",
            actions="Beräkna säkerhetsventilernas kapacitet\nUndersök bästa stället att köra in killer",
        )
        _node(event, "Autoklav", {"unit": "Autoklav", "date": "2005-12-13", "initials": "KJ"}, _BILAGA_9)


def _team(study: Study, roles: dict[str, str]) -> None:
    for name, discipline in roles.items():
        Participant.objects.create(study=study, name=name, disciplines=[discipline])


def _screening(study: Study, head: dict[str, str], **cells: str) -> Any:
    sheet = clear(add_sheet(study, screening.ScreeningKind.key, title=head["unit"], **head))
    return add_row(sheet, screening.GRID, **cells)[0]


def _node(event: Any, title: str, head: dict[str, str], table: str) -> Sheet:
    sheet = event.node = clear(add_sheet(event.sheet.study, node.NodeKind.key, title=title, **head))
    event.save()
    path: list[Any] = []
    for line in table.strip().splitlines():
        texts = (text.replace(";", "\n") for text in line.split("|"))
        cells = {key: text for key, text in zip(_COLUMNS.split(), texts, strict=False) if text}
        path = add_row(sheet, node.GRID, None if "guide_word" in cells else path[:1], **cells)
    _give_reasons(sheet)
    return sheet


def _give_reasons(sheet: Sheet) -> None:
    for name, kind in _BARRIERS.items():
        Barrier.objects.filter(plant=sheet.study.plant, name=name).update(kind=kind)
    Safeguard.objects.filter(sheet=sheet, is_credited=True).update(reason=_REASON)
