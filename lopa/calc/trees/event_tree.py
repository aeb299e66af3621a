"""The analysis of an event tree.

Each path is solved as one fault tree: the initiating event and every answer under an AND. Events
that the branch points share are therefore counted once.
"""

import math
from collections import defaultdict
from dataclasses import dataclass

from pydantic import BaseModel

from lopa.calc.trees import advice
from lopa.calc.trees.checks import check_names
from lopa.calc.trees.diagrams import solve
from lopa.calc.trees.graph import build_graph
from lopa.calc.trees.limits import QUICK, Budget, Limits
from lopa.calc.trees.model import Event, EventTree, Gate, Logic, Path
from lopa.calc.trees.modules import split
from lopa.calc.trees.paths import describe, ordered_paths
from lopa.calc.trees.probability import Probabilities
from lopa.calc.trees.structure import Index, Structure
from lopa.calc.trees.values import MOMENT_YEARS, PER_YEAR, missing_logic, read_values
from silapp.calc.calibration import Calibration
from silapp.calc.default_calibration import DEFAULT
from silapp.calc.messages import Message, Refusal
from silapp.calc.sil import Outcome
from silapp.calc.working import Result, Step

# No user's name is blank, so this one is free.
_PATH = ""


@dataclass(frozen=True)
class PathResult:
    answers: dict[str, bool]
    outcome: str
    frequency_per_year: float | None
    if_independent_per_year: float | None
    """The product along the path, as by hand."""


@dataclass(frozen=True, kw_only=True)
class EventTreeAnalysis(Result):
    inputs: EventTree
    outcome: Outcome
    missing: tuple[Message, ...]
    frequency_per_year: float | None
    """Of the initiating event. The paths add up to it."""
    branch_probabilities: dict[str, float | None]
    """Of yes, for each branch point on its own."""
    paths: tuple[PathResult, ...]
    outcomes: dict[str, float | None]
    """Per year, summed over the paths that have the same named outcome."""


class EventTreeSolution(BaseModel):
    """The part of the analysis that takes time, as plain values that can be stored."""

    frequency_per_year: float | None
    branch_probabilities: list[float | None]
    paths_per_year: list[float | None]
    tested_together: list[str]
    """Periodically tested events that meet along a path."""


def solve_event_tree(
    tree: EventTree, calibration: Calibration = DEFAULT, *, limits: Limits = QUICK
) -> EventTreeSolution:
    budget, paths, index = Budget(limits), ordered_paths(tree), _index(tree)
    start, points = tree.initiating_event.name, [point.name for point in tree.branch_points]
    whole = index.below([start, *points])
    probabilities = read_values(whole, index, calibration).probabilities()

    def per_year(answers: dict[str, bool]) -> float | None:
        found = _chance({start: True, **answers}, index, probabilities, budget)
        return None if found is None else found / MOMENT_YEARS

    has_tested = any(event.periodically_tested for event in whole.events)
    return EventTreeSolution(
        frequency_per_year=per_year({}),
        branch_probabilities=[_chance({name: True}, index, probabilities, budget) for name in points],
        paths_per_year=[per_year(path.answers) for path in paths],
        tested_together=_tested_together(index, start, paths, budget) if has_tested else [],
    )


def analyse_event_tree(
    tree: EventTree,
    calibration: Calibration = DEFAULT,
    *,
    limits: Limits = QUICK,
    solution: EventTreeSolution | None = None,
) -> EventTreeAnalysis:
    """Given what `solve_event_tree` found for the same tree, it does no heavy work."""
    solution = solution or solve_event_tree(tree, calibration, limits=limits)
    points, index = [point.name for point in tree.branch_points], _index(tree)
    whole = index.below([tree.initiating_event.name, *points])
    values = read_values(whole, index, calibration)
    frequency, branches = solution.frequency_per_year, dict(zip(points, solution.branch_probabilities, strict=True))
    results = [
        PathResult(path.answers, path.outcome, per_year, _product(frequency, path, branches))
        for path, per_year in zip(ordered_paths(tree), solution.paths_per_year, strict=True)
    ]
    missing = (*missing_logic(whole), *values.missing)
    return EventTreeAnalysis(
        inputs=tree,
        outcome=Outcome.INCOMPLETE if missing else Outcome.ASSESSED,
        missing=missing,
        frequency_per_year=frequency,
        branch_probabilities=branches,
        paths=tuple(results),
        outcomes=_outcomes(results),
        steps=(*values.steps, *(_step(n, result) for n, result in enumerate(results, start=1))),
        warnings=(*values.warnings, *_advice(index, whole, solution.tested_together)),
    )


def _index(tree: EventTree) -> Index:
    """The initiating event and each branch point become an event, or a transfer to their fault tree."""
    start = tree.initiating_event
    gates, events = list(tree.gates), list(tree.events)
    leaves = [Event(name=start.name, frequency_per_year=start.frequency_per_year)]
    leaves += [Event(name=point.name, probability=point.probability) for point in tree.branch_points]
    check_names([leaf.name for leaf in leaves])
    for leaf, top in zip(leaves, [start.top, *(point.top for point in tree.branch_points)], strict=True):
        if top is None:
            events.append(leaf)
        elif leaf.probability is not None or leaf.frequency_per_year is not None:
            raise Refusal(Message("Give “{name}” a value or a fault tree, not both.", name=leaf.name))
        elif top != leaf.name:
            gates.append(Gate(name=leaf.name, kind="transfer", inputs=[top]))
    index = Index(Logic(gates=gates, events=events, common_causes=tree.common_causes))
    if index.is_frequency.get(start.name) is False:
        raise Refusal(Message("The initiating event “{name}” needs a frequency.", name=start.name))
    for point in tree.branch_points:
        if index.is_frequency.get(point.name):
            raise Refusal(Message("The branch point “{name}” needs a probability.", name=point.name))
    return index


def _joined(answers: dict[str, bool], index: Index) -> Structure:
    below = index.below(answers)
    noes = [name for name, yes in answers.items() if not yes]
    negations = [Gate(name=" " * n, kind="not", inputs=[name]) for n, name in enumerate(noes, start=1)]
    inputs = [name for name, yes in answers.items() if yes] + [gate.name for gate in negations]
    top = Gate(name=_PATH, kind="and", inputs=inputs)
    return Structure([*below.gates, *negations, top], below.events, below.common_causes)


def _chance(answers: dict[str, bool], index: Index, probabilities: dict[str, float], budget: Budget) -> float | None:
    structure = _joined(answers, index)
    budget.check(steps=len(structure.events) + sum(len(gate.inputs) for gate in structure.gates))
    if missing_logic(structure):
        return None
    graph = build_graph(structure, _PATH)
    if not all(name in probabilities for name in graph.names):
        return None
    return Probabilities(solve(split(graph), budget, with_cut_sets=False), graph.names, probabilities).top


def _product(frequency: float | None, path: Path, branches: dict[str, float | None]) -> float | None:
    factors = [p if yes else 1 - p for name, yes in path.answers.items() if (p := branches[name]) is not None]
    return None if frequency is None or len(factors) < len(path.answers) else frequency * math.prod(factors)


def _outcomes(results: list[PathResult]) -> dict[str, float | None]:
    parts = defaultdict(list)
    for result in results:
        if result.outcome:
            parts[result.outcome].append(result.frequency_per_year)
    return {name: None if None in found else math.fsum(filter(None, found)) for name, found in parts.items()}


def _step(number: int, result: PathResult) -> Step:
    formula = Message("exact, for {answers}", answers=describe(result.answers))
    return Step(Message("Path {number}", number=number), formula, result.frequency_per_year, PER_YEAR)


def _tested_together(index: Index, start: str, paths: list[Path], budget: Budget) -> list[str]:
    names: dict[str, None] = {}
    for path in paths:
        budget.check()
        failures = {name: True for name, yes in {start: True, **path.answers}.items() if yes}
        names |= dict.fromkeys(advice.tested_meetings(_joined(failures, index)).get(_PATH, ()))
    return list(names)


def _advice(index: Index, whole: Structure, tested_together: list[str]) -> list[Message]:
    warnings = [*advice.periodic_tests(whole), *advice.unused(index, whole)]
    return [*warnings, advice.tested_along_a_path(tested_together)] if tested_together else warnings
