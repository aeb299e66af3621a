"""Writes a fault tree in the Open-PSA Model Exchange Format."""

import re
from collections.abc import Mapping
from itertools import count
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from lopa.calc.trees import mef_attributes as extra
from lopa.calc.trees.model import CommonCause, Event, FaultTree, Gate
from lopa.calc.trees.structure import Index, roots
from silapp.calc.messages import Message, Refusal

# Letters that every edition of XML allows in a name.
_NOT_IN_IDENTIFIER = re.compile(r"[^A-Za-z0-9_À-ÖØ-öø-ÿ]+")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_mef(tree: FaultTree) -> bytes:
    writer = _Writer(tree)
    root = Element("opsa-mef")
    top = None if roots(tree) == [tree.top] else tree.top
    holder = _define(root, "fault-tree", _identifier(tree.name), tree.name, "", {extra.TOP: top})
    for gate in tree.gates:
        writer.gate(holder, gate)
    for group in tree.common_causes:
        writer.group(holder, group)
    members = {member for group in tree.common_causes for member in group.members}
    data = SubElement(root, "model-data")
    for event in tree.events:
        if event.name not in members:
            writer.event(data, event)
    indent(root)
    text = _NOT_IN_XML.sub("\ufffd", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


class _Writer:
    def __init__(self, tree: FaultTree) -> None:
        self.index = Index(tree)
        self.index.below([] if tree.top is None else [tree.top])
        self.ids = _identifiers([*self.index.gates, *self.index.events, *(g.name for g in tree.common_causes)])

    def gate(self, parent: Element, gate: Gate) -> None:
        if not gate.inputs or (gate.kind == "atleast" and gate.at_least is None):
            raise Refusal(Message("Complete the gate “{name}” before exporting.", name=gate.name))
        # Other programs refuse 1 of n, n of n, and a connective with a single input.
        kind = gate.kind
        if gate.at_least in (1, len(gate.inputs)):
            kind = "or" if gate.at_least == 1 else "and"
        inputs = list(dict.fromkeys(gate.inputs))
        is_lone = len(inputs) == 1 and kind != "not"
        notes = {extra.KIND: kind if is_lone and kind != "transfer" else None}
        formula = _define(parent, "gate", self.ids[gate.name], gate.name, gate.label, notes)
        if not is_lone:
            formula = SubElement(formula, kind, {"min": str(gate.at_least)} if kind == "atleast" else {})
        for name in inputs:
            event = self.index.events.get(name)
            SubElement(formula, "gate" if event is None else _tag(event), name=self.ids[name])

    def event(self, parent: Element, event: Event) -> None:
        element = _define(parent, _tag(event), self.ids[event.name], event.name, event.label, _notes(event))
        if event.state is not None:
            SubElement(element, "constant", value=str(event.state).lower())
        _add_float(element, event.probability)

    def group(self, parent: Element, group: CommonCause) -> None:
        members = [self.index.events[name] for name in group.members]
        if len({member.probability for member in members}) > 1:
            raise Refusal(
                Message(
                    "The members of “{name}” differ in probability, which Open-PSA cannot express.",
                    name=group.name,
                )
            )
        notes: dict[str, str | None] = {}
        for member in members:
            identifier = self.ids[member.name]
            own = {extra.NAME: None if member.name == identifier else member.name, **_notes(member)}
            own[extra.LABEL] = member.label or None
            notes |= {extra.of_member(identifier, key): value for key, value in own.items()}
        element = _define(parent, "CCF-group", self.ids[group.name], group.name, group.label, notes)
        element.set("model", "beta-factor")
        listing = SubElement(element, "members")
        for member in members:
            SubElement(listing, "basic-event", name=self.ids[member.name])
        _add_float(SubElement(element, "distribution"), members[0].probability)
        _add_float(SubElement(element, "factor", level=str(len(members))), group.beta)


def _define(
    parent: Element, tag: str, identifier: str, name: str, label: str, notes: Mapping[str, str | None]
) -> Element:
    element = SubElement(parent, f"define-{tag}", name=identifier)
    if label.strip():
        SubElement(element, "label").text = label
    notes = {extra.NAME: None if name == identifier else name, **notes}
    if given := {key: value for key, value in notes.items() if value}:
        attributes = SubElement(element, "attributes")
        for key, value in given.items():
            SubElement(attributes, "attribute", name=key, value=value)
    return element


def _notes(event: Event) -> dict[str, str | None]:
    """A frequency is never written as the event's value, which others would read as a probability."""
    return {
        extra.FLAVOR: "undeveloped" if event.kind == "undeveloped" else None,
        extra.FREQUENCY: None if event.frequency_per_year is None else repr(event.frequency_per_year),
        extra.FREQUENCY_CLASS: None if event.frequency_class is None else str(event.frequency_class),
        extra.TESTED: "true" if event.periodically_tested else None,
    }


def _tag(event: Event) -> str:
    return "house-event" if event.kind == "house" else "basic-event"


def _add_float(parent: Element, value: float | None) -> None:
    if value is not None:
        SubElement(parent, "float", value=repr(value))


def _identifier(name: str) -> str:
    """
    >>> _identifier("PSV-1 öppnar inte."), _identifier("2oo3")
    ('PSV-1-öppnar-inte', '_2oo3')
    """
    text = _NOT_IN_IDENTIFIER.sub("-", name).strip("-") or "unnamed"
    return f"_{text}" if text[0].isdigit() else text


def _identifiers(names: list[str]) -> dict[str, str]:
    """A name that is a valid identifier stays as it is."""
    ids = {name: name for name in names if _identifier(name) == name}
    taken, numbering = set(ids), count(2)
    for name in names:
        if name not in ids:
            stem = identifier = _identifier(name)
            while identifier in taken:
                identifier = f"{stem}-{next(numbering)}"
            ids[name] = identifier
            taken.add(identifier)
    return ids
