"""Completions from what the plant has written before."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.db import connection
from django.utils.translation import gettext

from hazop.models import Variable
from silapp.caching.words import Narrowing
from silapp.history.changes import consistent_read
from silapp.plants.models import Barrier, Equipment, Sif
from silapp.sheets.columns import MAX_SUGGESTIONS, matching
from silapp.studies.models import Sheet

_SHORTEST = 2
# Many may be the same, but asking the database for different ones would have it read them all.
_TEXTS_READ = 200
# Asked while people type, and the ORM takes several times longer to write it than to run it.
_TAGS_OF = "SELECT tag FROM {} WHERE plant_id = %(plant)s AND starts_with(upper(tag), upper(%(word)s))"
_TAGS = " UNION ".join(_TAGS_OF.format(model._meta.db_table) for model in (Equipment, Barrier, Sif))


def variables(sheet: Sheet, typed: str, beside: str) -> list[str]:
    return matching(Variable.objects.filter(plant_id=sheet.study.plant_id).values_list("name", flat=True), typed)


def guide_words(sheet: Sheet, typed: str, variable: str) -> list[str]:
    every = Variable.objects.filter(plant_id=sheet.study.plant_id)
    lists = every.filter(name__iexact=variable.strip()) or every
    return matching((word.strip() for found in lists for word in found.guide_words.splitlines() if word), typed)


def earlier(model: Any, field: str, *, offers_not_relevant: bool = False) -> Callable[[Sheet, str, str], list[str]]:
    def suggest(sheet: Sheet, typed: str, beside: str) -> list[str]:
        if len(typed.strip()) < _SHORTEST:
            return []
        found = _texts_with(model, field, sheet.study.plant_id, typed.strip())
        fixed = [gettext("Not relevant")] if offers_not_relevant else []
        return [*_with_tags(sheet, typed), *matching(fixed + found, typed)][:MAX_SUGGESTIONS]

    return suggest


def _texts_with(model: Any, field: str, plant: UUID, typed: str) -> list[str]:
    with consistent_read():
        if (records := Narrowing([plant], typed.split(), model).of(model)) is None:
            return []
        found = records.filter(**{f"{field}__icontains": typed})
        return list(found.values_list(field, flat=True)[:_TEXTS_READ])


def _with_tags(sheet: Sheet, typed: str) -> list[str]:
    """The line with its last word completed to a tag."""
    start, _, word = typed.rpartition(" ")
    if len(word) < _SHORTEST:
        return []
    with connection.cursor() as cursor:
        cursor.execute(f"{_TAGS} ORDER BY tag LIMIT {MAX_SUGGESTIONS}", {"plant": sheet.study.plant_id, "word": word})
        return [f"{start} {tag}".lstrip() for (tag,) in cursor.fetchall()]
