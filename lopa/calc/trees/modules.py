"""Splits a graph into modules: parts that share no event with the rest, and so count as one event there.

The search is that of Dutuit and Rauzy, “A linear-time algorithm to find modules of fault trees” (1996).
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from lopa.calc.trees.graph import Formula, Graph
from lopa.calc.trees.ordering import variable_order


@dataclass(frozen=True)
class Module:
    top: int
    formulas: dict[int, Formula]
    """Each after its inputs."""
    variables: list[int]
    """Events and other modules, in the order that the decision diagram asks for them."""


def split(graph: Graph) -> list[Module]:
    """Each module comes after those it uses, so the last is the top."""
    if graph.top not in graph.formulas:
        spare = len(graph.names)
        return [Module(spare, {spare: Formula("or", (graph.top,))}, [graph.top])]
    spare_numbers = count(graph.top + 1)
    tops = _module_tops(graph)
    inner = {node: formula for node, formula in graph.formulas.items() if node not in tops}
    modules = []
    for top in tops:
        formula = graph.formulas[top]
        if inner.keys().isdisjoint(formula.inputs):
            modules.append(Module(top, {top: formula}, list(dict.fromkeys(formula.inputs))))
            continue
        formulas = _formulas_below(top, formula, inner)
        modules += _extract_twins(formulas, spare_numbers)
        modules.append(Module(top, formulas, variable_order(top, formulas)))
    return modules


def _module_tops(graph: Graph) -> dict[int, None]:
    """A gate is a module if a walk of the graph meets all below it only while inside it."""
    formulas = graph.formulas
    first, last, left = [0] * (graph.top + 1), [0] * (graph.top + 1), {}
    waiting = [graph.top]
    clock = 0
    while waiting:
        node = waiting.pop()
        clock += 1
        if node < 0:
            left[~node] = clock
            continue
        last[node] = clock
        if not first[node]:
            first[node] = clock
            if node in formulas:
                waiting.append(~node)
                waiting += formulas[node].inputs
    tops: dict[int, None] = {}
    true_at_rest = _true_without_failures(graph)
    for node, formula in formulas.items():
        earliest = min(map(first.__getitem__, formula.inputs), default=left[node])
        latest = max(map(last.__getitem__, formula.inputs), default=0)
        # A module that is true at rest would not behave like an event in the cut sets.
        if (first[node] < earliest and latest < left[node] and node not in true_at_rest) or node == graph.top:
            tops[node] = None
        first[node], last[node] = min(first[node], earliest), max(last[node], latest)
    return tops


def _true_without_failures(graph: Graph) -> set[int]:
    true: set[int] = set()
    for node, (kind, inputs, at_least) in graph.formulas.items():
        if true or kind == "not" or not inputs:
            n = sum(map(true.__contains__, inputs))
            if {"and": n == len(inputs), "or": n, "not": not n, "xor": n % 2, "atleast": n >= at_least}[kind]:
                true.add(node)
    return true


def _formulas_below(top: int, formula: Formula, inner: dict[int, Formula]) -> dict[int, Formula]:
    found = {top: formula}
    waiting = list(formula.inputs)
    while waiting:
        node = waiting.pop()
        if node in inner and node not in found:
            found[node] = inner[node]
            waiting += inner[node].inputs
    return dict(sorted(found.items()))


def _extract_twins(formulas: dict[int, Formula], spare_numbers: Iterator[int]) -> list[Module]:
    """Replaces variables that enter the very same ORs, or the very same ANDs, by a new module."""
    parents = defaultdict(list)
    for node, formula in formulas.items():
        for child in formula.inputs:
            if child not in formulas:
                parents[child].append(node)
    families = defaultdict(list)
    for child, nodes in parents.items():
        families[tuple(nodes)].append(child)
    modules, replaced, changed = [], {}, set[int]()
    for gates, twins in families.items():
        if len(twins) > 1 and (kinds := {formulas[gate].kind for gate in gates}) in ({"and"}, {"or"}):
            top = next(spare_numbers)
            modules.append(Module(top, {top: Formula(kinds.pop(), tuple(twins))}, twins))
            replaced.update(dict.fromkeys(twins, top))
            changed.update(gates)
    for gate in changed:
        kind, inputs, _ = formulas[gate]
        formulas[gate] = Formula(kind, tuple(dict.fromkeys(map(replaced.get, inputs, inputs))))
    return modules
