import copy
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hazop import analysis
from silapp.calc.messages import Refusal
from silapp.plants.models import Sif
from silapp.records import protocol, snapshots
from silapp.records.freezing import freeze
from silapp.records.models import Comment, Revision
from silapp.records.recalculating import deviations, differing, recalculate
from tests.support.plants import HOSTILE, client_of
from tests.support.records import text_of


@pytest.fixture
def frozen(scribe, member, study):
    scribe.add(text="Valve shut", consequence=HOSTILE, severity="311", likelihood="3", sif="Trip")
    return freeze(member, study, "First", "en")


def test_a_revision_reads_as_it_was_frozen_when_the_draft_has_lost_the_sheet(frozen, scribe, manager, auditor, node):
    sheet, row = f"/studies/S-1/revisions/1/sheets/{node.id}/", scribe.target(0)
    Sif.objects.update(name="Renamed")
    client_of(manager).post(f"/sheets/{node.id}/delete/")
    client = client_of(auditor)
    assert f"Valve shut {HOSTILE} 3,1,1 3 0 2" in text_of(client.get(sheet))
    page = text_of(client.get(f"{sheet}rows/{row}/"))
    assert ("SIF Trip Member (member)" in page, "how the SIL is read" in page) == (True, True)
    assert "other results" not in page


def test_an_auditor_asks_the_team_answers_and_the_revision_stays(frozen, scribe, auditor, node):
    url, client = f"/studies/S-1/revisions/1/sheets/{node.id}/rows/{scribe.target(0)}/", client_of(auditor)
    for _double_click in range(2):
        client.post(url, {"text": HOSTILE})
    assert "Node, row 1" in text_of(client.get("/studies/S-1/")).partition("await an answer")[2]
    scribe.client.post(url, {"text": "See the datasheet"})
    assert [(c.text, c.is_answer) for c in Comment.objects.all()] == [(HOSTILE, False), ("See the datasheet", True)]
    assert "await an answer" not in client.get("/studies/S-1/").text
    assert "Answered" in client.get("/studies/S-1/revisions/1/").text
    assert Revision.objects.get().snapshot == frozen.snapshot
    assert "datasheet" not in snapshots.canonical(snapshots.take(frozen.study))


def test_a_later_version_that_calculates_otherwise_says_so_and_still_shows_the_frozen_sil(frozen, member, monkeypatch):
    def far_rarer(row, safeguards, as_released=analysis._input):
        given = as_released(row, safeguards)
        return replace(given, rating=replace(given.rating, likelihood=1))

    monkeypatch.setattr(analysis, "_input", far_rarer)
    first = recalculate(frozen.content).deviations[0]
    assert (first.place, first.name, first.frozen, first.today < 2) == ("Trip", "need.sil", 2, True)
    client = client_of(member)
    for end in ("", f"sheets/{frozen.content['sheets'][0]['id']}/", "sign/prepared/"):
        assert "calculates other results than were frozen" in client.get(f"/studies/S-1/revisions/1/{end}").text
    assert "Trip SIL 2" in text_of(client.get("/studies/S-1/revisions/1/"))
    with pytest.raises(Refusal, match="Freeze a new revision"):
        protocol.render(frozen.snapshot, "en")


def test_a_snapshot_from_before_a_column_existed_still_reads_and_a_foreign_one_is_refused(frozen):
    older = copy.deepcopy(frozen.content)
    del older["sheets"][0]["records"]["hazop.scenario"][0]["waiver"]
    assert deviations(snapshots.read(older)) == []
    older["sheets"][0]["kind"] = "bow_tie"
    assert "no method bow_tie" in str(recalculate(older).failure)
    assert "format 2" in str(recalculate({"format": 2}).failure)
    assert "not a study" in str(recalculate({"format": 1, "sheets": 7}).failure)


@given(st.floats(1e-12, 1e6))
def test_rounding_noise_is_no_difference_but_a_printed_digit_is(value):
    assert list(differing({"pfd": [value]}, {"pfd": [value * (1 + 1e-9)], "new": 1})) == []
    assert list(differing({"pfd": value}, {"pfd": value * 1.001})) == [("pfd", value, value * 1.001)]
    assert list(differing({"pfd": value}, {})) == [("pfd", value, None)]
