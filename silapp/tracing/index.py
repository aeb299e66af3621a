"""What each part of a study names and links to. It is read from the models' foreign keys, so it suits any sheet."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from django.db import models

from silapp.plants.models import Registered
from silapp.sheets.data import Record, SheetData, StudyData
from silapp.sheets.kinds import SheetKind
from silapp.sheets.models import NumberedRow, SheetContent
from silapp.studies.models import Action, Sheet


class Place(NamedTuple):
    sheet: str
    row: str = ""
    """Empty for the sheet as a whole."""


Part = tuple[type[models.Model], Record]


def has_own_rows(kind: SheetKind) -> bool:
    """Whether each row stands by itself, as in a HAZOP, or they make one analysis together, as in a LOPA."""
    is_one_list = len(kind.grids) == 1 and issubclass(kind.grids[0].leaf, NumberedRow) and not kind.has_outline
    return is_one_list and type(kind).conclusion is SheetKind.conclusion


def parts(sheet: SheetData) -> dict[Place, list[Part]]:
    """The records of each place. A cause that several rows share belongs to each of them."""
    rows_under = defaultdict(list)
    found: dict[Place, list[Part]] = {Place(sheet.id): []}
    for row in sheet.kind.grids[0].rows(sheet) if has_own_rows(sheet.kind) else ():
        found[Place(sheet.id, row.id)] = []
        for record in row.path:
            rows_under[record["id"]].append(row.id)
    for model in sheet.kind.models:
        for record in sheet.records(model):
            for row_id in rows_under.get(record.get(model.history_row), [""]):
                found[Place(sheet.id, row_id)].append((model, record))
    return found


def pointers(part: Part, target: Any) -> Iterator[tuple[Any, str]]:
    """The record's links to tables of this class, with the ids that they hold."""
    model, record = part
    return ((field, record[field.attname]) for field in _links(model, target) if record.get(field.attname))


@cache
def _links(model: type[models.Model], target: Any) -> list[Any]:
    keys: list[Any] = [field for field in model._meta.fields if field.is_relation]
    return [field for field in keys if issubclass(field.related_model, target)]


@cache
def _texts(model: type[models.Model]) -> list[str]:
    fields = (field for field in model._meta.fields if isinstance(field, models.CharField | models.TextField))
    return [field.attname for field in fields if not field.choices and field.name not in ("number", "kind")]


def index(study: StudyData) -> dict[str, Any]:
    """As JSON. A link runs from a place to one that builds on it, and is loose if it only hands the work on."""
    study.load(study.sheets)
    places = {place: found for sheet in study.sheets for place, found in parts(sheet).items()}
    for sheet in study.sheets:
        places[Place(sheet.id)].append((Sheet, sheet.head))
        for row, actions in sheet.actions.items():
            places.get(Place(sheet.id, row), places[Place(sheet.id)]).extend((Action, one) for one in actions)
    owners = {record["id"]: place for place, found in places.items() for _model, record in found}
    return {
        "places": [[*place, _entries(found), _text(found)] for place, found in places.items()],
        "kinds": {sheet.id: sheet.kind.key for sheet in study.sheets},
        "links": sorted({link for place, found in places.items() for link in _links_of(place, found, owners)}),
    }


def _entries(found: list[Part]) -> list[str]:
    return sorted({entry for part in found for _field, entry in pointers(part, Registered)})


def _text(found: list[Part]) -> str:
    return " | ".join(record[column] for model, record in found for column in _texts(model) if record.get(column))


def _links_of(place: Place, found: list[Part], owners: dict[str, Place]) -> Iterator[tuple[Place, Place, bool]]:
    for part in found:
        for field, target in pointers(part, Sheet | SheetContent):
            if (other := owners.get(target)) and other.sheet != place.sheet:
                is_loose = field.remote_field.on_delete is models.SET_NULL and field.related_model is Sheet
                yield (place, other, True) if is_loose else (other, place, False)
