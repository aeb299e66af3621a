"""In Johansson's (2006) matrices, K 3 with S 3 reads SIL 1 behind one barrier and SIL 2 behind none."""

import copy

import pytest

from hazop.models import Safeguard
from silapp.history.models import Entry
from silapp.plants.models import Barrier
from silapp.records.freezing import freeze
from tests.support.forms import sent_by_browser
from tests.support.plants import client_of
from tests.support.records import approved, text_of


@pytest.fixture
def rows(scribe, elsewhere, valve):
    for writer in (scribe, elsewhere):
        writer.add(consequence="Release", severity="311", likelihood="3", safeguards="+PSV-1", sif="Trip")
    scribe.add(consequence="Unrelated", severity="111", likelihood="1", sif="Other trip")


def told(impact):
    sils = {
        (c.sheet.study.study["code"], c.number, c.before.tone, c.after.tone) for c in impact.results if c.after.tone
    }
    return [(sif.name, sif.before.sil, sif.after.sil) for sif in impact.sifs], sils


WITHOUT_THE_VALVE = ([("Trip", 1, 2)], {("S-1", "1", "sil1", "sil2"), ("S-2", "1", "sil1", "sil2")})


def test_a_register_change_is_saved_only_when_its_present_effect_has_been_seen(rows, scribe, valve):
    url = f"{valve.get_absolute_url()}edit/"
    sent = sent_by_browser(scribe.client.get(url)) | {"previewed": ""}
    del sent["is_dependable"]
    entries = Entry.objects.count()
    impact = scribe.client.post(url, sent).context["impact"]
    assert told(impact) == WITHOUT_THE_VALVE
    assert (Barrier.objects.get().is_dependable, Entry.objects.count()) == (True, entries)
    scribe.fill(1, safeguards="+PSV-1")
    again = scribe.client.post(url, sent | {"previewed": impact.fingerprint}).context["impact"]
    assert scribe.client.post(url, sent | {"previewed": again.fingerprint}).status_code == 302
    assert not Barrier.objects.get().is_dependable


def test_an_auditor_sees_what_breaks_without_a_barrier_and_nothing_is_kept(rows, auditor, valve):
    assert told(client_of(auditor).post(f"{valve.get_absolute_url()}without/").context["impact"]) == WITHOUT_THE_VALVE
    assert (Safeguard.objects.count(), Entry.objects.filter(user_id=auditor.id, action="delete").exists()) == (2, False)


def test_a_move_to_another_calibration_is_previewed_and_outdates_the_signed_study(rows, scribe, member, study, plant):
    approved(member, study)
    data = copy.deepcopy(study.calibration.data)
    data["matrices"][1] = data["matrices"][0]
    stricter = plant.calibrations.create(version=2, name="No credit for one barrier", data=data)
    sent = sent_by_browser(scribe.client.get("/studies/S-1/edit/")) | {"calibration": stricter.id}
    impact = scribe.client.post("/studies/S-1/edit/", sent | {"previewed": ""}).context["impact"]
    assert told(impact) == ([("Trip", 1, 2)], {("S-1", "1", "sil1", "sil2")})
    assert "out of date" not in scribe.client.get("/studies/S-1/").text
    scribe.client.post("/studies/S-1/edit/", sent | {"previewed": impact.fingerprint})
    assert "from version 1 of the calibration to version 2" in scribe.client.get("/studies/S-1/").text


def test_a_signed_study_is_out_of_date_with_the_cause_until_a_new_revision_is_approved(
    rows, scribe, member, study, valve
):
    def edit(**values):
        url = f"{valve.get_absolute_url()}edit/"
        assert scribe.client.post(url, sent_by_browser(scribe.client.get(url)) | values | {"previewed": ""}).url

    def marked():
        pages = (text_of(scribe.client.get(url)) for url in ("/plants/P/", "/studies/S-1/", "/studies/S-2/"))
        return ["out of date" in page for page in pages]

    approved(member, study)
    edit(description="Reworded")
    assert marked() == [False, False, False]
    edit(pfd="0.005")
    assert marked() == [True, True, False]
    assert "“Relief valve”. PFD: – → 0.005 (Member (member)" in text_of(scribe.client.get("/studies/S-1/revisions/1/"))
    freeze(member, study, "Not yet signed", "en")
    assert marked() == [True, True, False]
    approved(member, study)
    assert marked() == [False, False, False]
