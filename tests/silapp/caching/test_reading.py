from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.paginator import Paginator
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from hazop.models import Scenario
from hazop.node import GRID
from silapp.caching import middleware, program, refreshing
from silapp.caching.models import Summary
from silapp.caching.parts import Stage
from silapp.caching.reading import prepare
from silapp.caching.tasks import refresh_summaries
from silapp.history.changes import change
from silapp.plants.models import Barrier
from silapp.sheets.demands import sif_needs
from silapp.sheets.filling import add_row, add_sheet, clear
from silapp.sheets.placements import Placements
from silapp.studies.models import Action
from silapp.web.usage import Places
from tests.support.plants import client_of, make_study


def rated_node(study, name):
    """In Johansson's (2006) matrix K 3 with S 2 reads SIL 1, and with S 3 SIL 2."""
    node = clear(add_sheet(study, "hazop", title=name))
    cells = {"consequence": f"Overpressure in {name}", "safeguards": f"Valve {name}", "actions": f"Check {name}"}
    return add_row(node, GRID, severity="311", likelihood="2", sif=f"Trip {name}", **cells)[-1]


def catch_up(plant):
    prepare(plant, Stage.WORDS)


@pytest.fixture
def calculated(monkeypatch):
    """The part and subject of each summary that is calculated."""
    done, calculate = [], refreshing._calculate

    def noting(part, work):
        done.append((part.name, work.summary.subject))
        calculate(part, work)

    monkeypatch.setattr(refreshing, "_calculate", noting)
    return done


def test_an_edit_recalculates_only_the_sheets_that_read_it_and_a_new_program_all(study, plant, calculated, monkeypatch):
    one, other = rated_node(study, "A"), rated_node(study, "B")

    def sheets_after(_edit):
        calculated.clear()
        catch_up(plant)
        return {subject for part, subject in calculated if part == "sheet"}

    assert sheets_after("their making") == {one.sheet_id, other.sheet_id}
    assert sheets_after(Scenario.objects.filter(id=one.id).update(likelihood=3)) == {one.sheet_id}
    assert sheets_after(Barrier.objects.filter(name="Valve B").update(pfd=0.1)) == {other.sheet_id}
    assert sheets_after(Action.objects.filter(text="Check A").update(owner="Process")) == {one.sheet_id}
    assert sheets_after(Barrier.objects.create(plant=plant, name="Unused")) == set()
    tomorrow = timezone.localdate() + timedelta(days=1)
    assert sheets_after(monkeypatch.setattr(timezone, "localdate", lambda: tomorrow)) == set()
    assert [part for part, _subject in calculated] == ["standing", "standing"]
    assert sheets_after(monkeypatch.setattr(program, "fingerprint", lambda: "next")) == {one.sheet_id, other.sheet_id}


def test_pages_ask_as_many_questions_of_a_larger_plant_and_read_no_sheet(study, plant, member):
    row, client = rated_node(study, "A"), client_of(member)
    pages = ["", "sifs/", "verifications/", "matrix/1/k3/s2/", "actions/", "trace/?tag=Trip", f"sifs/{row.sif_id}/"]
    pages = [f"/plants/P/{page}" for page in pages] + ["/studies/S-1/", "/studies/S-1/review/", "/search/?q=pressure"]

    def questions(page):
        with CaptureQueriesContext(connection) as queries:
            assert client.get(page).status_code == 200
        assert not any("FROM hazop_safeguard" in query["sql"] for query in queries), page
        return len(queries)

    catch_up(plant)
    few = {page: questions(page) for page in pages}
    rated_node(study, "B"), rated_node(make_study(plant, "S-2"), "C")
    catch_up(plant)
    assert {page: questions(page) for page in pages} == few


def test_search_finds_what_was_typed_before_and_after_its_words_were_gathered(study, plant, member):
    row, client = rated_node(study, "A"), client_of(member)

    def kinds(words):
        return [kind.model for kind in client.get("/search/", {"q": words}).context["hits"]]

    catch_up(plant)
    Scenario.objects.update(comment="Klorgasläckage")
    Action.objects.update(evidence="Klorgasvarnare finns")
    Barrier.objects.update(description="Mot KLORGASEN")
    add_sheet(study, "hazop", title="New", notes="klorgaser")
    unseen = kinds("rgas")
    catch_up(plant)
    assert len(unseen) == 4
    assert (kinds("rgas"), kinds("LÄCK pressure"), kinds("läck varnare")) == (unseen, [type(row)], [])


def test_pages_that_cut_across_sheets_leave_out_no_row_and_repeat_none(study, plant):
    valve, numbers = Barrier.objects.create(plant=plant, name="Valve"), {"A": "123", "B": "12"}
    for title, own in numbers.items():
        node = clear(add_sheet(study, "hazop", title=title))
        for _number in own:
            add_row(node, GRID, severity="311", likelihood="2", safeguards="Valve")
    catch_up(plant)
    expected = [(title, number) for title, own in numbers.items() for number in own]
    rated, used = (Paginator(rows, 2) for rows in (Placements(plant, 1, 3, 2), Places(valve)))
    assert [(row["title"], row["number"]) for page in rated for row in page] == expected
    assert sorted(link.label for page in used for link in page) == [f"S-1: {t}, row {n}" for t, n in expected]


@pytest.mark.django_db(transaction=True)
def test_an_edit_that_commits_late_is_not_missed_and_a_waiting_reader_is_told(study, plant, member, monkeypatch):
    slow, quick = rated_node(study, "A"), rated_node(make_study(plant, "S-2"), "B")
    refresh_summaries(0)
    assert not Summary.objects.filter(is_stale=True).exists()

    def edit_and_read():
        with change(member, quick.sheet.study):
            Scenario.objects.filter(id=quick.id).update(likelihood=3)
        catch_up(plant)
        connection.close()

    with change(member, study), ThreadPoolExecutor(1) as elsewhere:
        Scenario.objects.filter(id=slow.id).update(likelihood=3)
        elsewhere.submit(edit_and_read).result()
    assert [found.need.sil for found in sif_needs(plant).values()] == [2, 2]

    monkeypatch.setattr(middleware, "_FIRST_PATIENCE_S", 1e-9)
    monkeypatch.setattr(refreshing, "_FEW", 0)
    client = client_of(member)
    assert client.get("/plants/P/trace/", headers={"Accept": "text/html"}).status_code == 200
    notice = client.get("/plants/P/", headers={"Accept": "text/html"})
    assert (notice.status_code, notice["Refresh"], "SIL 1" in notice.text) == (202, "0", False)
    page = client.get("/plants/P/", headers={"Accept": "text/html"})
    assert [(need.sil, count) for need, *_, count in page.context["needs"]] == [(2, 2)]
