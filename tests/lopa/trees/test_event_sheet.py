import pytest

from lopa.trees.event_sheet import POINTS
from silapp.sheets.filling import add_row, add_sheet, clear
from tests.lopa.trees.building import analysis, codes, fault_tree, post, recalculates_the_same, row, words
from tests.support.sheets import Scribe


def event_tree(study, *points):
    sheet = clear(add_sheet(study, "event_tree", title="Leak"))
    for cells in ({"text": "Leak", "per_year": "0.01"}, *points):
        add_row(sheet, POINTS, **cells)
    return sheet


@pytest.fixture
def leak(study):
    return event_tree(study, {"text": "Not isolated", "probability": "0.1"}, {"text": "Ignites", "probability": "0.3"})


@pytest.fixture
def sequences(member, leak):
    return Scribe(member, leak, "sequences")


def test_outcomes_are_unknown_until_every_path_has_one(leak, sequences):
    sequences.add(answers="b no", outcome="Small")
    assert (analysis(leak).outcomes, codes(leak)) == ({"Small": None}, ["outcome_missing"] * 2)
    post(sequences.client, "add-sequences", leak)
    assert sequences.column("answers") == ["B-", "B+ C-", "B+ C+"]
    sequences.fill(1, outcome="small")
    sequences.fill(2, outcome="Fire")
    assert analysis(leak).outcomes == pytest.approx({"Small": 0.0097, "Fire": 0.0003})
    assert [offer.per_year for offer in analysis(leak).frequencies] == pytest.approx([0.0097, 0.0003])
    assert codes(leak) == []
    assert recalculates_the_same(leak.study)


def test_answers_follow_a_branch_point_that_is_moved(member, leak, sequences):
    sequences.add(answers="B ja, C nej", outcome="Cloud")
    points = Scribe(member, leak)
    points.do("move", level=0, target=points.target(2), up=True)
    assert (sequences.column("answers"), sequences.column("per_year")) == (["B- C+"], ["7e-4"])
    assert "cannot be deleted" in points.send("delete", level=0, target=points.target(1))["error"]


def test_bad_answers_and_overlapping_sequences(leak, sequences):
    sequences.add(answers="B+", outcome="Large")
    for typed, cause in (
        ("B", "Write the answers"),
        ("D+", "no branch point D"),
        ("A+", "no branch"),
        ("B+B-", "twice"),
    ):
        assert cause in sequences.set(0, "answers", typed)["error"]
    sequences.add(answers="C+", outcome="Fire")
    assert "Two paths cover this case: B: yes, C: yes." in words(leak)
    assert analysis(leak).outcomes == {"Large": None, "Fire": None}


def test_an_event_shared_by_two_fault_trees_counts_once(study):
    fault_tree(
        study, row(0, kind="or"), row(1, name="Power", probability="0.1"), row(1, probability="0.2"), title="Pump"
    )
    fault_tree(study, row(0, kind="or"), row(1, link="Pump: Power"), row(1, probability="0.3"), title="Fan")
    sheet = event_tree(study, {"link": "Pump"}, {"link": "Fan"})
    expected = [0.9 * 0.8 * 0.7, 0.9 * 0.8 * 0.3, 0.9 * 0.2 * 0.7, 0.1 + 0.9 * 0.2 * 0.3]
    assert [path.per_year for path in analysis(sheet).paths] == pytest.approx([0.01 * p for p in expected])
    assert "4 0.00154 0.001036" in words(sheet)


def test_the_same_name_in_two_trees_is_pointed_out(study):
    for title in ("Pump", "Fan"):
        fault_tree(study, row(0, kind="or"), row(1, name="Power", probability="0.1"), title=title)
    assert "same_name" in codes(event_tree(study, {"link": "Pump"}, {"link": "Fan"}))


def test_new_and_emptied_sheets_say_what_to_do(study):
    for kind in ("event_tree", "fault_tree"):
        sheet = add_sheet(study, kind, title="New")
        assert "Missing: the value of" in words(sheet)
        assert "Add a row for the" in words(clear(sheet))
