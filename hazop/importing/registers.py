"""Finds the register entries that a file names, and adds those that are new. No existing entry is changed."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from django.utils.translation import gettext as _

from hazop.importing.texts import fitted, one_line, paragraphs, register_name
from hazop.reading.own_details import BarrierFacts
from hazop.reading.results import Safeguard
from hazop.reading.vocabulary import key
from silapp.calc.barriers import CRITERIA
from silapp.calc.messages import Message
from silapp.exchange.batch import Batch
from silapp.plants.models import NAME_LENGTH, Barrier, Plant, Registered

# Types in Open-PHA that leave no doubt. A kind gives no credit by itself.
_KINDS = {"psv": "mechanical", "prv": "mechanical", "dike": "passive", "operator": "alarm", "procedure": "human"}


class Register:
    """Matches as `Registered.named` does, from one query."""

    def __init__(self, model: type[Registered], plant: Plant, batch: Batch) -> None:
        self.model, self.plant, self.batch = model, plant, batch
        entries: list[Any] = list(model.objects.filter(plant=plant).values())
        tags = defaultdict(list)
        for entry in entries:
            tags[_key(entry.get("tag", ""))].append(entry)
        self.known: dict[str, dict[str, Any]] = {tag: found[0] for tag, found in tags.items() if len(found) == 1}
        self.known |= {_key(entry["name"]): entry for entry in entries}

    def find(self, text: str) -> dict[str, Any] | None:
        return self.known.get(_key(register_name(text)))

    def named(self, text: str, **values: Any) -> str | None:
        """The id of the entry. The values are for a new one."""
        if not text.strip():
            return None
        if not (entry := self.find(text)):
            name = register_name(text)
            if len(one_line(text)) > NAME_LENGTH:
                values["description"] = paragraphs([text, values.get("description", "")])
            entry = self.known[_key(name)] = values
            entry["id"] = self.batch.add(self.model, plant_id=self.plant.id, name=name, **values)
        return str(entry["id"])


def _key(name: str) -> str:
    # The database takes İ to i, where Python leaves a dot.
    return name.casefold().replace("i\u0307", "i")


class Barriers:
    """Equal safeguards become one entry. Those with the same words and different tags are different devices."""

    def __init__(self, plant: Plant, batch: Batch, sifs: Register, listed: Iterable[Safeguard]) -> None:
        self.register, self.sifs = Register(Barrier, plant, batch), sifs
        self.warnings: list[Message] = []
        self.kinds: dict[str, str] = {}
        """By id, as in the register."""
        self._ids: dict[tuple[str, str], str] = {}
        alike: dict[str, dict[str, list[Safeguard]]] = defaultdict(lambda: defaultdict(list))
        for safeguard in listed:
            text, tag = _identity(safeguard)
            alike[text][tag].append(safeguard)
        for text, by_tag in alike.items():
            for tag, same in by_tag.items():
                name = same[0].name.strip() or _("Unnamed safeguard")
                namesake = self.register.find(name)
                is_other = namesake and _key(namesake.get("tag", "")) not in ("", tag)
                if tag and (len(by_tag) > 1 or is_other):
                    name = f"{name} ({same[0].tag})"
                self._ids[text, tag] = found = self._entry(name, same)
                self.kinds[found] = (self.register.find(name) or {})["kind"]

    def id_of(self, safeguard: Safeguard) -> str:
        return self._ids[_identity(safeguard)]

    def _entry(self, name: str, same: list[Safeguard]) -> str:
        facts = next((safeguard.facts for safeguard in same if safeguard.facts), None) or _facts(same)
        values = facts.model_dump(exclude={"sif", "meets"}) | {key: key in facts.meets for key in CRITERIA}
        values["kind"] = facts.kind if facts.kind in Barrier.Kind.values else ""
        if not (entry := self.register.find(name)):
            return str(self.register.named(name, sif_id=self.sifs.named(facts.sif), **values))
        if differing := [field for field, value in values.items() if value and value != entry.get(field)]:
            fields: list[Any] = [Barrier._meta.get_field(field) for field in differing]
            said = [f.verbose_name if values[f.name] is True else f"{f.verbose_name}: {values[f.name]}" for f in fields]
            self.warnings.append(
                Message(
                    "“{name}” is already in the barrier register, and is left as it is there. The file says: {facts}.",
                    name=name,
                    facts=said,
                )
            )
        return str(entry["id"])


def _identity(safeguard: Safeguard) -> tuple[str, str]:
    return _key(one_line(safeguard.name)), _key(one_line(safeguard.tag))


def _facts(same: list[Safeguard]) -> BarrierFacts:
    """Of several PFDs for one safeguard the worst is taken, and none if any is blank."""
    first, pfds = same[0], [safeguard.pfd for safeguard in same]
    notes = list(dict.fromkeys(note for safeguard in same for note in safeguard.notes))
    tag = fitted(first.tag, 60, _("Tag"), notes)
    kind = _KINDS.get(key(first.kind), key(first.kind))
    pfd = None if None in pfds else max(filter(None, pfds))
    described = paragraphs([first.kind if kind not in Barrier.Kind.values else "", *notes])
    source = _("The imported file") if pfd else ""
    return BarrierFacts.model_construct(kind=kind, tag=tag, pfd=pfd, pfd_source=source, description=described)
