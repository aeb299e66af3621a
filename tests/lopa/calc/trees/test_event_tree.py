import pytest

from lopa.calc.trees.event_tree import analyse_event_tree
from lopa.calc.trees.model import BranchPoint, EventTree, InitiatingEvent, Path
from silapp.calc.messages import Refusal
from tests.lopa.calc.trees.building import events, gates, yearly

PATHS = [
    Path(answers={"trip": True, "relief": True}, outcome="burst"),
    Path(answers={"trip": False}, outcome="safe"),
    Path(answers={"relief": False, "trip": True}, outcome="safe"),
]


def overpressure(**changes):
    fields = {
        "initiating_event": InitiatingEvent(name="demand", frequency_per_year=2),
        "branch_points": [
            BranchPoint(name="trip", probability=0.1),
            BranchPoint(name="relief", probability=0.01),
        ],
        "paths": PATHS,
    }
    return analyse_event_tree(EventTree(**fields | changes))


def test_paths_come_in_drawing_order_and_outcomes_are_summed():
    found = overpressure()
    assert [path.frequency_per_year for path in found.paths] == pytest.approx([1.8, 0.198, 0.002])
    assert found.outcomes == pytest.approx({"safe": 1.998, "burst": 0.002})


def test_an_event_shared_with_the_initiator_is_counted_once():
    found = overpressure(
        initiating_event=InitiatingEvent(name="demand", top="causes"),
        branch_points=[BranchPoint(name="trip", top="trip"), BranchPoint(name="relief", probability=0.01)],
        gates=gates("causes = and upset power; trip = or power sensor"),
        events=events(upset=yearly(2), power=0.1, sensor=0.2),
    )
    assert found.outcomes["burst"] == pytest.approx(2 * 0.1 * 0.01)
    assert found.paths[0].frequency_per_year == 0
    assert found.paths[-1].if_independent_per_year == pytest.approx(0.2 * 0.28 * 0.01)


def test_a_blank_leaves_open_only_the_paths_that_need_it():
    found = overpressure(branch_points=[BranchPoint(name="trip", probability=0.1), BranchPoint(name="relief")])
    assert found.outcome == "incomplete"
    assert [path.frequency_per_year for path in found.paths] == [pytest.approx(1.8), None, None]
    assert found.outcomes == {"safe": None, "burst": None}


def test_warns_of_tested_events_along_a_path():
    tested = {"probability": 0.01, "periodically_tested": True}
    points = [BranchPoint(name="trip", top="a"), BranchPoint(name="relief", top="b")]
    (warning,) = overpressure(branch_points=points, events=events(a=tested, b=tested)).warnings
    assert "a, b meet along a path" in str(warning)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"paths": PATHS[1:]}, "No path covers this case: trip: yes, relief: yes"),
        ({"paths": PATHS + PATHS[:1]}, "Two paths cover"),
        ({"paths": [*PATHS, Path(answers={"relief": True})]}, "some paths answer “trip”"),
        ({"paths": [Path(answers={"alarm": True})]}, "“alarm”, which is not a branch point"),
        ({"paths": [], "branch_points": [BranchPoint(name=f"b{n}") for n in range(11)]}, "1024 paths"),
        ({"paths": [], "branch_points": [BranchPoint(name="b", probability=2)]}, "outside 0 to 1"),
        ({"paths": [], "branch_points": [BranchPoint(name="b", top="demand")]}, "needs a probability"),
        ({"paths": [], "branch_points": [BranchPoint(name="b", top="b")]}, "not defined"),
        ({"paths": [], "branch_points": [BranchPoint(name="b", top="trip", probability=0.1)]}, "not both"),
        ({"initiating_event": InitiatingEvent(name="demand", top="trip")}, "needs a frequency"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(Refusal, match=words):
        overpressure(**changes)
