"""What each gate, event and common cause group must satisfy on its own."""

from collections import Counter
from collections.abc import Iterable, Mapping

from lopa.calc.trees.limits import MAX_INPUTS, MAX_ITEMS
from lopa.calc.trees.model import CommonCause, Event, Gate, Logic
from silapp.calc.messages import Message, Refusal

MAX_FREQUENCY_PER_YEAR = 1e9


def check_parts(logic: Logic) -> None:
    parts: list[Gate | Event | CommonCause] = [*logic.gates, *logic.events, *logic.common_causes]
    if len(parts) > MAX_ITEMS or sum(len(gate.inputs) for gate in logic.gates) > MAX_INPUTS:
        raise Refusal(
            Message(
                "A tree can have at most {items} gates and events, and {inputs} inputs in all.",
                items=MAX_ITEMS,
                inputs=MAX_INPUTS,
            )
        )
    check_names([part.name for part in parts])
    for gate in logic.gates:
        _check_gate(gate)
    for event in logic.events:
        _check_event(event)
    if logic.common_causes:
        _check_groups(logic.common_causes, {event.name: event for event in logic.events})


def check_names(names: list[str]) -> None:
    if not all(map(str.strip, names)):
        raise Refusal(Message("Every part of a tree needs a name."))
    if len(set(names)) < len(names):
        raise Refusal(Message("The name “{name}” is defined twice.", name=_repeated(names)))


def check_probability(name: str, value: float | None) -> None:
    if value is not None and not 0 <= value <= 1:
        # As text, since rounding would show 1.00001 as 1.
        message = Message("“{name}” has the probability {value}, outside 0 to 1.", name=name, value=str(value))
        raise Refusal(message)


def has_frequency(event: Event) -> bool:
    return event.frequency_per_year is not None or event.frequency_class is not None


def _repeated(names: Iterable[str]) -> str | None:
    return next((name for name, count in Counter(names).items() if count > 1), None)


def _check_gate(gate: Gate) -> None:
    name, k, n = gate.name, gate.at_least, len(gate.inputs)
    if k is not None and gate.kind != "atleast":
        raise Refusal(Message("“{name}” is not a k-of-n gate, so it cannot have a k.", name=name))
    if k is not None and (k < 1 or 0 < n < k):
        raise Refusal(Message("“{name}” asks for {k} of {n} inputs. Use 1 to {n}.", name=name, k=k, n=n))
    if gate.kind in ("not", "transfer") and n > 1:
        raise Refusal(Message("“{name}” takes one input, but has {n}.", name=name, n=n))
    if gate.kind in ("atleast", "xor") and (twice := _repeated(gate.inputs)):
        raise Refusal(Message("“{name}” counts its inputs, and has “{input}” twice.", name=name, input=twice))


def _check_event(event: Event) -> None:
    name, per_year = event.name, event.frequency_per_year
    values = (event.probability is not None) + (per_year is not None) + (event.frequency_class is not None)
    if event.kind == "house" and (values or event.periodically_tested):
        raise Refusal(Message("The house event “{name}” can only be true or false.", name=name))
    if event.kind != "house" and event.state is not None:
        raise Refusal(Message("“{name}” is not a house event, so it cannot be true or false.", name=name))
    if values > 1:
        raise Refusal(Message("Give “{name}” just one of a probability, a frequency and a class.", name=name))
    check_probability(name, event.probability)
    if per_year is not None and not 0 <= per_year <= MAX_FREQUENCY_PER_YEAR:
        raise Refusal(
            Message(
                "“{name}” has the frequency {value} a year, outside 0 to {limit}.",
                name=name,
                value=per_year,
                limit=MAX_FREQUENCY_PER_YEAR,
            )
        )


def _check_groups(groups: list[CommonCause], events: Mapping[str, Event]) -> None:
    if twice := _repeated(member for group in groups for member in group.members):
        raise Refusal(Message("“{name}” is listed twice as a member of a common cause group.", name=twice))
    for group in groups:
        if len(group.members) < 2:
            raise Refusal(Message("The common cause group “{name}” needs two members.", name=group.name))
        if group.beta is not None and not 0 <= group.beta <= 1:
            message = Message("“{name}” has beta {value}, outside 0 to 1.", name=group.name, value=group.beta)
            raise Refusal(message)
        for member in group.members:
            event = events.get(member)
            if event is None or event.kind == "house" or has_frequency(event):
                raise Refusal(
                    Message(
                        "“{member}” in the common cause group “{name}” must be an event with a probability.",
                        member=member,
                        name=group.name,
                    )
                )
