import math
from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lopa.calc.trees.event_tree import analyse_event_tree
from lopa.calc.trees.fault_tree import analyse
from lopa.calc.trees.mef_export import write_mef
from lopa.calc.trees.mef_import import read_mef
from lopa.calc.trees.model import BranchPoint, EventTree, InitiatingEvent
from tests.lopa.calc.trees.building import chances, events, gates, random_trees, states, total_chance, yearly


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-13)


def failing(tree, name):
    return [failed for failed, true in states(tree) if name in true]


@settings(max_examples=150)
@given(random_trees())
def test_probability_cut_sets_and_importance(tree):
    found = analyse(tree, listed=1000)
    sets, chance = failing(tree, tree.top), chances(tree)
    top = total_chance(sets, chance)
    assert found.probability == close(top)

    minimal = [one for one in sets if not any(other < one for other in sets)]
    assert found.cut_sets_by_order == Counter(map(len, minimal))
    assert Counter(frozenset(s.events) for s in found.most_likely_cut_sets) == Counter(minimal)
    values = sorted((math.prod(chance[name] for name in one) for one in minimal), reverse=True)
    assert [s.value for s in found.most_likely_cut_sets] == close(values)
    assert set(found.single_points_of_failure) == {name for one in minimal if len(one) == 1 for name in one}

    assert {row.event for row in found.importance} == set(chance)
    for row in found.importance:
        p = chance[row.event]
        q0, q1, lower, higher = (
            total_chance(sets, chance | {row.event: value}) for value in (0, 1, p / 10, min(p * 10, 1))
        )
        assert (row.birnbaum, row.top_if_lower, row.top_if_higher) == close((q1 - q0, lower, higher))
        if top:
            assert (row.fussell_vesely, row.risk_achievement_worth) == close(((top - q0) / top, q1 / top))
            assert row.risk_reduction_worth == pytest.approx(top / q0 if q0 else math.inf)


@settings(max_examples=40)
@given(random_trees(), st.data())
def test_frequency_is_the_sum_over_initiators(tree, data):
    other = data.draw(st.sampled_from(tree.gates)).name
    demand = tree.model_copy(
        update={
            "gates": tree.gates + gates(f"x = and f {tree.top}; y = and {other} i; i = or f g; top = or x y"),
            "events": tree.events + events(f=yearly(6), g=yearly(0.02)),
            "top": "top",
        }
    )
    first, second, chance = failing(tree, tree.top), failing(tree, other), chances(tree)
    expected = 6 * total_chance({*first, *second}, chance) + 0.02 * total_chance(second, chance)
    assert analyse(demand).frequency_per_year == close(expected)


@settings(max_examples=40)
@given(random_trees(), st.data())
def test_event_tree_paths_with_shared_events(tree, data):
    tops = data.draw(st.lists(st.sampled_from([gate.name for gate in tree.gates]), min_size=2, max_size=3))
    points = {f"b{n}": top for n, top in enumerate(tops)}
    found = analyse_event_tree(
        EventTree(
            gates=tree.gates,
            events=tree.events,
            common_causes=tree.common_causes,
            initiating_event=InitiatingEvent(name="start", frequency_per_year=3),
            branch_points=[BranchPoint(name=name, top=top) for name, top in points.items()],
        )
    )
    table = list(states(tree))
    for path in found.paths:
        sets = [s for s, true in table if all((points[b] in true) == yes for b, yes in path.answers.items())]
        assert path.frequency_per_year == close(3 * total_chance(sets, chances(tree)))
    assert sum(path.frequency_per_year for path in found.paths) == close(3)


@settings(max_examples=40)
@given(random_trees())
def test_export_and_import_keep_the_logic(tree):
    imported = read_mef(write_mef(tree))
    assert imported.warnings == ()
    assert chances(imported.tree) == chances(tree)
    assert set(failing(imported.tree, imported.tree.top)) == set(failing(tree, tree.top))
