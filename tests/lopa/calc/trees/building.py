"""Short ways to write trees, random ones, and a brute-force solver that shares no code with ours."""

import math
from itertools import product

from hypothesis import strategies as st

from lopa.calc.trees.model import CommonCause, Event, FaultTree, Gate


def gates(text):
    """From "top = and a g; g = 2 b c d", where a number is the k of a k-of-n gate."""
    found = []
    for line in filter(None, text.split(";")):
        name, _, kind, *inputs = line.split()
        k = int(kind) if kind.isdigit() else None
        found.append(Gate(name=name, kind=kind if k is None else "atleast", inputs=inputs, at_least=k))
    return found


def events(**given):
    """Each is a probability or a dictionary of fields."""
    return [Event(name=n, **(v if isinstance(v, dict) else {"probability": v})) for n, v in given.items()]


def tree(text, groups=(), **given):
    return FaultTree(gates=gates(text), events=events(**given), common_causes=list(groups))


def entangled(n):
    """Every a is met before any b, which makes the diagram of a1·b1 + a2·b2 + … exponential."""
    a, b, pairs = ([f"{letter}{i}" for i in range(n)] for letter in "abp")
    text = f"top = and any both; any = or {' '.join(a)}; both = or {' '.join(pairs)};"
    return tree(text + ";".join(f"p{i} = and a{i} b{i}" for i in range(n)), **dict.fromkeys(a + b, 0.1))


def yearly(frequency):
    return {"frequency_per_year": frequency}


PROBABILITIES = st.sampled_from([0.1, 0.5, 0.0, 1.0, 0.01, 0.3, 0.9, 0.07])


@st.composite
def random_trees(draw):
    """Gates mostly take inputs that are still free, which gives modules as well as shared events."""
    leaves = [Event(name=f"e{n}", probability=draw(PROBABILITIES)) for n in range(draw(st.integers(2, 7)))]
    groups = []
    if draw(st.integers(0, 3)) == 3:
        leaves[1] = Event(name="e1", probability=leaves[0].probability)
        groups.append(CommonCause(name="cc", members=["e0", "e1"], beta=0.1))
    leaves += [
        Event(name=f"h{n}", kind="house", state=on) for n, on in enumerate(draw(st.lists(st.booleans(), max_size=2)))
    ]
    names = [leaf.name for leaf in leaves]
    free, made = list(draw(st.permutations(names))), []
    kinds = ["and", "or", "atleast"] * 2 + ["transfer"] + ["not", "xor"] * draw(st.integers(0, 2))
    while len(free) > 1:
        kind = draw(st.sampled_from(kinds if len(made) < 10 else ["and", "or"]))
        n = 1 if kind in ("not", "transfer") else draw(st.integers(2, 3))
        inputs, free = free[:n], free[n:]
        if n > 1:
            inputs = list(dict.fromkeys(inputs + draw(st.lists(st.sampled_from(names), max_size=2))))
        k = draw(st.integers(1, len(inputs))) if kind == "atleast" else None
        made.append(Gate(name=f"g{len(made)}", kind=kind, inputs=inputs, at_least=k))
        names.append(made[-1].name)
        free.insert(draw(st.integers(0, len(free))), made[-1].name)
    return FaultTree(gates=made, events=leaves, common_causes=groups, top=made[-1].name)


def chances(logic):
    found = {event.name: event.probability for event in logic.events if event.kind != "house"}
    for group in logic.common_causes:
        found[group.name] = group.beta * found[group.members[0]]
        found.update({member: (1 - group.beta) * found[member] for member in group.members})
    return found


def states(logic):
    """For every set of failures, what is then true. The gates must come after their inputs."""
    names = list(chances(logic))
    for flags in product((False, True), repeat=len(names)):
        failed = frozenset(name for name, flag in zip(names, flags, strict=True) if flag)
        true = set(failed) | {event.name for event in logic.events if event.state}
        true.update(m for group in logic.common_causes if group.name in failed for m in group.members)
        for gate in logic.gates:
            n = sum(name in true for name in gate.inputs)
            rules = {"and": n == len(gate.inputs), "not": n == 0, "xor": n % 2 == 1}
            if rules.get(gate.kind, n >= (gate.at_least or 1)):
                true.add(gate.name)
        yield failed, true


def total_chance(failure_sets, chance):
    return sum(math.prod(p if name in s else 1 - p for name, p in chance.items()) for s in failure_sets)
