"""Solves a large tree in a worker."""

from lopa.trees import event_analysis, fault_analysis
from lopa.trees.models import FAULT_TREE, StoredSolution
from lopa.trees.solving import Problem
from silapp.calc.messages import Message, Refusal
from silapp.history.changes import change, consistent_read
from silapp.jobs.starting import Product, Running
from silapp.sheets.draft import DraftStudy
from silapp.studies.models import Study


def solve(running: Running, sheet: str) -> Product:
    with consistent_read():
        problem = _problem(running.study, sheet)
    if problem is None:
        raise Refusal(Message("The tree cannot be solved as it stands. See the sheet's findings."))
    solution = problem.solve_to_the_limit()
    with change(running.user, running.study):
        if _problem(running.study, sheet) != problem:
            raise Refusal(Message("The tree was changed while it was being solved. Solve it again."))
        values = {"inputs_sha256": problem.sha256, "solution": solution}
        stored, _ = StoredSolution.objects.update_or_create(sheet_id=sheet, defaults=values)
    return Product(next_url=stored.get_absolute_url())


def _problem(study: Study, sheet_id: str) -> Problem | None:
    for sheet in DraftStudy(study).sheets:
        if sheet.id == sheet_id and sheet.kind.key == FAULT_TREE:
            return fault_analysis.solve(sheet).problem
        if sheet.id == sheet_id:
            return event_analysis.analysis_of(sheet).problem
    return None
