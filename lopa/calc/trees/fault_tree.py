"""The analysis of one fault tree."""

import math
from dataclasses import dataclass, replace
from itertools import islice

from lopa.calc.trees import advice, cut_sets
from lopa.calc.trees.diagrams import Solved, solve
from lopa.calc.trees.graph import build_graph
from lopa.calc.trees.hand_method import hand_values
from lopa.calc.trees.importance import Importance, rank_events
from lopa.calc.trees.limits import QUICK, Budget, Limits
from lopa.calc.trees.model import LISTED_CUT_SETS, FaultTree
from lopa.calc.trees.modules import split
from lopa.calc.trees.probability import Probabilities
from lopa.calc.trees.structure import Index, top_of
from lopa.calc.trees.values import MOMENT_YEARS, PER_YEAR, Values, missing_logic, read_values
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
    """Of the top value. Cut sets overlap, so the shares can add up to more than 1."""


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
) -> Analysis:
    """The exact top value, cut sets and importance. A blank value still leaves the cut sets.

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
    by_hand = hand_values(structure, values, budget)
    open_logic = missing_logic(structure)
    analysis = Analysis(
        inputs=tree,
        top=top,
        missing=(*open_logic, *values.missing),
        hand_values=by_hand,
        steps=tuple(values.steps),
        warnings=(*values.warnings, *advice.periodic_tests(structure), *advice.unused(index, structure)),
    )
    if open_logic:
        return analysis
    budget.check()
    graph = build_graph(structure, top)
    modules = solve(split(graph), budget)
    budget.check()
    if not values.missing:
        analysis = _with_top_value(replace(analysis, hand_value=by_hand[top]), modules, graph.names, values)
    analysis = _with_counts(analysis, modules, graph.names, budget)
    likeliest = _likeliest(analysis.value, modules, graph.names, values, listed, budget)
    return replace(analysis, most_likely_cut_sets=likeliest)


def _with_top_value(analysis: Analysis, modules: list[Solved], names: list[str], values: Values) -> Analysis:
    found = Probabilities(modules, names, values.probabilities())
    is_frequency = bool(values.frequencies)
    top = found.top / MOMENT_YEARS if is_frequency else found.top
    lowest = None
    if values.class_floors:
        lowest = Probabilities(modules, names, values.probabilities(at_class_floors=True)).top / MOMENT_YEARS
    unit = PER_YEAR if is_frequency else ""
    steps = (
        Step(Message("By hand"), Message("multiply at AND gates, add at OR gates"), analysis.hand_value, unit),
        Step(Message("Top event"), Message("exact, from a binary decision diagram"), top, unit),
    )
    return replace(
        analysis,
        outcome=Outcome.ASSESSED,
        probability=None if is_frequency else top,
        frequency_per_year=top if is_frequency else None,
        lowest_frequency_per_year=lowest,
        importance=rank_events(top, found.derivatives(), values),
        steps=analysis.steps + steps,
        warnings=analysis.warnings + _hand_warning(analysis.hand_value, top),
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


def _with_counts(analysis: Analysis, modules: list[Solved], names: list[str], budget: Budget) -> Analysis:
    by_order = cut_sets.count_by_order(modules, len(names), budget)
    warnings = []
    if not by_order:
        warnings.append(Message("No combination of events leads to the top event. Check the logic."))
    if 0 in by_order:
        warnings.append(Message("The top event occurs even when no event does. Check the logic."))
    if not all(module.coherent for module in modules):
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
        single_points_of_failure=tuple(names[event] for event in cut_sets.single_events(modules)),
        warnings=(*analysis.warnings, *warnings),
    )


def _likeliest(
    top: float | None, modules: list[Solved], names: list[str], values: Values, listed: int, budget: Budget
) -> tuple[CutSet, ...]:
    # Equal weights put the shortest sets first.
    weights = {n: 0.5 if top is None else values.of[name] or 0.0 for n, name in enumerate(names)}
    found = []
    for events in islice(cut_sets.most_likely_first(modules, weights), listed):
        budget.check()
        value = None if top is None else math.prod((weights[event] for event in events), start=1.0)
        share = value / top if top and value is not None else None
        found.append(CutSet(tuple(names[event] for event in events), value, share))
    return tuple(found)
