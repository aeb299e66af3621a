"""Minimal cut sets, counted and ranked in their diagrams without being listed."""

import heapq
import math
from collections.abc import Iterator, Mapping
from itertools import count

from lopa.calc.trees.diagrams import TRUE, Solved
from lopa.calc.trees.limits import Budget

# A node takes about as much memory as this, which lets the counts share the nodes' limit.
_BITS_PER_NODE = 1600

# Above the cost of any product of floats, yet finite, so that an impossible set is still a set.
_COST_OF_ZERO = 1e8

_Chosen = tuple[int, "_Chosen"] | None
_Places = tuple[int, int, "_Places"] | None
"""A stack of module and node: the parts of a cut set that are still to be chosen."""


def count_by_order(modules: list[Solved], events: int, budget: Budget) -> dict[int, int]:
    """The counts are the coefficients of a polynomial, held as the digits of one integer in a large base."""
    digit_bits = max(_count(modules, events), 1).bit_length()
    packed: dict[int, int] = {}
    bits_kept = 0
    for module in modules:
        at_node, bits = [0, 1], bits_kept
        for variable, high, low in module.cut_sets.nodes:
            added = at_node[high] << digit_bits if variable < events else at_node[high] * packed[variable]
            at_node.append(total := added + at_node[low])
            if (size := total.bit_length()) > _BITS_PER_NODE // 2:
                bits += size
                budget.check(bits // _BITS_PER_NODE)
        # A module is used by one other at most, so its counts can now go.
        for variable in {node[0] for node in module.cut_sets.nodes if node[0] >= events}:
            bits_kept -= packed.pop(variable).bit_length()
        packed[module.top] = at_node[module.cut_sets.root]
        bits_kept += packed[module.top].bit_length()
    digits = f"{packed[modules[-1].top]:b}"
    ends = range(len(digits), 0, -digit_bits)
    counts = (int(digits[max(end - digit_bits, 0) : end], 2) for end in ends)
    return {order: number for order, number in enumerate(counts) if number}


def _count(modules: list[Solved], events: int) -> int:
    counts = dict.fromkeys(range(events), 1)
    for module in modules:
        at_node = [0, 1]
        for variable, high, low in module.cut_sets.nodes:
            at_node.append(counts[variable] * at_node[high] + at_node[low])
        counts[module.top] = at_node[module.cut_sets.root]
    return counts[modules[-1].top]


def single_events(modules: list[Solved]) -> list[int]:
    """The events that are a cut set on their own."""
    diagrams = {module.top: module.cut_sets for module in modules}
    found: list[int] = []
    waiting = [modules[-1].top]
    while waiting:
        diagram = diagrams[waiting.pop()]
        node = diagram.root
        while node > TRUE:
            variable, high, node = diagram.nodes[node - 2]
            if high == TRUE:
                (waiting if variable in diagrams else found).append(variable)
    return sorted(found)


def most_likely_first(modules: list[Solved], weights: Mapping[int, float]) -> Iterator[list[int]]:
    """Each set is the cheapest way on from a turn that an earlier set did not take."""
    diagrams = {module.top: module.cut_sets for module in modules}
    cost, cheapest = _costs(modules, weights)
    top, ties = modules[-1].top, count(1)
    turns: list[tuple[float, int, _Chosen, _Places]] = [(cost[top], 0, None, (top, diagrams[top].root, None))]
    while turns and turns[0][0] < math.inf:
        total, _, chosen, places = heapq.heappop(turns)
        while places:
            module, node, rest = places
            if node == TRUE:
                places = rest
                continue
            variable, high, low = diagrams[module].nodes[node - 2]
            skipping: tuple[_Chosen, _Places] = chosen, (module, low, rest)
            taking: tuple[_Chosen, _Places] = (variable, chosen), (module, high, rest)
            if variable in diagrams:
                taking = chosen, (variable, diagrams[variable].root, taking[1])
            extra = cost[variable] + cheapest[module][high] - cheapest[module][low]
            (chosen, places), other = (skipping, taking) if extra > 0 else (taking, skipping)
            if abs(extra) < math.inf:
                heapq.heappush(turns, (total + abs(extra), next(ties), *other))
        yield sorted(_unwind(chosen))


def _costs(modules: list[Solved], weights: Mapping[int, float]) -> tuple[dict[int, float], dict[int, list[float]]]:
    """Minus the logarithm of the likeliest set: of each variable, and from each node of each module."""
    cost = {event: -math.log(weight) if weight else _COST_OF_ZERO for event, weight in weights.items()}
    cheapest = {}
    for module in modules:
        at_node = cheapest[module.top] = [math.inf, 0.0]
        for variable, high, low in module.cut_sets.nodes:
            taking, skipping = cost[variable] + at_node[high], at_node[low]
            at_node.append(taking if taking < skipping else skipping)
        cost[module.top] = at_node[module.cut_sets.root]
    return cost, cheapest


def _unwind(chosen: _Chosen) -> Iterator[int]:
    while chosen:
        event, chosen = chosen
        yield event
