from hazop.models import Event
from silapp.history.checking import breaks
from silapp.history.models import Entry
from silapp.plants.models import Barrier
from silapp.sheets.filling import add_sheet, clear
from silapp.studies.models import Action
from tests.support.forms import sent_by_browser
from tests.support.plants import client_of, make_study
from tests.support.records import text_of
from tests.support.sheets import Scribe


def last(subject, action):
    return Entry.objects.filter(subject=subject, action=action).latest("id")


def restore(user, entry, root="/studies/S-1"):
    """The refusal, or None."""
    client, url = client_of(user), f"{root}/history/{entry.id}/restore/"
    response = client.post(url, sent_by_browser(client.get(url)))
    return None if response.status_code == 302 else response.context["form"].errors.as_text()


def test_an_old_value_comes_back_as_a_new_change_and_other_cells_stay(scribe, manager):
    scribe.add(consequence="First", severity="311")
    scribe.fill(0, severity="-")
    edit = last("hazop.scenario", "update")
    scribe.fill(0, severity="111", consequence="Second")
    assert f"/history/{edit.id}/restore/" in client_of(manager).get("/studies/S-1/history/").text
    assert restore(manager, edit) is None
    assert (scribe.column("severity"), scribe.column("consequence")) == (["3,1,1"], ["Second"])
    newest = last("hazop.scenario", "update")
    assert (newest.user_id, newest.reason) == (manager.id, f"Restored from entry {edit.id}")


def test_nothing_is_replaced_unseen(scribe, manager):
    scribe.add(consequence="First")
    scribe.fill(0, consequence="Second")
    client, url = client_of(manager), f"/studies/S-1/history/{last('hazop.scenario', 'update').id}/restore/"
    sent = sent_by_browser(client.get(url))
    scribe.fill(0, consequence="Third")
    assert "Third First" in text_of(client.post(url, sent))
    assert scribe.column("consequence") == ["Third"]


def test_a_deleted_branch_comes_back_whole_and_only_once(scribe, manager):
    scribe.add(variable="Flow", text="Valve", consequence="Leak", safeguards="+PSV", actions="Check", owners="Process")
    scribe.add(0, level=2, consequence="Fire")
    scribe.add(variable="Level")
    before = [scribe.grid.cells(row) for row in scribe.rows()]
    scribe.do("delete", level=0, target=scribe.target(0, 0))
    assert not Action.objects.exists()
    deletion = last("hazop.scenario", "delete")
    assert restore(manager, deletion) is None
    assert [scribe.grid.cells(row) for row in scribe.rows()] == before
    assert "back already" in restore(manager, deletion)
    assert list(breaks()) == []


def test_a_row_waits_for_its_sheet_which_comes_back_with_the_links_to_it(scribe, manager, node, study):
    Scribe(manager, clear(add_sheet(study, "screening", title="Screening"))).add()
    Event.objects.update(node=node)
    scribe.add(consequence="Kept")
    scribe.add(consequence="Deleted first")
    scribe.do("delete", level=2, target=scribe.target(1))
    row = last("hazop.scenario", "delete")
    scribe.client.post(f"/sheets/{node.id}/delete/")
    assert "Restore that first" in restore(manager, row)
    assert (restore(manager, last("studies.sheet", "delete")), restore(manager, row)) == (None, None)
    assert (scribe.column("consequence"), Event.objects.get().node_id) == (["Kept", "Deleted first"], node.id)


def test_a_register_value_must_pass_its_form_beside_todays_values(plant, member):
    Barrier.objects.create(plant=plant, name="Alarm", pfd=0.1)
    Barrier.objects.update(pfd=0.01)
    edit = last("plants.barrier", "update")
    Barrier.objects.update(is_effective=True)
    assert "less than 100 times" in restore(member, edit, "/plants/P")
    Barrier.objects.update(is_effective=False)
    assert (restore(member, edit, "/plants/P"), Barrier.objects.get().pfd) == (None, 0.1)


def test_roles_closings_and_other_studies_entries_cannot_be_restored(scribe, member, auditor, plant):
    scribe.add(actions="Check")
    scribe.client.post("/studies/S-1/actions/1/close/", {"evidence": "Done"})
    auditor.memberships.update(role="team")
    make_study(plant, "S-2")
    for root, entry in (
        ("/plants/P", last("accounts.membership", "update")),
        ("/studies/S-1", last("studies.action", "update")),
        ("/studies/S-2", last("hazop.scenario", "update")),
    ):
        assert scribe.client.post(f"{root}/history/{entry.id}/restore/").status_code == 404
