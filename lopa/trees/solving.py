"""Where a tree's solution comes from: this request if the tree is small enough, or else a job."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

from lopa.calc.trees.advice import is_about_tests
from lopa.calc.trees.limits import FULL, TooLarge
from lopa.calc.trees.model import EventTree, FaultTree
from lopa.trees.logic import Logic
from lopa.trees.models import StoredSolution
from silapp.calc.calibration import Calibration
from silapp.calc.findings import Finding
from silapp.calc.messages import Message, Refusal
from silapp.sheets.data import Record, SheetData
from silapp.sheets.kinds import StoredWork

_METHOD_VERSION = 1
"""Raise it when a change to the calculation makes stored solutions wrong."""

NEEDS_JOB = "tree_not_solved"


@dataclass(frozen=True)
class Problem:
    """All that a solution depends on. It holds no descriptions, so rewording a row never makes one stale."""

    sha256: str
    tree: FaultTree | EventTree = field(compare=False)
    calibration: Calibration = field(compare=False)

    @classmethod
    def of(cls, tree: FaultTree | EventTree, calibration: Calibration) -> "Problem":
        edges = [
            likelihood.upper_per_year and float(likelihood.upper_per_year) for likelihood in calibration.likelihoods
        ]
        inputs = json.dumps([_METHOD_VERSION, tree.model_dump(), edges], sort_keys=True)
        return cls(hashlib.sha256(inputs.encode()).hexdigest(), tree, calibration)

    def solve_to_the_limit(self) -> Any:
        """As JSON. For a job: it can take a minute."""
        from lopa.calc.trees.isolation import run_isolated

        solution = run_isolated(self.method()[0], self.tree, self.calibration, limits=FULL)
        return json.loads(solution.model_dump_json())

    def method(self) -> tuple[Any, Any, Any]:
        """How to solve it, the solution's type, and how to analyse it. They bring in the diagram library."""
        from lopa.calc.trees import event_tree, fault_tree, solution

        if isinstance(self.tree, FaultTree):
            return fault_tree.solve_fault_tree, solution.Solution, fault_tree.analyse
        return event_tree.solve_event_tree, event_tree.EventTreeSolution, event_tree.analyse_event_tree


def analyse(problem: Problem, logic: Logic) -> tuple[Any, list[Finding]]:
    """The calculation's result, or None, and what stands in its way or should be looked at."""
    _, solution_type, analyse_with = problem.method()
    stored = next(iter(logic.home.records(StoredSolution)), None)
    try:
        solution = _solve_quickly(problem)
        if solution is None and stored and stored["inputs_sha256"] == problem.sha256:
            solution = solution_type.model_validate(stored["solution"])
        if solution is None:
            return None, [Finding(NEEDS_JOB, _why_unsolved(is_stale=stored is not None))]
        result = analyse_with(problem.tree, problem.calibration, solution=solution)
    except Refusal as refusal:
        return None, [Finding("tree_invalid", reason(refusal), _row(reason(refusal), logic))]
    return result, list(_findings(result, logic))


def stored_work(sheet: SheetData, problem: Problem | None) -> Iterator[StoredWork]:
    for stored in sheet.records(StoredSolution):
        if problem and stored["inputs_sha256"] == problem.sha256:
            yield StoredWork(Message("The solution of a large tree"), partial(_solve_again, stored, problem))


def _solve_again(stored: Record, problem: Problem) -> None:
    stored["solution"] = problem.solve_to_the_limit()


@lru_cache(maxsize=64)
def _solve_quickly(problem: Problem) -> Any:
    try:
        return problem.method()[0](problem.tree, problem.calibration)
    except TooLarge:
        return None


def reason(refusal: Refusal) -> Message:
    """The trees' calculations refuse with a message, never with plain text."""
    assert isinstance(refusal.message, Message)
    return refusal.message


def _why_unsolved(is_stale: bool) -> Message:
    if is_stale:
        return Message("The tree has changed since it was solved. It is large, so solve it again in the background.")
    return Message("The tree is too large to solve while you type. Solve it in the background.")


def _findings(result: Any, logic: Logic) -> Iterator[Finding]:
    for blank in result.missing:
        yield Finding("incomplete", Message("Missing: {missing}.", missing=blank), _row(blank, logic))
    for warning in result.warnings:
        is_open = is_about_tests(warning)
        yield Finding("tested_together" if is_open else "tree_advice", warning, _row(warning, logic), is_open)


def _row(message: Message, logic: Logic) -> str:
    return logic.row_of(message.values.get("gate") or message.values.get("name"))
