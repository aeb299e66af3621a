"""The examples against Bilaga 4 and SafeProd's form, as frozen and as printed."""

import json

import pytest

from hazop import examples as hazop_examples
from lopa import examples
from lopa.models import Initiator
from silapp.accounts.models import Role
from silapp.examples import Demo
from silapp.plants.models import Barrier
from silapp.records import snapshots
from silapp.sheets.draft import DraftStudy
from silapp.sheets.filling import add_sheet
from silapp.studies.models import Study
from tests.support.pdfs import draft_pdf, pages_of
from tests.support.plants import HOSTILE
from tests.support.sheets import Scribe


def lopas(study):
    return [sheet for sheet in study.sheets if sheet.kind.key == "lopa"]


def test_revision_1_holds_bilaga_4_whatever_becomes_of_the_register(member, manager, monkeypatch):
    frozen = []
    monkeypatch.setattr(
        Demo, "sign", lambda _, study, reason: frozen.append(snapshots.canonical(snapshots.take(study)))
    )
    demo = Demo({Role.TEAM: member, Role.MANAGER: manager})
    hazop_examples._chlorine_line(demo, demo.plant("KLOR", "Klor", ""))
    Barrier.objects.update(pfd=0.5)
    first, second = (snapshots.read(json.loads(content)) for content in frozen[:2])
    (sheet,) = lopas(first)
    (results,) = sheet.analysis.results.values()
    keys = (
        "demand_per_year",
        "escalation_probability",
        "frequency_without_sif_per_year",
        "sil",
        "frequency_with_sif_per_year",
    )
    assert [results[key] for key in keys] == pytest.approx([0.618, 4.125e-6, 2.55e-6, 3, 2.55e-9], rel=1e-3, abs=0)
    assert sheet.analysis.results == sheet.head["results"]
    disc, valve = (str(finding.message) for finding in sheet.findings if finding.is_open)
    assert "Sprängbleck is credited here against Klorledning 7, Klorledning 9," in disc
    assert "Rörbrottsventil is credited here against Klorledning 4," in valve
    assert "F would be 5.09" in valve
    ((_, need),) = first.sif_needs
    assert (need.need.sil, [row.number for row in need.replaced]) == (3, ["4", "7", "9"])
    assert (lopas(second), Initiator.objects.count()) == ([], 0)


def test_the_protocol_prints_every_method_in_swedish(member, manager):
    examples.add_examples(Demo({Role.TEAM: member, Role.MANAGER: manager}))
    ((_, need),) = DraftStudy(Study.objects.get(code="RISKGRAF")).sif_needs
    assert need.need.sil == 2
    study = Study.objects.get(code="DETALJANALYS")
    Initiator.objects.filter(number="2").update(text=HOSTILE[:30])
    Scribe(member, add_sheet(study, "risk_graph", title="Graf")).fill(0, severity="FDE", occupancy="2", demand="3")
    Scribe(member, add_sheet(study, "assessment", title="Andra")).fill(0, method="uniform", reason="Koncernens regel")
    text = " ".join(pages_of(draft_pdf(study, "sv")))
    for expected in (
        "6 × 0,1 + 0,005 + 0,013 0,618 per år",
        "4,125e-6",
        "2,549e-9",
        "Tolerabel: 1e-5",
        "2 NR 1",
        "Koncernens regel",
    ):
        assert expected in text
    assert f"2. {HOSTILE[:30]} B =" in text
