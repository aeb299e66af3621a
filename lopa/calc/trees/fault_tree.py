"""The analysis of one fault tree."""

import math
from dataclasses import dataclass, replace

from lopa.calc.trees import advice
from lopa.calc.trees.importance import Importance, rank_events
from lopa.calc.trees.limits import QUICK, Budget, Limits
from lopa.calc.trees.model import LISTED_CUT_SETS, FaultTree
from lopa.calc.trees.solution import CutSets, Solution, Top, find_solution
from lopa.calc.trees.structure import Index, top_of
from lopa.calc.trees.values import PER_YEAR, Values, missing_logic, read_values
from silapp.calc.calibration import Calibration
from silapp.calc.default_calibration import DEFAULT
from silapp.calc.messages import Message
from silapp.calc.numbers import at_least
from silapp.calc.sil import Outcome
from silapp.calc.working import Result, Step


@dataclass(frozen=True)
class CutSet:
    events: tuple[str, ...]
    value: float | None
    """The product of the events' values, in the unit of the top."""
    share: float | None
    """Of the top value. Cut sets overlap, so the shares can add up to more than 1.

    None with NOT or XOR, where the value leaves out what must not occur and can exceed the top's.
    """


@dataclass(frozen=True, kw_only=True)
class Analysis(Result):
    inputs: FaultTree
    top: str | None
    outcome: Outcome = Outcome.INCOMPLETE
    missing: tuple[Message, ...]
    probability: float | None = None
    frequency_per_year: float | None = None
    lowest_frequency_per_year: float | None = None
    """With every class of frequencies at its lower edge, in a tree that has classes."""
    hand_value: float | None = None
    hand_values: dict[str, float | None]
    """At every gate and event."""
    minimal_cut_sets: int | None = None
    cut_sets_by_order: dict[int, int] | None = None
    most_likely_cut_sets: tuple[CutSet, ...] = ()
    """While a value is blank, the shortest ones."""
    single_points_of_failure: tuple[str, ...] | None = None
    importance: tuple[Importance, ...] = ()

    @property
    def value(self) -> float | None:
        return self.frequency_per_year if self.probability is None else self.probability


def analyse(
    tree: FaultTree,
    calibration: Calibration = DEFAULT,
    *,
    limits: Limits = QUICK,
    listed: int = LISTED_CUT_SETS,
    solution: Solution | None = None,
) -> Analysis:
    """The exact top value, cut sets and importance. A blank value still leaves the cut sets.

    Given what `solve_fault_tree` found for the same tree, it does no heavy work.

    >>> from lopa.calc.trees.model import Event, Gate
    >>> events = [Event(name="a", probability=0.5), Event(name="b", probability=0.25)]
    >>> found = analyse(FaultTree(gates=[Gate(name="top", kind="or", inputs=["a", "b"])], events=events))
    >>> found.probability, found.hand_value, found.minimal_cut_sets
    (0.625, 0.75, 2)
    """
    budget = Budget(limits)
    index = Index(tree)
    top = top_of(tree)
    if top is None:
        return Analysis(inputs=tree, top=None, missing=(Message("the top event"),), hand_values={})
    structure = index.below([top])
    values = read_values(structure, index, calibration)
    solution = solution or find_solution(structure, top, values, listed, budget)
    analysis = Analysis(
        inputs=tree,
        top=top,
        missing=(*missing_logic(structure), *values.missing),
        hand_values=solution.hand_values,
        steps=tuple(values.steps),
        warnings=(*values.warnings, *advice.periodic_tests(structure), *advice.unused(index, structure)),
    )
    if solution.top:
        analysis = _with_top_value(replace(analysis, hand_value=solution.hand_values[top]), solution.top, values)
    return _with_cut_sets(analysis, solution.cut_sets, values) if solution.cut_sets else analysis


def solve_fault_tree(tree: FaultTree, calibration: Calibration = DEFAULT, *, limits: Limits = QUICK) -> Solution:
    """The heavy part of `analyse`, for a job to store."""
    budget, index, top = Budget(limits), Index(tree), top_of(tree)
    if top is None:
        return Solution(hand_values={})
    structure = index.below([top])
    return find_solution(structure, top, read_values(structure, index, calibration), LISTED_CUT_SETS, budget)


def _with_top_value(analysis: Analysis, top: Top, values: Values) -> Analysis:
    is_frequency = bool(values.frequencies)
    unit = PER_YEAR if is_frequency else ""
    steps = (
        Step(Message("By hand"), Message("multiply at AND gates, add at OR gates"), analysis.hand_value, unit),
        Step(Message("Top event"), Message("exact, from a binary decision diagram"), top.value, unit),
    )
    return replace(
        analysis,
        outcome=Outcome.ASSESSED,
        probability=None if is_frequency else top.value,
        frequency_per_year=top.value if is_frequency else None,
        lowest_frequency_per_year=top.at_class_floors,
        importance=rank_events(top.value, dict(top.slopes), values),
        steps=analysis.steps + steps,
        warnings=analysis.warnings + _hand_warning(analysis.hand_value, top.value),
    )


def _hand_warning(by_hand: float | None, exact: float) -> tuple[Message, ...]:
    if by_hand is None or at_least(by_hand, exact):
        return ()
    return (
        Message(
            "The hand method gives {by_hand}, which is below the exact {exact}. It cannot allow for "
            "repeated events, common causes or negation.",
            by_hand=by_hand,
            exact=exact,
        ),
    )


def _with_cut_sets(analysis: Analysis, found: CutSets, values: Values) -> Analysis:
    by_order = dict(found.by_order)
    warnings = []
    if not by_order:
        warnings.append(Message("No combination of events leads to the top event. Check the logic."))
    if 0 in by_order:
        warnings.append(Message("The top event occurs even when no event does. Check the logic."))
    if not found.is_coherent:
        warnings.append(
            Message(
                "The tree has NOT or XOR gates. Its cut sets name only the events that occur, and leave out "
                "those that must not. The top value allows for both."
            )
        )
    return replace(
        analysis,
        minimal_cut_sets=sum(by_order.values()),
        cut_sets_by_order=by_order,
        most_likely_cut_sets=tuple(
            _cut_set(names, analysis.value, values, found.is_coherent) for names in found.most_likely
        ),
        single_points_of_failure=tuple(found.single_points),
        warnings=(*analysis.warnings, *warnings),
    )


def _cut_set(events: list[str], top: float | None, values: Values, is_coherent: bool) -> CutSet:
    value = None if top is None else math.prod((values.of[event] or 0.0 for event in events), start=1.0)
    return CutSet(tuple(events), value, value / top if top and value is not None and is_coherent else None)
