"""What a trace starts from: register entries, and tags that are only written in text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db.models import Q

from silapp.plants.models import Plant, Registered

_PIECES = re.compile(r"[^\W\d_]+|\d+")


@dataclass(frozen=True)
class Subject:
    entries: list[Registered]
    terms: list[str]

    @property
    def pattern(self) -> re.Pattern[str] | None:
        """Finds "PSV-1" also as "psv 1" and "PSV1", but not in "PSV-10"."""
        spelt = [r"[\s_./–-]?".join(pieces) for term in self.terms if (pieces := _PIECES.findall(term))]
        return re.compile(rf"(?<![^\W_])(?:{'|'.join(spelt)})(?![^\W_])", re.IGNORECASE) if spelt else None


def registers() -> list[type[Registered]]:
    return [model for model in apps.get_models() if issubclass(model, Registered)]


def subject_of(plant: Plant, entries: Iterable[Registered] = (), tags: Iterable[str] = ()) -> Subject:
    """Takes in the entries that bear the same tags, and those that belong to any of them."""
    given, tags = list(entries), [tag for tag in tags if tag.strip()]
    terms = [*tags, *(term for entry in given for term in _terms(entry))]
    found = _with_dependants([*given, *_named(plant, terms)])
    return Subject(found, list(dict.fromkeys([*terms, *(getattr(entry, "tag", "") for entry in found)])))


def _terms(entry: Registered) -> list[str]:
    return [term for term in (entry.name, getattr(entry, "tag", "")) if term]


def _named(plant: Plant, terms: list[str]) -> list[Registered]:
    pattern = Subject([], terms).pattern
    everything = (entry for model in registers() for entry in model.objects.filter(plant=plant).select_related("plant"))
    return [entry for entry in everything if any(map(pattern.search, _terms(entry)))] if pattern else []


def _with_dependants(entries: list[Registered]) -> list[Registered]:
    """Such as the barriers on a vessel, or the devices of a type."""
    found, new = dict.fromkeys(entries), entries
    while new:
        new = [entry for model in registers() for entry in pointing_to(model, new) if entry not in found]
        found |= dict.fromkeys(new)
    return list(found)


def pointing_to(model: Any, entries: Iterable[Registered]) -> Any:
    wanted = Q(pk__in=[])
    for field in model._meta.fields:
        if targets := [entry.id for entry in entries if type(entry) is field.related_model]:
            wanted |= Q(**{f"{field.name}__in": targets})
    return model._default_manager.filter(wanted)
