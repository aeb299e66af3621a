"""The part of a fault tree's analysis that takes time, as plain values that can be stored."""

from itertools import islice

from pydantic import BaseModel

from lopa.calc.trees import cut_sets
from lopa.calc.trees.diagrams import Solved, solve
from lopa.calc.trees.graph import build_graph
from lopa.calc.trees.hand_method import hand_values
from lopa.calc.trees.limits import Budget
from lopa.calc.trees.modules import split
from lopa.calc.trees.probability import Probabilities
from lopa.calc.trees.structure import Structure
from lopa.calc.trees.values import MOMENT_YEARS, Values, missing_logic


class Top(BaseModel):
    value: float
    at_class_floors: float | None
    slopes: list[tuple[str, float]]
    """Of the value, by each event's own. Pairs, since a database does not keep the order of keys."""


class CutSets(BaseModel):
    by_order: list[tuple[int, int]]
    most_likely: list[list[str]]
    single_points: list[str]
    is_coherent: bool


class Solution(BaseModel):
    hand_values: dict[str, float | None]
    cut_sets: CutSets | None = None
    """None while the logic has a blank."""
    top: Top | None = None
    """None while anything is blank."""


def find_solution(structure: Structure, top: str, values: Values, listed: int, budget: Budget) -> Solution:
    by_hand = hand_values(structure, values, budget)
    if missing_logic(structure):
        return Solution(hand_values=by_hand)
    budget.check()
    graph = build_graph(structure, top)
    modules = solve(split(graph), budget)
    budget.check()
    return Solution(
        hand_values=by_hand,
        cut_sets=_cut_sets(modules, graph.names, values, listed, budget),
        top=None if values.missing else _top(modules, graph.names, values),
    )


def _top(modules: list[Solved], names: list[str], values: Values) -> Top:
    found = Probabilities(modules, names, values.probabilities())
    unit = MOMENT_YEARS if values.frequencies else 1.0
    lowest = None
    if values.class_floors:
        lowest = Probabilities(modules, names, values.probabilities(at_class_floors=True)).top / unit
    slopes = [(n, slope if n in values.frequencies else slope / unit) for n, slope in found.derivatives().items()]
    return Top(value=found.top / unit, at_class_floors=lowest, slopes=slopes)


def _cut_sets(modules: list[Solved], names: list[str], values: Values, listed: int, budget: Budget) -> CutSets:
    by_order = cut_sets.count_by_order(modules, len(names), budget)
    # Equal weights put the shortest sets first.
    weights = {n: 0.5 if values.missing else values.of[name] or 0.0 for n, name in enumerate(names)}
    most_likely = []
    for events in islice(cut_sets.most_likely_first(modules, weights), listed):
        budget.check()
        most_likely.append([names[event] for event in events])
    return CutSets(
        by_order=list(by_order.items()),
        most_likely=most_likely,
        single_points=[names[event] for event in cut_sets.single_events(modules)],
        is_coherent=all(module.coherent for module in modules),
    )
