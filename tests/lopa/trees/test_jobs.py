from dataclasses import replace

import pytest

from lopa.calc.trees.limits import FULL
from lopa.trees import open_psa, solving
from lopa.trees.event_sheet import POINTS
from lopa.trees.models import FaultTreeRow, StoredSolution
from silapp.jobs.models import Job
from silapp.sheets import live
from silapp.sheets.filling import add_row, add_sheet, clear
from tests.lopa.calc.trees.building import entangled
from tests.lopa.trees.building import analysis, codes, fault_tree, post, recalculates_the_same, words
from tests.support.sheets import Scribe, run_jobs

PAIRS = 15


@pytest.fixture
def large(study, member):
    sheet = fault_tree(study)
    open_psa.store_tree(sheet, entangled(PAIRS).model_copy(update={"top": "top"}))
    return Scribe(member, sheet)


def solve(client, sheet):
    post(client, "solve-tree", sheet)
    run_jobs()
    return Job.objects.latest("created_at")


def test_a_large_tree_waits_for_its_job_and_a_stale_result_is_never_shown(large):
    sheet = large.sheet
    assert (analysis(sheet).results["outcome"], codes(sheet)) == ("incomplete", ["tree_not_solved"])
    before = live.version_of(sheet)
    assert solve(large.client, sheet).next_url == sheet.get_absolute_url()
    assert live.version_of(sheet) != before
    large.fill(2, text="Reworded")
    assert analysis(sheet).results["probability"] == pytest.approx(1 - 0.99**PAIRS)
    assert recalculates_the_same(sheet.study)
    changed = large.set(2, "probability", "0.9")
    assert analysis(sheet).results["probability"] is None
    assert "has changed since it was solved" in words(sheet)
    large.do("undo", change=changed["id"])
    assert analysis(sheet).results["minimal_cut_sets"] == PAIRS


def test_an_event_tree_over_a_large_tree_is_solved_in_a_job_too(large):
    sheet = clear(add_sheet(large.sheet.study, "event_tree", title="Events"))
    add_row(sheet, POINTS, per_year="2")
    add_row(sheet, POINTS, link="Tree")
    assert "Solve in the background" in words(sheet)
    solve(large.client, sheet)
    assert analysis(sheet).paths[0].per_year == pytest.approx(2 * 0.99**PAIRS)


def test_a_tree_past_the_limit_is_stopped_and_says_so(large, monkeypatch):
    monkeypatch.setattr(solving, "FULL", replace(FULL, seconds=0.01))
    assert "stopped at the time limit" in solve(large.client, large.sheet).error
    assert codes(large.sheet) == ["tree_not_solved"]


def test_a_tree_that_changes_during_its_job_stores_nothing(large, monkeypatch):
    edit = FaultTreeRow.objects.filter(name="a0")
    monkeypatch.setattr(solving.Problem, "solve_to_the_limit", lambda problem: edit.update(probability=0.5))
    assert "was changed while" in solve(large.client, large.sheet).error
    assert not StoredSolution.objects.exists()
