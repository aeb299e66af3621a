import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from django.db import connection
from django.http import Http404
from django.test.utils import CaptureQueriesContext

from hazop.node import GRID
from silapp.history import changes
from silapp.history.models import Entry
from silapp.sheets import live
from silapp.sheets.columns import TextColumn
from silapp.sheets.copying import delete_sheet
from silapp.sheets.filling import add_row, add_sheet, clear
from silapp.studies.models import Action, Sheet
from tests.support.plants import HOSTILE, make_study
from tests.support.sheets import Scribe, new_id


def test_text_is_kept_as_typed(scribe):
    scribe.add(consequence=HOSTILE, comment="two\r\nlines\x00")
    assert (scribe.cell(0, "consequence").text, scribe.cell(0, "comment").text) == (HOSTILE, "two\nlines")


def test_a_stale_save_is_refused_with_the_newer_text(scribe, manager, node):
    scribe.add(consequence="First")
    Scribe(manager, node).fill(0, consequence="Second")
    scribe.fill(0, comment="A later edit of another cell")
    answer = scribe.set(0, "consequence", "Third", base="First")
    assert (answer["status"], answer["theirs"], answer["who"]) == ("conflict", "Second", "Manager (manager)")
    assert scribe.column("consequence") == ["Second"]


def test_a_conflict_over_an_action_names_who_reworded_it(scribe, manager, node):
    scribe.add(actions="Test the valve")
    Scribe(manager, node).fill(0, actions="Test the valve yearly")
    scribe.fill(0, safeguards="PSV")
    assert scribe.set(0, "actions", "Mine", base="Test the valve")["who"] == "Manager (manager)"


def test_different_cells_of_a_row_never_conflict(scribe, manager, node):
    scribe.add()
    Scribe(manager, node).fill(0, consequence="Leak", likelihood="3", actions="Check")
    for column, text in {"comment": "Note", "severity": "1,1,1", "sif": "Trip", "owners": "Operations"}.items():
        assert scribe.set(0, column, text, base="")["status"] == "saved"
    assert (scribe.cell(0, "consequence").text, scribe.cell(0, "likelihood").text) == ("Leak", "3")


def test_an_edit_sent_twice_is_made_once_and_does_not_undo_a_later_one(scribe):
    scribe.add()
    first = scribe.set(0, "consequence", "First")
    scribe.fill(0, consequence="")
    entries = Entry.objects.count()
    again = scribe.set(0, "consequence", "First", id=first["id"])
    assert (again["status"], "text" in again) == ("saved", False)
    assert (scribe.column("consequence"), Entry.objects.count()) == ([""], entries)


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        ("severity", "6,1,1", "no class 6"),
        ("severity", "5321", "one class for each of H, M, E"),
        ("likelihood", "0", "Use 1 to 5"),
        ("number", "four", "looks like 4 or 4.1"),
        ("owners", "Operations", "Write the action first"),
        ("sif", "x" * 201, "at most 200"),
        ("comment", "x" * 10_001, "at most 10000"),
        ("sil", "1", "out of date"),
    ],
)
def test_bad_input_names_its_cause_and_changes_nothing(scribe, column, text, cause):
    scribe.add()
    entries = Entry.objects.count()
    answer = scribe.set(0, column, text)
    assert (answer["status"], Entry.objects.count()) == ("refused", entries)
    assert cause in answer["error"]


def test_a_row_of_another_plant_cannot_be_reached_through_our_sheet(scribe, outsider, other_plant):
    theirs = Scribe(outsider, clear(add_sheet(make_study(other_plant, "T-1"), "hazop", title="Theirs")))
    theirs.add(consequence="Secret")
    scribe.add()
    row = theirs.target(0)
    answers = [
        scribe.set(0, "consequence", "Mine", target=row, base="wrong"),
        scribe.send("delete", level=2, target=row),
        scribe.send("place", level=2, source=row, beside=scribe.target(0), is_move=False),
        scribe.send("insert", path=[record["id"] for record in theirs.rows()[0].path[:2]] + [new_id()]),
    ]
    assert [answer["status"] for answer in answers] == ["refused"] * 4
    assert (theirs.column("consequence"), scribe.column("consequence")) == (["Secret"], [""])


def test_actions_keep_their_owners_when_lines_are_edited_moved_or_removed(scribe):
    scribe.add(actions="Test the valve\nPaint the tank\nTrain operators")
    scribe.fill(0, owners="Maintenance 2027-1-5\n\nOperations")
    scribe.fill(0, actions="Train all operators\n- Order spares for it\nTest the valve\nWrite it down")
    assert scribe.cell(0, "owners").text == "Operations\n\nMaintenance 2027-01-05"
    assert dict(Action.objects.values_list("number", "text")) == {
        1: "Test the valve",
        3: "Train all operators",
        4: "Order spares for it",
        5: "Write it down",
    }


@pytest.mark.parametrize("owner", ["Operations 03/01/27", "2027-02-30", "Operations 1.2.2027", "2027-01-01 Operations"])
def test_a_date_that_is_wrong_or_has_two_readings_is_refused(scribe, owner):
    scribe.add(actions="Check")
    assert scribe.set(0, "owners", owner)["status"] == "refused"


def test_a_browser_gets_only_the_rows_that_changed(scribe, node):
    for text in "abc":
        scribe.add(consequence=text)
    url = f"/sheets/{node.id}/changes/"
    version = scribe.client.get(url).json()["version"]
    assert scribe.client.get(url, {"since": version}).json() == {"version": version}
    scribe.fill(1, consequence="changed")
    grid = scribe.client.get(url, {"since": version}).json()["grids"]["scenarios"]
    assert (grid["order"], [row["cells"][4] for row in grid["rows"]]) == (None, ["changed"])
    assert len(scribe.client.get(url, {"since": "forgotten"}).json()["grids"]["scenarios"]["rows"]) == 3


def test_the_number_of_queries_does_not_grow_with_the_rows(scribe, node):
    def queries(more_rows):
        for _ in range(more_rows):
            name = new_id()
            add_row(node, GRID, consequence=name, severity="532", safeguards=f"+{name}", sif=name, actions=name)
        scribe.client.get("/studies/S-1/")  # Each new SIF gets its summary, once.
        row = scribe.rows()[0]
        with CaptureQueriesContext(connection) as made:
            scribe.do("set", column="comment", target=row.id, base=row.record["comment"], value=new_id())
            scribe.do("insert", path=[])
            for url in (f"/sheets/{node.id}/", "/studies/S-1/", "/studies/S-1/findings/", "/plants/P/sifs/"):
                assert scribe.client.get(url).status_code == 200
        return len(made)

    assert queries(2) == queries(20)


@pytest.mark.parametrize(("has_lock", "expected"), [(True, ["conflict", "saved"]), (False, ["saved", "saved"])])
def test_of_two_saves_at_once_one_wins_and_without_the_lock_both_would(
    transactional_db, scribe, manager, node, monkeypatch, has_lock, expected
):
    scribe.add()
    target, both_have_read, write = scribe.target(0), threading.Barrier(2), TextColumn.write

    def write_when_both_have_read(*arguments):
        with suppress(threading.BrokenBarrierError):
            both_have_read.wait(0.5 if has_lock else 30)
        write(*arguments)

    def save(writer):
        try:
            return writer.send("set", column="comment", target=target, base="", value=new_id())["status"]
        finally:
            connection.close()

    monkeypatch.setattr(TextColumn, "write", write_when_both_have_read)
    if not has_lock:
        monkeypatch.setattr(changes, "_begin", lambda *_: (None, "team", []))
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(save, [scribe, Scribe(manager, node)])) == expected


def test_a_sheet_that_is_deleted_in_the_middle_of_a_request_is_not_found(node):
    delete_sheet(Sheet.objects.get(id=node.id))
    with pytest.raises(Http404):
        live.changes(node)


def test_a_cell_drops_an_override_that_would_show_its_figures_backwards(scribe):
    scribe.add(comment="PFD \u202e0.01")
    assert scribe.cell(0, "comment").text == "PFD 0.01"
