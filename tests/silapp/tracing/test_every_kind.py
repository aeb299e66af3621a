"""The shared pages on the methods' own sheets, which they know only by their registration."""

import copy
from datetime import date

import pytest

from hazop.models import Scenario
from qra.calc.packing import pack, unpack
from silapp.comparing.studies import compare
from silapp.history.models import Entry
from silapp.plants.devices import Device, DeviceType
from silapp.plants.models import Barrier
from silapp.records import snapshots
from silapp.records.freezing import freeze
from silapp.records.recalculating import recalculate
from silapp.sheets.filling import add_sheet, clear
from silapp.sheets.kinds import KINDS
from silapp.tracing.following import Web
from silapp.tracing.previews import without
from silapp.tracing.subjects import subject_of
from tests.lopa.trees.building import fault_tree, row
from tests.qra.sheets import small_site
from tests.support.forms import sent_by_browser
from tests.support.plants import client_of, make_study
from tests.support.records import approved, text_of
from tests.support.sheets import Scribe
from tests.verification.verifier import Verifier
from verification.log.recording import log_event


@pytest.fixture
def proof(scribe, member, plant):
    """In a study of its own. Three devices of 1000 FIT, tested yearly, have a PFD of 0.013 and pass the row's SIL 1."""
    values = {"lambda_du": 1000, "lambda_dd": 0, "systematic_capability": 3, "component": "valve"}
    DeviceType.objects.create(plant=plant, name="Make", rate_unit="fit", **values)
    scribe.add(text="Blocked outlet", consequence="Leak", severity="311", likelihood="2", sif="Trip")
    return Verifier(member, make_study(plant, "S-2"), "Trip").complete()


def test_a_sheet_of_each_kind_can_be_read_recalculated_reviewed_and_restored(study, member, auditor):
    needed = {"verification": {"sif": "Trip"}}
    sheets = [add_sheet(study, kind, title=kind, **needed.get(kind, {})) for kind in KINDS]
    revision, client = freeze(member, study, "First", "en"), client_of(auditor)
    for sheet in sheets:
        page = client.get(f"{revision.get_absolute_url()}sheets/{sheet.id}/").text
        assert ("Read only" in page, ' style="' in page, "data-post" in page) == (True, False, False), sheet.kind
    assert recalculate(revision.content) == recalculate(revision.content, with_slow_work=True)
    assert (recalculate(revision.content).deviations, recalculate(revision.content).failure) == ([], None)
    assert client.get("/studies/S-1/review/").context["left"] >= len(sheets)
    client = client_of(member)
    for sheet in sheets:
        client.post(f"/sheets/{sheet.id}/delete/")
        deletion = Entry.objects.get(object_id=sheet.id, action="delete")
        assert client.post(f"/studies/S-1/history/{deletion.id}/restore/").status_code == 302, sheet.kind
    assert compare(snapshots.read(revision.content), snapshots.read(snapshots.take(study))).is_empty


def test_a_device_is_traced_to_its_hazards_and_tests_and_a_row_to_all_that_rests_on_it(proof, scribe, member, study):
    scribe.fill(0, comment="Near V-7")
    scribe.add(text="Unrelated")
    analysis = add_sheet(study, "lopa", title="LOPA", rows=[Scenario.objects.get(number="1").id])
    device = Device.objects.get(name="XV-1")
    log_event(member, Scenario.objects.get(number="1").sif, "proof_test", date(2024, 1, 1), result="passed")
    page = text_of(scribe.client.get(f"/plants/P/trace/{device.id}/"))
    stages = ["S-1: Node, row 1", "S-1: LOPA", "Required SIL", "S-2: Trip Links to it", "Proof test", "Signatures"]
    assert (sorted(stages, key=page.index), "Unrelated" in page) == (stages, False)
    touched = Web(study.plant).touched(subject_of(study.plant, tags=["V-7"]))
    assert [place.sheet for place in touched] == [str(sheet.id) for sheet in (scribe.sheet, analysis, proof.sheet)]


def test_a_worse_failure_rate_is_previewed_and_another_studys_row_outdates_a_signed_proof(proof, scribe, member):
    approved(member, proof.sheet.study)
    url = f"{DeviceType.objects.get(name='Make').get_absolute_url()}edit/"
    sent = sent_by_browser(scribe.client.get(url)) | {"lambda_du": "20000", "previewed": ""}
    changes = scribe.client.post(url, sent).context["impact"].results
    assert [(c.before.tone, c.after.tone) for c in changes if not c.row] == [("pass", "fail")]
    assert "out of date" not in scribe.client.get("/studies/S-2/").text
    Scribe(member, clear(add_sheet(scribe.sheet.study, "hazop", title="New"))).add(
        severity="311", likelihood="3", sif="Trip"
    )
    assert "SIL verification: Trip gives another result" in text_of(scribe.client.get("/studies/S-2/"))


def test_an_off_site_risk_that_does_not_follow_from_its_inputs_is_found_only_by_running_the_models(study, member):
    """The site's risk at the fence is 1e-5 a year by hand."""
    small_site(study, member).calculate()
    honest = snapshots.take(study)
    assert recalculate(honest, with_slow_work=True).deviations == []
    flattering = copy.deepcopy(honest)
    (sheet,) = flattering["sheets"]
    stored = sheet["linked"]["risk"]["data"]
    stored["off_site"] = pack(unpack(stored["off_site"]) | {"risk_per_year": 1e-9})
    sheet["results"]["risk"]["individual_risk_per_year"] = 1e-9
    quick, (found,) = recalculate(flattering), recalculate(flattering, with_slow_work=True).deviations
    assert (quick.deviations, list(map(str, quick.as_stored))) == ([], ["The dispersion and the risk in Tank farm"])
    assert (found.frozen, found.today) == (1e-9, pytest.approx(1e-5))


def test_a_barrier_that_is_taken_away_from_a_tree_fails_for_certain(study, plant, member):
    """By hand: 1 - 0.99 · 0.9 = 0.109 with it, and 1 without. Leaving its row out would give 0.1."""
    relief = Barrier.objects.create(plant=plant, name="Relief", pfd=0.01)
    fault_tree(study, row(0, "Top", kind="or"), row(1, link="Barrier: Relief"), row(1, probability="0.1"))
    (top,) = (change for change in without(relief, member).results if not change.row)
    assert (top.before.text, top.after.text) == ("Top event 0.109", "Top event 1")
