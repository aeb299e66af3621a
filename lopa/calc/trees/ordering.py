"""The order in which a decision diagram asks for its variables, which decides its size."""

from functools import reduce
from operator import or_

from lopa.calc.trees.graph import Formula

# Outside these bounds, the search for a better order costs more than it saves.
_WORTH_A_SEARCH = range(40, 2000)
_MAX_COMPARISONS = 200_000


def variable_order(top: int, formulas: dict[int, Formula]) -> list[int]:
    variables = _depth_first(top, formulas)
    if len(variables) in _WORTH_A_SEARCH and sum(len(f.inputs) ** 2 for f in formulas.values()) < _MAX_COMPARISONS:
        return _related_first(top, formulas, variables)
    return variables


def _depth_first(top: int, formulas: dict[int, Formula]) -> list[int]:
    """Keeps the events that meet in a gate close together."""
    seen: dict[int, None] = {}
    waiting = [top]
    while waiting:
        node = waiting.pop()
        if node not in seen:
            seen[node] = None
            if node in formulas:
                gates_first = sorted(formulas[node].inputs, key=lambda child: child not in formulas)
                waiting += reversed(gates_first)
    return [node for node in seen if node not in formulas]


def _related_first(top: int, formulas: dict[int, Formula], variables: list[int]) -> list[int]:
    """Depth first, but always into the gate with the smallest share of its variables left to place."""
    below = {variable: 1 << bit for bit, variable in enumerate(variables)}
    for node, formula in formulas.items():
        below[node] = reduce(or_, map(below.__getitem__, formula.inputs), 0)
    unplaced = below[top]

    def novelty(gate: int) -> tuple[float, int]:
        new = (below[gate] & unplaced).bit_count()
        return new / below[gate].bit_count(), new

    order: list[int] = []
    trail = [top]
    while trail:
        inputs = [child for child in formulas[trail[-1]].inputs if below[child] & unplaced]
        if gates := [child for child in inputs if child in formulas]:
            trail.append(min(gates, key=novelty))
        else:
            order += dict.fromkeys(inputs)
            unplaced &= ~below[trail.pop()]
    return order
