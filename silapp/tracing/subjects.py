"""What a trace starts from: register entries, and tags that are only written in text."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import Any

from django.apps import apps
from django.db.models import Q

from silapp.database.quick import many
from silapp.plants.models import Plant, Registered
from silapp.plants.ordering import natural

pieces = re.compile(r"[^\W\d_]+|\d+").findall
"""Runs of letters, and runs of digits."""


def as_term(piece: str) -> str:
    """Cut short, since an index refuses long values."""
    return piece[:40]


@dataclass(frozen=True)
class Subject:
    entries: list[Registered]
    terms: list[str]

    @property
    def pattern(self) -> re.Pattern[str] | None:
        """Finds "PSV-1" also as "psv 1" and "PSV1", but not in "PSV-10"."""
        spelt = [r"[\s_./–-]?".join(found) for found in map(pieces, self.terms) if found]
        return re.compile(rf"(?<![^\W_])(?:{'|'.join(spelt)})(?![^\W_])", re.IGNORECASE) if spelt else None

    @property
    def clues(self) -> list[list[list[str]]]:
        """For each term, lists of pieces in lower case. A text that names the term has a piece from every list.

        >>> Subject([], ["Relief valve 7"]).clues
        [[['relief', 'reliefvalve'], ['7']]]
        """
        runs = (groupby(pieces(term.casefold()), str.isdecimal) for term in self.terms if pieces(term))
        return [[list(map(as_term, accumulate(run))) for _is_number, run in found] for found in runs]

    def may_be_in(self, *columns: str) -> Q:
        """A quick test in the database, which passes every text that the pattern is found in."""
        terms = [sorted(set(found), key=lambda one: not one.isdecimal()) for found in map(pieces, self.terms) if found]
        # Digits come first, since they tell tags apart best and have no case to fold.
        tests = (
            Q(*((f"{column}__{'contains' if piece.isdecimal() else 'icontains'}", piece) for piece in term))
            for term in terms
            for column in columns
        )
        return Q(*tests, _connector="OR")


def registers() -> list[type[Registered]]:
    return [model for model in apps.get_models() if issubclass(model, Registered)]


def subject_of(plant: Plant, entries: Iterable[Registered] = (), tags: Iterable[str] = ()) -> Subject:
    """Takes in the entries that bear the same tags, and those that belong to any of them."""
    given, tags = list(entries), [tag for tag in tags if tag.strip()]
    terms = [*tags, *(term for entry in given for term in _terms(entry))]
    found = _with_dependants([*given, *_named(plant, terms)])
    for entry in found:
        entry.plant = plant
    return Subject(found, list(dict.fromkeys([*terms, *(getattr(entry, "tag", "") for entry in found)])))


def _terms(entry: Registered) -> list[str]:
    return [term for term in (entry.name, getattr(entry, "tag", "")) if term]


def _named(plant: Plant, terms: list[str]) -> list[Registered]:
    subject = Subject([], terms)
    if (pattern := subject.pattern) is None:
        return []
    likely = (
        model.objects.filter(subject.may_be_in("name", *["tag"] * hasattr(model, "tag")), plant=plant).order_by()
        for model in registers()
    )
    return [entry for found in likely for entry in _in_order(found) if any(map(pattern.search, _terms(entry)))]


def _in_order(entries: Iterable[Registered]) -> list[Registered]:
    """Sorted here, since the database would otherwise go through the whole register in this order."""
    return sorted(entries, key=lambda entry: (natural(entry.name), entry.name))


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
            wanted |= Q(**{f"{field.name}__in": many(targets)})
    return model._default_manager.filter(wanted)
