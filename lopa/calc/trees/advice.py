"""Warnings that follow from the shape of a tree."""

from lopa.calc.trees.structure import MAX_NAMES_SHOWN, Index, Structure, some
from silapp.calc.messages import Message


def unused(index: Index, structure: Structure) -> list[Message]:
    if len(structure.gates) + len(structure.events) == len(index.gates) + len(index.events):
        return []
    used = {gate.name for gate in structure.gates} | {event.name for event in structure.events}
    names = [name for name in (*index.gates, *index.events) if name not in used]
    return [Message("Not connected to the tree, and so not counted: {names}.", names=some(names))]


def tested_along_a_path(names: list[str]) -> Message:
    return Message(
        "The periodically tested events {tested} meet along a path. Multiplying their averages is too optimistic.",
        tested=some(names),
    )


def is_about_tests(warning: Message) -> bool:
    """Such a warning says that the true value is higher than the result."""
    return "tested" in warning.values


def periodic_tests(structure: Structure) -> list[Message]:
    meetings = tested_meetings(structure)
    warnings = [
        Message(
            "The periodically tested events “{tested}” and “{other}” meet in “{gate}”. Multiplying their "
            "averages is too optimistic: for two tested at the same time, the true value is 4/3 as large.",
            tested=first,
            other=second,
            gate=gate,
        )
        for gate, (first, second) in list(meetings.items())[:MAX_NAMES_SHOWN]
    ]
    if len(meetings) > MAX_NAMES_SHOWN:
        warnings.append(Message("Periodically tested events meet in {n} gates in all.", n=len(meetings)))
    return warnings


def tested_meetings(structure: Structure) -> dict[str, tuple[str, str]]:
    """The gates where two tested events, at any depth below different inputs, must coincide."""
    below = {event.name: [event.name] for event in structure.events if event.periodically_tested}
    meetings = {}
    for gate in structure.gates if len(below) > 1 else ():
        branches = [below[name] for name in dict.fromkeys(gate.inputs) if name in below]
        # Two events from each input are enough to find a pair, if there is one.
        pair = list(dict.fromkeys(names[end] for end in (0, -1) for names in branches))[:2]
        if pair:
            below[gate.name] = pair
        if len(branches) > 1 and len(pair) > 1 and (gate.kind == "and" or (gate.at_least or 1) > 1):
            meetings[gate.name] = pair[0], pair[1]
    return meetings
