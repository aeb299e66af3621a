"""Reads fault trees from the Open-PSA Model Exchange Format."""

from dataclasses import dataclass
from itertools import count
from typing import cast
from xml.etree.ElementTree import Element

from lopa.calc.trees import mef_attributes as extra
from lopa.calc.trees.checks import check_names
from lopa.calc.trees.mef_elements import REFERENCES, check_elements, number, only_child, truth, whole_number
from lopa.calc.trees.model import CommonCause, Event, FaultTree, Gate, GateKind
from lopa.calc.trees.safe_xml import parse_xml
from lopa.calc.trees.structure import Index, roots, some
from silapp.calc.messages import Message, Refusal

_EVENTS = ("define-basic-event", "define-house-event")


@dataclass(frozen=True)
class Imported:
    tree: FaultTree
    """All that the file holds. Its top is blank when there are several to choose from."""
    tops: tuple[str, ...]
    warnings: tuple[Message, ...]


def read_mef(content: bytes) -> Imported:
    root, guess = parse_xml(content)
    check_elements(root)
    reader = _Reader(root)
    tree = reader.read()
    Index(tree)
    if not tree.gates and tree.top is None:
        raise Refusal(Message("The file defines no gate."))
    tops = roots(tree) if tree.top is None else [tree.top]
    if len(tops) == 1:
        tree = tree.model_copy(update={"top": tops[0]})
    return Imported(tree, tuple(tops), (*filter(None, [guess]), *reader.warnings()))


class _Reader:
    def __init__(self, root: Element) -> None:
        self.root = root
        self.gates: list[Gate] = []
        self.notes = {element: _notes(element) for element in root.iterfind(".//attributes/..")}
        """Emptied as they are read, so that the rest can be reported."""
        parameters = list(root.iter("define-parameter"))
        check_names([parameter.attrib["name"] for parameter in parameters])
        self.parameters: dict[str, Element | float | None] = {p.attrib["name"]: p for p in parameters}
        self.known: dict[str, tuple[str, str]] = {}
        """The kind and our name of each identifier in the file."""
        self.events: list[Event] = []
        self.numbering = count(1)
        self.taken: set[str] = set()

    def read(self) -> FaultTree:
        groups = [self._group(element) for element in self.root.iter("define-CCF-group")]
        self.events += [self._event(element) for element in self.root.iter() if element.tag in _EVENTS]
        gates = [(self._define(e, "gate", self._take(e, extra.NAME)), e) for e in self.root.iter("define-gate")]
        self.taken = {name for _, name in self.known.values()} | {group.name for group in groups}
        for name, element in gates:
            self._gate(name, element)
        first = next(self.root.iter("define-fault-tree"), self.root)
        title = self._take(first, extra.NAME)
        return FaultTree(
            name=first.get("name", "") if title is None else title,
            top=self._take(first, extra.TOP),
            gates=self.gates,
            events=self.events,
            common_causes=groups,
        )

    def warnings(self) -> tuple[Message, ...]:
        left = sorted({name for notes in self.notes.values() for name in notes})
        if not left:
            return ()
        return (Message("These attributes have no meaning here and were not kept: {names}.", names=some(left)),)

    def _take(self, element: Element, attribute: str) -> str | None:
        return self.notes.get(element, {}).pop(attribute, None)

    def _define(self, element: Element, kind: str, our_name: str | None) -> str:
        identifier = element.attrib["name"].strip()
        if identifier in self.known:
            check_names([identifier, identifier])
        self.known[identifier] = kind, our_name or identifier
        return our_name or identifier

    def _event(self, element: Element) -> Event:
        name = self._define(element, element.tag.removeprefix("define-"), self._take(element, extra.NAME))
        if element.tag == "define-house-event":
            constant = only_child(element, name)
            state = None if constant is None else truth(constant.attrib["value"], name)
            return Event(name=name, kind="house", state=state, label=_label(element))
        return _basic_event(name, self._value(element, name), _label(element), self.notes.get(element, {}))

    def _group(self, element: Element) -> CommonCause:
        name = self._take(element, extra.NAME) or element.attrib["name"]
        distributions, factors = element.findall("distribution"), list(element.iter("factor"))
        if len(distributions) != 1 or len(factors) != 1:
            raise Refusal(Message("The group “{name}” needs one distribution and one factor.", name=name))
        probability, members = self._value(distributions[0], name), []
        for member in element.iterfind("members/basic-event"):
            notes = {
                key: value
                for key in (extra.NAME, extra.LABEL, extra.FLAVOR, extra.TESTED)
                if (value := self._take(element, extra.of_member(member.attrib["name"], key))) is not None
            }
            members.append(self._define(member, "basic-event", notes.get(extra.NAME)))
            self.events.append(_basic_event(members[-1], probability, notes.get(extra.LABEL, ""), notes))
        if whole_number(factors[0].get("level", str(len(members))), name) != len(members):
            raise Refusal(Message("The factor of “{name}” must have the level of all its members.", name=name))
        return CommonCause(name=name, members=members, beta=self._value(factors[0], name), label=_label(element))

    def _value(self, element: Element, place: str) -> float | None:
        trail: dict[str, None] = {}
        found: Element | float | None = element
        while isinstance(found, Element):
            found = only_child(found, place)
            if found is not None and found.tag == "parameter":
                name = found.attrib["name"]
                if name in trail:
                    raise Refusal(Message("The parameter “{name}” is defined by itself.", name=name))
                if name not in self.parameters:
                    raise Refusal(Message("The parameter “{name}” is not defined.", name=name), place)
                trail[name] = None
                found = self.parameters[name]
            elif found is not None:
                found = number(found.attrib["value"], place)
        self.parameters.update(dict.fromkeys(trail, found))
        return found

    def _gate(self, name: str, element: Element) -> None:
        """A formula inside a formula becomes a gate of its own, named after the outer one."""
        formula = only_child(element, name)
        if formula is None:
            raise Refusal(Message("The gate “{name}” has no formula.", name=name))
        waiting = [(name, formula, _label(element))]
        lone_kind = self._take(element, extra.KIND)
        while waiting:
            gate, formula, label = waiting.pop()
            kind, parts, k = _connective(formula, lone_kind, name)
            inputs = []
            for part in parts:
                inputs.append(self._reference(part, name) if part.tag in REFERENCES else self._spare_name(name))
                if part.tag == "constant":
                    self.events.append(Event(name=inputs[-1], kind="house", state=truth(part.attrib["value"], name)))
                elif part.tag not in REFERENCES:
                    waiting.append((inputs[-1], part, ""))
            self.gates.append(Gate(name=gate, kind=kind, inputs=inputs, at_least=k, label=label))

    def _reference(self, element: Element, gate: str) -> str:
        identifier = element.attrib["name"].strip()
        if identifier not in self.known:
            raise Refusal(Message("“{name}”, an input of “{gate}”, is not defined.", name=identifier, gate=gate))
        kind, name = self.known[identifier]
        if (used_as := element.get("type", element.tag)) not in ("event", kind):
            raise Refusal(
                Message(
                    "“{gate}” uses “{name}” as <{used_as}>, but it is defined as <{kind}>.",
                    gate=gate,
                    name=identifier,
                    used_as=used_as,
                    kind=kind,
                )
            )
        return name

    def _spare_name(self, outer: str) -> str:
        return next(name for n in self.numbering if (name := f"{outer[:80]}-{n}") not in self.taken)


def _connective(formula: Element, lone_kind: str | None, place: str) -> tuple[GateKind, list[Element], int | None]:
    if formula.tag in REFERENCES or formula.tag == "constant":
        return cast(GateKind, lone_kind if lone_kind in ("and", "or", "xor") else "transfer"), [formula], None
    if len(formula) == 0:
        raise Refusal(Message("<{tag}> in “{place}” has no inputs.", tag=formula.tag, place=place))
    if formula.tag in ("nand", "nor"):
        negated = Element(formula.tag.removeprefix("n"))
        negated.extend(formula)
        return "not", [negated], None
    k = whole_number(formula.attrib["min"], place) if formula.tag == "atleast" else None
    return cast(GateKind, formula.tag), list(formula), k


def _basic_event(name: str, probability: float | None, label: str, notes: dict[str, str]) -> Event:
    per_year, frequency_class = notes.pop(extra.FREQUENCY, None), notes.pop(extra.FREQUENCY_CLASS, None)
    if undeveloped := notes.get(extra.FLAVOR) == "undeveloped":
        del notes[extra.FLAVOR]
    return Event(
        name=name,
        kind="undeveloped" if undeveloped else "basic",
        probability=probability,
        frequency_per_year=None if per_year is None else number(per_year, name),
        frequency_class=None if frequency_class is None else whole_number(frequency_class, name),
        periodically_tested=truth(notes.pop(extra.TESTED, "false"), name),
        label=label,
    )


def _notes(element: Element) -> dict[str, str]:
    found = element.findall("attributes/attribute")
    check_names([note.attrib["name"] for note in found])
    return {note.attrib["name"]: note.attrib["value"] for note in found}


def _label(element: Element) -> str:
    return "\n".join((label.text or "").strip() for label in element.findall("label"))
