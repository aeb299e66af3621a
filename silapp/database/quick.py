"""For queries that the ORM would take several times longer to write than the database takes to run."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from django.db import connection
from django.db.models import Model
from django.db.models.expressions import RawSQL


@cache
def columns(**models: type[Model]) -> str:
    """Every column of these models, whose tables go by the given names in the query."""
    return ", ".join(f'{name}."{f.column}"' for name, model in models.items() for f in model._meta.concrete_fields)


def first(query: str, values: list[Any], *models: type[Model]) -> list[Any] | None:
    """A record of each model from the first row, and then any further columns."""
    with connection.cursor() as cursor:
        cursor.execute(query, values)
        row = cursor.fetchone()
    if row is None:
        return None
    rest = iter(row)
    return [*(_record(model, [next(rest) for _ in model._meta.concrete_fields]) for model in models), *rest]


def many(ids: Iterable[object]) -> RawSQL:
    """For `__in` with thousands of ids, which the ORM would convert and quote one by one."""
    return RawSQL("SELECT unnest(%s::uuid[])", ["{" + ",".join(map(str, ids)) + "}"])


def _record(model: type[Model], values: list[Any]) -> Model:
    for index, field in enumerate(model._meta.concrete_fields):
        if convert := getattr(field, "from_db_value", None):
            values[index] = convert(values[index], None, connection)
    return model.from_db(connection.alias, [field.attname for field in model._meta.concrete_fields], values)
