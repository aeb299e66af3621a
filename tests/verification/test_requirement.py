"""What a verification takes from the rest of the plant."""

import json

import pytest

from hazop.models import Cause, Safeguard
from lopa.trees.examples import add_trees
from lopa.trees.models import Purpose
from silapp.plants.models import Barrier, Sif
from silapp.records import snapshots
from silapp.sheets.filling import add_sheet, clear
from tests.lopa.conftest import Form
from tests.support.plants import make_study
from tests.support.sheets import Scribe
from tests.verification.verifier import Verifier


def credit(scribe, **barrier):
    """One barrier beside the SIF, on a row that then still needs SIL 1."""
    Barrier.objects.create(plant=scribe.sheet.study.plant, name="Guard", **barrier)
    scribe.fill(0, safeguards="+Guard", likelihood="4")
    Safeguard.objects.update(reason="Agreed")
    Cause.objects.update(is_control_failure=False)


def test_a_row_in_another_study_raises_the_requirement_but_not_in_a_snapshot(sif, member, plant, study):
    frozen = snapshots.canonical(snapshots.take(study))
    elsewhere = Scribe(member, clear(add_sheet(make_study(plant, "S-2"), "hazop", title="Elsewhere")))
    elsewhere.add(text="Fire", consequence="Burst", severity="311", likelihood="3", sif="Trip")
    assert (sif.verdict, sif.results["sil_required"], sif.results["limited_by"]) == ("fail", 2, ["probability"])
    assert "Missing: the final element that stops “Fire”." in sif.findings()
    assert "not yet on this sheet: Fire" in sif.page("causes")
    sif.fetch()
    sif.fetch()
    assert sif.causes.column("text") == ["Blocked outlet", "Fire"]
    sheet = snapshots.read(json.loads(frozen)).sheet(sif.sheet.id)
    assert sheet.analysis.results == sheet.head["results"]
    assert (sheet.analysis.results["verdict"], sheet.analysis.results["sil_required"]) == ("pass", 1)


def test_a_provisional_requirement_never_passes(sif, scribe):
    credit(scribe, kind="mechanical")
    sif.basis.fill(0, test_interval_hours="6 months")
    scribe.fill(0, severity="411")
    assert (sif.verdict, sif.results["sil_required"]) == ("pass", 2)
    scribe.fill(0, severity="511", likelihood="1")
    assert (sif.verdict, sif.results["sil_required"]) == ("incomplete", 2)
    assert "Missing: the detailed analysis that is due." in sif.findings()


def test_an_incomplete_requirement_never_passes_but_what_is_known_can_fail(sif, scribe):
    scribe.add(after=0, level=2, consequence="Not rated yet", sif="Trip")
    sif.causes.fill(0, per_year="0.01")
    assert (sif.verdict, sif.results["sil_achieved"]) == ("incomplete", 1)
    scribe.fill(0, likelihood="3")
    assert sif.verdict == "fail"


def test_answers_lapse_when_the_cause_is_reworded_or_its_row_deleted(sif, scribe):
    scribe.fill(0, text="Pump overspeed")
    assert (sif.verdict, len(sif.findings("cause_reworded"))) == ("incomplete", 1)
    sif.client.post(sif.causes.cell(0, "origin").lines[-1].post)
    assert (sif.verdict, sif.causes.column("text")) == ("pass", ["Pump overspeed"])
    sif.causes.do("delete", level=0, target=sif.causes.target(0))
    assert sif.verdict == "incomplete"


def test_the_system_that_fails_in_the_hazop_is_no_part_of_the_sif(sif):
    Cause.objects.update(is_control_failure=True, failed_system="plc 1")
    assert sif.findings("independence_fails") == ["Independence: PLC-1 is shared with the cause “Blocked outlet”."]


def test_a_credited_loop_must_list_its_devices_and_earns_credit_only_if_it_acts_first(sif, scribe):
    credit(scribe, kind="bpcs", tag="PIC-1", pfd=0.01)
    assert "Missing: the tags of the barrier “Guard”." in sif.findings()
    sif.fetch()
    sif.barriers.fill(0, tags="PT-2, PV-2")
    assert (sif.verdict, sif.results["demands_per_year"]) == ("pass", 1)
    sif.barriers.fill(0, acts_before="yes", tags="PT-1, PV-2")
    assert sif.results["demands_per_year"] == pytest.approx(0.1)
    assert sif.findings("independence_fails") == ["Independence: PT-1 is shared with the barrier “Guard”."]


def test_another_credited_sif_brings_its_own_devices(sif, scribe, member, study):
    Verifier(member, study, "Second").complete(("PT-2", "PLC-2", "XV-1"))
    credit(scribe, kind="sif", sif=Sif.objects.get(name="Second"))
    assert sif.findings("independence_fails") == ["Independence: XV-1 is shared with the barrier “Guard”."]


def test_a_lopa_gives_the_demands_the_target_and_its_barriers(sif, scribe, member, study):
    """0.5 a year past a loop of 0.1 is 0.05 demands. To tolerate 6e-4 takes a PFD of 0.012."""
    lopa = Form(member, add_sheet(study, "lopa", title="LOPA", rows=[scribe.target(0)]))
    lopa.subject.fill(0, tolerable_per_year="6e-4")
    lopa.causes.fill(0, per_year="0.5")
    Cause.objects.update(is_control_failure=False)
    Barrier.objects.create(plant=study.plant, name="Loop", kind="bpcs", tag="PT-1", pfd=0.1)
    lopa.before.add(role="bpcs", name="Loop", justification="Agreed")
    results = sif.results
    assert (results["demands_per_year"], results["target_pfd"]) == pytest.approx((0.05, 0.012))
    assert "Probability: PFDavg 0.01314 misses the LOPA's target of 0.012." in sif.findings()
    assert sif.findings("independence_fails") == ["Independence: PT-1 is shared with the barrier “Loop”."]
    assert results["criteria"]["function"]["verdict"] == "pass"
    sif.fetch()
    lopa.causes.fill(0, per_year="5")
    assert "Hazard rate after Loop (high demand): 5 × 0.1 = 0.5" in sif.page("demand")
    sif.barriers.fill(0, pfh_per_hour="1e-4")
    assert len(sif.findings("demands_above_lopa")) == 1


def test_a_fault_tree_gives_its_target(sif, study):
    tree, *_ = add_trees(study)
    Purpose.objects.filter(sheet=tree).update(sif=Sif.objects.get(), consequence_class=4, tolerable_per_year=0.01)
    assert sif.results["target_pfd"] == pytest.approx(0.01 / 0.618)


def test_design_help_for_a_gap(sif, scribe):
    """Three devices reach 0.01 at 6667 h, which is 9.1 months."""
    scribe.fill(0, likelihood="3")
    page = sif.page("help")
    assert "All devices</th><td><b>9 months" in page
    assert "Shorten every longer test interval to 9 months." in page
