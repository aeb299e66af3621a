import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from hypothesis import HealthCheck, given, settings

from lopa.calc.trees.mef_export import write_mef
from lopa.trees import open_psa
from lopa.trees.examples import add_trees
from silapp.sheets.draft import DraftStudy
from silapp.studies.models import Sheet
from tests.lopa.calc.trees.building import chances, random_trees, states, total_chance, tree
from tests.lopa.trees.building import analysis, fault_tree, row, words
from tests.shared_material import shared_cases, shared_file
from tests.support.plants import client_of


@pytest.fixture
def upload(study, member):
    def send(content, **more):
        values = {"title": "Imported", "file": SimpleUploadedFile("tree.xml", content), **more}
        return client_of(member).post(reverse("new-sheet", args=[study.code, "fault_tree"]), values)

    return send


def imported():
    return Sheet.objects.get(title="Imported")


def test_an_export_comes_back_with_its_values_and_words(study, auditor, upload):
    proposal = add_trees(study)[1]
    upload(client_of(auditor).get(reverse("export-tree", args=[proposal.id])).content)
    assert analysis(imported()).results == analysis(proposal).results | {"comparison": None}
    assert "CC1 Båda ventilerna sätts igen" in words(imported())


@settings(max_examples=10, suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])
@given(given_tree=random_trees())
def test_a_tree_means_the_same_as_rows(study, given_tree):
    sheet = fault_tree(study)
    open_psa.store_tree(sheet, given_tree)
    failing = [failed for failed, true in states(given_tree) if given_tree.top in true]
    assert analysis(sheet).solved.value == pytest.approx(total_chance(failing, chances(given_tree)), abs=1e-12)


def test_the_tree_with_82_billion_cut_sets(upload):
    (case,) = (case for case in shared_cases("fault-tree") if "das9209" in case["file"])
    upload(shared_file(f"cases/{case['file']}").read_bytes())
    assert analysis(imported()).solved.value == pytest.approx(
        case["expect"]["probability"], rel=case["tolerance"], abs=0
    )
    assert "Minimal cut sets: 82 000 000 000" in words(imported())


def test_a_deep_tree_is_laid_out_as_subtrees(upload):
    text = ";".join(f"g{n + 1} = and g{n} e{n}" for n in range(30))
    upload(write_mef(tree(text, g0=0.5, **{f"e{n}": 0.5 for n in range(30)})))
    data = DraftStudy(imported().study).sheet(imported().id)
    assert max(row.depth for row in data.kind.grids[0].rows(data)) == 12
    assert data.analysis.solved.value == pytest.approx(0.5**31, abs=0)


def test_one_of_several_tops_is_chosen_and_the_rest_is_named(upload):
    content = write_mef(tree("one = or a b; two = and a c", a=0.5, b=0.5, c=0.1))
    assert "several top gates: one, two" in upload(content).text
    upload(content, top="two")
    assert analysis(imported()).solved.value == pytest.approx(0.05)
    assert "not imported: one, b." in words(imported())


def test_a_refused_file_names_the_cause_and_leaves_no_sheet(upload, monkeypatch):
    good = write_mef(tree("top = or a b", a=0.5, b=0.25))
    for content, cause in [
        (good.replace(b'<float value="0.5" />', b"<exponential/>"), "&lt;exponential&gt;"),
        (good.replace(b"0.5", b"1.5"), "outside 0 to 1"),
        (good.replace(b"0.5", b"half"), "a: “half” is not a number"),
        (good.replace(b'<basic-event name="a" />', b'<gate name="top"/>'), "cycle"),
        (good.replace(b"<opsa-mef>", b'<!DOCTYPE x [<!ENTITY e "e">]><opsa-mef>'), "DOCTYPE"),
        (b" " * (5 * 2**20 + 1), "larger than 5 MB"),
    ]:
        assert cause in upload(content).text
    monkeypatch.setattr(open_psa, "MAX_ROWS", 2)
    assert "more than 2 rows" in upload(good).text
    assert not Sheet.objects.exists()


def test_an_unfinished_tree_is_not_exported(study, member):
    sheet = fault_tree(study, row(0, kind="or"))
    assert "Complete the gate" in client_of(member).get(reverse("export-tree", args=[sheet.id]), follow=True).text
