"""How the gates of a tree hang together, and which of them give a frequency."""

from collections.abc import Iterable
from dataclasses import dataclass

from lopa.calc.trees.checks import check_parts, has_frequency
from lopa.calc.trees.model import CommonCause, Event, FaultTree, Gate, Logic
from silapp.calc.messages import Message, Refusal

MAX_NAMES_SHOWN = 10


@dataclass(frozen=True)
class Structure:
    """What lies below some tops."""

    gates: list[Gate]
    """Each after its inputs."""
    events: list[Event]
    common_causes: list[CommonCause]


class Index:
    """Checked logic, by name. Making one refuses whatever is wrong; blanks are not wrong."""

    def __init__(self, logic: Logic) -> None:
        check_parts(logic)
        self.gates = {gate.name: gate for gate in logic.gates}
        self.events = {event.name: event for event in logic.events}
        self.common_causes = logic.common_causes
        self.is_frequency = {event.name: _event_is_frequency(event) for event in logic.events}
        """None where a blank leaves it open."""
        for gate in self.below(self.gates).gates:
            self.is_frequency[gate.name] = self._gate_is_frequency(gate)

    def below(self, tops: Iterable[str]) -> Structure:
        gates: list[Gate] = []
        events: list[Event] = []
        done: set[str] = set()
        trail: dict[str, None] = {}
        waiting = [iter(tops)]
        while waiting:
            for name in waiting[-1]:
                if name in done:
                    continue
                if name in self.events:
                    done.add(name)
                    events.append(self.events[name])
                    continue
                if name in trail or name not in self.gates:
                    raise _dead_end(name, list(trail))
                trail[name] = None
                waiting.append(iter(self.gates[name].inputs))
                break
            else:
                waiting.pop()
                if trail:
                    name, _ = trail.popitem()
                    done.add(name)
                    gates.append(self.gates[name])
        return Structure(gates, events, [g for g in self.common_causes if not done.isdisjoint(g.members)])

    def _gate_is_frequency(self, gate: Gate) -> bool | None:
        kinds = [self.is_frequency[name] for name in gate.inputs]
        if True not in kinds:
            return None if None in kinds or not kinds else False
        frequencies = [name for name in gate.inputs if self.is_frequency[name]]
        if gate.kind == "and":
            if len(frequencies) > 1:
                raise Refusal(
                    Message(
                        "The AND gate “{name}” joins the frequencies {inputs}. Only one input can be a "
                        "frequency; give the others as probabilities.",
                        name=gate.name,
                        inputs=some(frequencies),
                    )
                )
        elif gate.kind in ("not", "xor") or (gate.at_least or 1) > 1:
            raise Refusal(
                Message(
                    "“{name}” needs probabilities, but “{input}” is a frequency.",
                    name=gate.name,
                    input=frequencies[0],
                )
            )
        elif False in kinds:
            raise Refusal(
                Message(
                    "“{name}” adds the frequency “{frequency}” to the probability “{probability}”. "
                    "Its inputs must be of one kind.",
                    name=gate.name,
                    frequency=frequencies[0],
                    probability=gate.inputs[kinds.index(False)],
                )
            )
        return True


def roots(logic: Logic) -> list[str]:
    """The gates that are the input of no other."""
    used = {name for gate in logic.gates for name in gate.inputs}
    return [gate.name for gate in logic.gates if gate.name not in used]


def top_of(tree: FaultTree) -> str | None:
    """None for a tree that has no gate yet."""
    if tree.top is not None:
        return tree.top
    found = roots(tree)
    if len(found) > 1:
        raise Refusal(Message("There are several top gates: {names}. Choose one.", names=some(found)))
    return found[0] if found else None


def some(names: list[str]) -> list[str]:
    """Few enough names for a message."""
    return names if len(names) <= MAX_NAMES_SHOWN else [*names[:MAX_NAMES_SHOWN], "…"]


def _event_is_frequency(event: Event) -> bool | None:
    if event.probability is not None or event.kind == "house":
        return False
    return has_frequency(event) or None


def _dead_end(name: str, trail: list[str]) -> Refusal:
    if name in trail:
        cycle = " → ".join([*some(trail[trail.index(name) :]), name])
        return Refusal(Message("The gates form a cycle: {cycle}.", cycle=cycle))
    if trail:
        return Refusal(Message("“{name}”, an input of “{gate}”, is not defined.", name=name, gate=trail[-1]))
    return Refusal(Message("The top event “{name}” is not defined.", name=name))
