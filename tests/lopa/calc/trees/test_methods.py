import pytest

from lopa.calc.trees.fault_tree import analyse
from lopa.calc.trees.limits import FULL
from lopa.calc.trees.mef_import import read_mef
from silapp.calc.methods import methods
from tests.lopa.calc.trees.building import tree, yearly
from tests.shared_material import shared_cases, shared_file


def test_aralia_trees_give_the_published_answers():
    for case in shared_cases("fault-tree"):
        found = analyse(read_mef(shared_file(f"cases/{case['file']}").read_bytes()).tree, limits=FULL)
        assert found.probability == pytest.approx(case["expect"]["probability"], rel=case["tolerance"], abs=0)
        assert found.minimal_cut_sets == case["expect"]["minimal_cut_sets"]


def test_fault_tree_with_a_requirement_and_a_proposal():
    case = tree("top = and a v", a=yearly(0.5), v=0.1).model_dump()
    found = methods()["fault-tree"].run(case | {"tolerable_per_year": 1e-4, "proposed_values": {"v": 0.01}})
    assert found["frequency_per_year"] == pytest.approx(0.05)
    assert found["requirement"]["required_pfd"] == pytest.approx(0.002)
    assert (found["requirement"]["sil"], found["requirement_after"]["sil"]) == (2, 1)
    assert found["comparison"]["risk_reduction"] == pytest.approx(10)


def test_a_probability_sets_no_sil():
    case = tree("top = or v", v=0.1).model_dump() | {"tolerable_per_year": 1e-4}
    assert methods()["fault-tree"].run(case)["requirement"]["outcome"] == "incomplete"


def test_event_tree():
    case = {
        "initiating_event": {"name": "leak", "frequency_per_year": 0.01},
        "branch_points": [{"name": "ignition", "probability": 0.3}],
    }
    paths = methods()["event-tree"].run(case)["paths"]
    assert [path["frequency_per_year"] for path in paths] == pytest.approx([0.007, 0.003])
