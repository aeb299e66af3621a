import random

import pytest

from silapp.history.models import Entry
from silapp.plants.models import Barrier
from silapp.records.freezing import freeze
from silapp.sheets.filling import add_sheet, clear
from silapp.studies.models import Action, Sheet
from tests.support.plants import make_study
from tests.support.sheets import Scribe, new_id


@pytest.fixture
def tree(scribe):
    """Rows 1 and 2 are causes of one deviation, 2.1 is a second consequence, and 3 cites 2."""
    scribe.add(variable="Flow", text="Cause a", consequence="a")
    scribe.add(0, level=1, text="Cause b", consequence="b", severity="311", safeguards="+PSV", actions="Test it")
    scribe.add(1, level=2, consequence="Se fall 2")
    scribe.add(variable="Level", consequence="d", actions="See case 2")
    return scribe


@pytest.fixture
def elsewhere(member, plant):
    return Scribe(member, clear(add_sheet(make_study(plant, "S-2"), "hazop", title="Other")))


def content(scribe):
    return [[cell.text for cell in scribe.grid.cells(row)] for row in scribe.rows()]


def test_numbers_stay_put_when_rows_are_inserted(tree):
    tree.add(0, level=1)
    tree.add(4, level=2)
    tree.add()
    assert tree.column("number") == ["1", "1.1", "2", "2.1", "3", "3.1", "4"]


def test_references_follow_a_renumbering(tree):
    tree.add(0, level=1)
    tree.do("renumber")
    assert tree.column("number") == ["1", "2", "3", "3.1", "4"]
    assert (tree.cell(3, "consequence").text, tree.cell(4, "actions").text) == ("Se fall 3", "See case 3")
    tree.fill(2, number="17")
    assert tree.cell(3, "consequence").text == "Se fall 17"


def test_two_rows_may_share_a_number_only_if_nothing_cites_it(tree):
    assert "refers to row 2" in tree.set(0, "number", "2")["error"]
    tree.fill(0, number="3")
    assert ("3", "number_repeated") in tree.findings()


def test_a_reference_to_no_row_is_a_finding(tree):
    tree.fill(0, comment="see row 9")
    assert [row for row, code in tree.findings() if code == "reference_broken"] == ["1"]


def test_deleting_a_cited_row_says_where_it_is_used(tree):
    assert "row 2.1 refers to it" in tree.send("delete", level=2, target=tree.target(1))["error"]
    assert "row 3 refers to it" in tree.send("delete", level=1, target=tree.target(1, 1))["error"]


def test_the_number_of_a_signed_row_is_not_given_to_another(tree, member, study):
    freeze(member, study, "First", "en")
    tree.do("delete", level=2, target=tree.target(3))
    tree.add()
    tree.do("delete", level=2, target=tree.target(3))
    tree.add()
    assert tree.column("number")[-1] == "4"


def test_a_row_added_under_a_deleted_cause_is_not_lost(tree):
    path = [record["id"] for record in tree.rows()[3].path]
    tree.do("delete", level=0, target=path[0])
    tree.do("insert", path=[*path[:2], new_id()], beside=path[2])
    assert len(tree.rows()) == 4


def test_many_inserts_at_one_place_keep_their_order(scribe):
    scribe.add(consequence="first")
    scribe.add(consequence="last")
    top, made = scribe.target(0, 0), [[new_id() for _ in range(3)] for _ in range(30)]
    for path in made:
        scribe.do("insert", path=path, beside=top)
    assert [row.id for row in scribe.rows()[1:-1]] == [path[-1] for path in reversed(made)]


def test_moving_takes_the_whole_branch_and_keeps_its_numbers(tree):
    tree.do("move", level=1, target=tree.target(1, 1), up=True)
    assert tree.column("number") == ["2", "2.1", "1", "3"]
    tree.do("place", level=1, source=tree.target(3, 1), beside=tree.target(0, 1), is_move=True)
    assert (tree.column("number"), set(tree.column("variable"))) == (["2", "2.1", "3", "1"], {"Flow"})


def test_a_duplicate_has_its_own_numbers_references_and_actions(tree):
    tree.do("duplicate", level=1, target=tree.target(1, 1))
    assert tree.column("number") == ["1", "2", "2.1", "2.2", "2.3", "3"]
    assert tree.column("consequence")[3:5] == ["b", "Se fall 2.2"]
    tree.fill(3, actions="Test the other")
    assert tree.column("actions")[1:4] == ["Test it", "", "Test the other"]
    assert tree.cell(3, "safeguards").text == "+ PSV"


def test_a_branch_copied_to_another_study_does_not_cite_that_studys_rows(tree, elsewhere):
    elsewhere.do("place", level=0, source=tree.target(3, 0), is_move=False)
    assert elsewhere.column("actions") == ["See [Node] case 2"]


def test_a_move_to_another_study_is_one_change_that_can_be_undone(tree, elsewhere):
    tree.fill(3, actions="")
    before = content(tree)
    moved = elsewhere.do("place", level=0, source=tree.target(0, 0), is_move=True)
    assert (content(elsewhere), tree.column("consequence")) == (before[:3], ["d"])
    assert Action.objects.get().study.code == "S-2"
    elsewhere.do("undo", change=moved["id"])
    assert (content(tree), content(elsewhere)) == (before, [])


@pytest.mark.parametrize("how", ["copy", "move"])
def test_a_node_goes_to_another_study_with_everything_in_it(tree, node, member, elsewhere, how):
    before = content(tree)
    tree.client.post(f"/sheets/{node.id}/place/", {"how": how, "study": elsewhere.sheet.study_id})
    assert content(Scribe(member, Sheet.objects.get(study__code="S-2", title="Node"))) == before
    assert Sheet.objects.filter(id=node.id).exists() is (how == "copy")


def test_undoing_a_deletion_brings_back_the_branch_as_new_history(tree):
    tree.fill(3, actions="")
    tree.fill(1, owners="Maintenance 2027-03-01")
    before = content(tree)
    deletion = tree.do("delete", level=0, target=tree.target(0, 0))
    assert (len(tree.rows()), Action.objects.count()) == (1, 0)
    undo = tree.do("undo", change=deletion["id"])
    assert content(tree) == before
    assert set(Entry.objects.filter(change=undo["id"]).values_list("action", flat=True)) == {"insert"}
    tree.do("undo", change=undo["id"])
    assert len(tree.rows()) == 1


def test_undo_never_discards_someone_elses_work(scribe, manager, node):
    other = Scribe(manager, node)
    added = scribe.do("insert", path=[])
    typed = scribe.set(0, "consequence", "Mine")
    other.fill(0, consequence="Theirs", actions="Their action")
    assert scribe.send("undo", change=typed["id"])["status"] == "refused"
    other.fill(0, consequence="")
    assert scribe.send("undo", change=added["id"])["status"] == "refused"
    assert "your own" in other.send("undo", change=typed["id"])["error"]
    assert scribe.column("actions") == ["Their action"]


def test_undoing_a_typed_safeguard_removes_it_from_the_register_unless_it_is_used(scribe):
    scribe.add()
    scribe.add()
    typed = scribe.set(0, "safeguards", "Dike\nPSV")
    scribe.fill(1, safeguards="psv")
    scribe.do("undo", change=typed["id"])
    assert (scribe.column("safeguards"), [barrier.name for barrier in Barrier.objects.all()]) == (
        ["", "(PSV)"],
        ["PSV"],
    )


@pytest.mark.parametrize("seed", range(4))
def test_any_run_of_edits_is_undone_to_where_it_began(tree, seed):
    chance, before, done = random.Random(seed), content(tree), []
    for _ in range(14):
        row, level = chance.randrange(len(tree.rows())), chance.randrange(3)
        target, path = tree.target(row, level), [record["id"] for record in tree.rows()[row].path]
        column = chance.choice(["text", "actions", "safeguards", "sif"])
        kind, operation = chance.choice(
            [
                ("insert", {"path": path[:level], "beside": target}),
                ("move", {"level": level, "target": target, "up": chance.random() < 0.5}),
                ("duplicate", {"level": level, "target": target}),
                ("delete", {"level": 2, "target": path[2]}),
                ("renumber", {}),
                ("set", {}),
            ]
        )
        answer = tree.set(row, column, f"Text {chance.random()}") if kind == "set" else tree.send(kind, **operation)
        done.append(answer["id"])
    assert content(tree) != before
    for change in reversed(done):
        tree.do("undo", change=change)
    assert content(tree) == before
