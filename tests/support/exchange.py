"""Random studies, and short ways to export and import them."""

import datetime
from contextlib import contextmanager

from django.db import transaction
from django.utils import translation
from hypothesis import strategies as st

from hazop.importing import imports
from hazop.models import Cause, Deviation, Event, Node, Safeguard, Scenario, Screening
from silapp.calc.barriers import CRITERIA
from silapp.jobs.starting import Running
from silapp.plants.models import Barrier, Equipment, Sif, Unit
from silapp.records.exports import export
from silapp.sheets.draft import DraftStudy
from silapp.sheets.filling import add_sheet
from silapp.sheets.kinds import KINDS
from silapp.sheets.models import ActionLink
from silapp.studies.models import Action, Sheet
from tests.support.plants import HOSTILE

# Each would mean something else in a foreign file, a spreadsheet or XML.
AWKWARD = [HOSTILE, "=1+1", "+1", "-5 °C", "@A1", "'=A1", "- dash", "1. First", "• dot", "(round)", "[square]", "ditto"]
AWKWARD += ["None", '"', "Node 2", "Unit: 4", "007", "1,000", "<r>rich</r>", "a;b", "Cause", "2026-01-02", "_x0041_"]

lines = st.sampled_from(AWKWARD) | st.text("abåÖ 1-.:(),'", min_size=1, max_size=12).map(
    lambda t: " ".join(t.split()) or "x"
)
texts = st.just("") | lines | st.lists(lines, min_size=2, max_size=3).map("\n".join)
days = st.none() | st.dates(datetime.date(2000, 1, 1), datetime.date(2040, 1, 1))
classes = st.integers(1, 5)
severities = st.fixed_dictionaries(dict.fromkeys(["health", "environment", "property"], classes))


def some(draw, most, least=1):
    return range(1, 1 + draw(st.integers(least, most)))


def fill_at_random(study, draw):
    plant = study.plant
    names = st.lists(lines, min_size=1, max_size=4, unique_by=str.casefold)
    sifs = [Sif.objects.create(plant=plant, name=name, tag=draw(st.sampled_from(["", "T-1"]))) for name in draw(names)]
    barriers = [
        Barrier.objects.create(
            plant=plant,
            name=name,
            kind=draw(st.sampled_from(["mechanical", "bpcs", "alarm", "passive", "sif", ""])),
            tag=draw(st.sampled_from(["", "T-1", "T-2"])),
            system=draw(st.sampled_from(["", "A", "B"])),
            sif=draw(st.none() | st.sampled_from(sifs)),
            pfd=draw(st.none() | st.floats(1e-9, 1)),
            **dict.fromkeys(CRITERIA, draw(st.booleans())),
        )
        for name in draw(names)
    ]
    for position in some(draw, 2):
        node = _sheet(study, "hazop", position, draw)
        Node.objects.create(sheet=node, boundaries=draw(texts), design_intent=draw(texts), notes=draw(texts))
        _fill_node(node, sifs, barriers, draw)
    sheet = _sheet(study, "screening", 3, draw)
    Screening.objects.create(sheet=sheet, notes=draw(texts))
    for position in some(draw, 2, least=0):
        values = {"event": draw(texts), "causes": draw(texts), "node": draw(st.sampled_from([None, node]))}
        _add_actions(Event.objects.create(**_rated(sheet, position, draw), **values), draw)


def _sheet(study, kind, position, draw):
    head = {"title": draw(lines), "documents": draw(lines), "date": draw(days), "initials": draw(lines)[:60].strip()}
    registers = {"unit": Unit.named(study.plant, draw(lines)), "equipment": Equipment.named(study.plant, draw(lines))}
    return Sheet.objects.create(study=study, kind=kind, position=position, **head, **registers)


def _fill_node(sheet, sifs, barriers, draw):
    for position in some(draw, 2, least=0):
        words = {"variable": draw(texts), "guide_word": draw(texts)}
        deviation = Deviation.objects.create(sheet=sheet, position=position, **words)
        for place in some(draw, 2):
            control = {
                "is_control_failure": draw(st.none() | st.booleans()),
                "failed_system": draw(st.sampled_from(["", "A"])),
            }
            cause = Cause.objects.create(sheet=sheet, deviation=deviation, position=place, text=draw(texts), **control)
            for last in some(draw, 2):
                sif = draw(st.none() | st.sampled_from(sifs))
                row = Scenario.objects.create(cause=cause, sif=sif, **_rated(sheet, last, draw))
                _add_actions(row, draw)
                for order, barrier in enumerate(draw(st.lists(st.sampled_from(barriers), unique=True, max_size=3))):
                    claim = {"is_credited": draw(st.sampled_from([True, True, False])), "reason": draw(texts)}
                    Safeguard.objects.create(sheet=sheet, scenario=row, barrier=barrier, position=order, **claim)


def _rated(sheet, position, draw):
    severity = draw(severities | st.dictionaries(st.sampled_from(["health", "property"]), classes))
    return {
        "sheet": sheet,
        "position": position,
        "number": draw(st.sampled_from(["1", "2", "4.1", "4.10", "7.0", "12.3.4"])),
        "consequence": draw(texts),
        "severity": severity,
        "is_negligible": not severity and draw(st.booleans()),
        "likelihood": draw(st.none() | classes),
        "comment": draw(texts),
        "file_notes": draw(texts),
    }


def _add_actions(row, draw):
    study = row.sheet.study
    for position in some(draw, 2, least=0):
        closing = {"status": "closed", "evidence": draw(lines), "closed_on": datetime.date(2026, 1, 5)}
        action = Action.objects.create(
            study=study,
            number=2 * Action.objects.filter(study=study).count() + 3,
            text=draw(lines),
            owner=draw(st.sampled_from(["", "Maintenance", "=Team 2", "[Design]"])),
            due=draw(days),
            **draw(st.sampled_from([{}, closing])),
        )
        ActionLink.objects.create(sheet=row.sheet, row=row.id, action=action, position=position)


def add_one_sheet_of_each_kind(study, title):
    def answer(field):
        if field.value() or not field.field.required:
            return field.value()
        return field.field.queryset.first().pk if hasattr(field.field, "queryset") else "Trip"

    Sif.named(study.plant, "Trip")
    for kind in KINDS.values():
        values = {field.name: answer(field) for field in kind.form(instance=Sheet(study=study, kind=kind.key))}
        add_sheet(study, kind.key, **values | {"title": title})


def count_a_barrier(scribe):
    scribe.fill(0, safeguards="+Excess flow valve")
    Barrier.objects.update(kind="mechanical", **dict.fromkeys(CRITERIA, True))


@contextmanager
def taken_back():
    """So that each example of a property test starts from the same database."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


def exported(study, ending, revision=None, language="en"):
    with translation.override(language):
        return export(Running(study, None), ending, revision).file


def bring_in(study, content, name="file.xlsx", **mapping):
    upload = imports.receive(study, None, name, content)
    imports.carry_out(Running(study, None), str(upload.id), mapping or None, again=True)
    return type(upload).objects.get(id=upload.id)


def as_shown(study):
    """All that a reader of the sheets sees, and the results."""
    data = DraftStudy(study)
    return [
        {
            "head": [sheet.kind.key, sheet.title, sheet.unit, sheet.equipment]
            + [sheet.head[key] for key in ("documents", "date", "initials")],
            "about": [{**about, "id": None} for model in (Node, Screening) for about in sheet.records(model)],
            "rows": [
                (row.start, [(cell.text, cell.shown) for cell in grid.cells(row)], sheet.analysis.results.get(row.id))
                for grid in sheet.kind.grids
                for row in grid.rows(sheet)
            ],
            "notes": [row.record.get("file_notes") for grid in sheet.kind.grids for row in grid.rows(sheet)],
            "findings": [(sheet.numbers.get(f.row), f.code) for f in sheet.findings if f.code != "rated_differently"],
        }
        for sheet in data.sheets
    ]
