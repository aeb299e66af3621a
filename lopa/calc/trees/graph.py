"""A tree as a numbered Boolean graph, with gates merged where that changes nothing."""

from collections import Counter
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from lopa.calc.trees.structure import Structure


class Formula(NamedTuple):
    """An AND of nothing is true and an OR of nothing is false, which is how house events enter."""

    kind: str
    inputs: tuple[int, ...]
    at_least: int = 0


@dataclass(frozen=True)
class Graph:
    names: list[str]
    """The events, which take the first numbers."""
    formulas: dict[int, Formula]
    """Each after its inputs."""
    top: int


def build_graph(structure: Structure, top: str) -> Graph:
    groups = [group for group in structure.common_causes if group.beta != 0]
    names = [event.name for event in structure.events if event.kind != "house"] + [g.name for g in groups]
    numbers = {name: number for number, name in enumerate(names)}
    known: dict[Formula, int] = {}

    def add(kind: str, inputs: list[int], at_least: int = 0) -> int:
        if kind == "atleast" and at_least in (1, len(inputs)):
            kind, at_least = "or" if at_least == 1 else "and", 0
        if len(inputs) == 1 and kind != "not":
            return inputs[0]
        return known.setdefault(Formula(kind, tuple(inputs), at_least), len(names) + len(known))

    for event in structure.events:
        if event.kind == "house":
            numbers[event.name] = add("and" if event.state else "or", [])
    for group in groups:
        for member in filter(numbers.__contains__, group.members):
            numbers[member] = add("or", [numbers[member], numbers[group.name]])
    for gate in structure.gates:
        numbers[gate.name] = add(gate.kind, [numbers[name] for name in gate.inputs], gate.at_least or 0)
    return Graph(names, _merged({number: formula for formula, number in known.items()}), numbers[top])


def _merged(formulas: dict[int, Formula]) -> dict[int, Formula]:
    """Lifts the inputs of an AND below an AND, or an OR below an OR, when nothing else uses it."""
    uses = Counter(chain.from_iterable(formula.inputs for formula in formulas.values()))
    merged = {}
    while formulas:
        number, formula = formulas.popitem()
        if formula.kind in ("and", "or"):
            inputs = {}
            waiting = list(reversed(formula.inputs))
            while waiting:
                node = waiting.pop()
                if node in formulas and uses[node] == 1 and formulas[node].kind == formula.kind:
                    waiting.extend(reversed(formulas.pop(node).inputs))
                else:
                    inputs[node] = node
            formula = Formula(formula.kind, tuple(inputs))
        merged[number] = formula
    return dict(reversed(merged.items()))
