"""The hand method (Johansson 2006, 4.3.1): multiply at AND and add at OR, as if no event occurred twice."""

import math

from lopa.calc.trees.limits import Budget
from lopa.calc.trees.model import Gate
from lopa.calc.trees.structure import Structure
from lopa.calc.trees.values import Values

_PRODUCTS_PER_STEP = 50


def hand_values(structure: Structure, values: Values, budget: Budget) -> dict[str, float | None]:
    """The value at every event and gate, or None above a blank. The method knows no common cause."""
    found: dict[str, float | None] = {}
    for event in structure.events:
        if event.kind == "house":
            found[event.name] = None if event.state is None else float(event.state)
        else:
            found[event.name] = values.of[event.name] if event.probability is None else event.probability
    for gate in structure.gates:
        known = [value for name in gate.inputs if (value := found[name]) is not None]
        found[gate.name] = _at_gate(gate, known, budget) if 0 < len(known) == len(gate.inputs) else None
    return found


def _at_gate(gate: Gate, inputs: list[float], budget: Budget) -> float | None:
    if gate.kind == "and":
        return math.prod(inputs)
    if gate.kind == "not":
        return max(1 - inputs[0], 0.0)
    if gate.kind == "atleast":
        return None if gate.at_least is None else _sum_of_products(gate.at_least, inputs, budget)
    return sum(inputs)


def _sum_of_products(k: int, inputs: list[float], budget: Budget) -> float:
    """Over every choice of k inputs."""
    sums = [1.0] + [0.0] * k
    for value in inputs:
        budget.check(steps=1 + k // _PRODUCTS_PER_STEP)
        for n in range(k, 0, -1):
            sums[n] += sums[n - 1] * value
    return sums[k]
