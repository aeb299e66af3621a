"""Finds where the history has been tampered with, or no longer tells what the tables hold."""

from collections.abc import Iterator
from typing import Any

from django.apps import apps
from django.db import connection

from silapp.calc.messages import Message
from silapp.history.models import Entry
from silapp.history.sealing import CHECKSUM
from silapp.history.tracking import Tracked
from silapp.plants.models import Plant

_NAMED_AT_MOST = 20
_IN_PLANT = "(%(plant)s::uuid IS NULL OR plant_id = %(plant)s)"


def _differ(first: str, second: str) -> str:
    """On the columns that both have, since a later version may add or drop one."""
    return f"({first} || {second}) <> ({second} || {first})"


def breaks(plant: Plant | None = None) -> Iterator[Message]:
    """Of one plant or of all. Those that name an entry come first, oldest first."""
    within = {"plant": plant and plant.id}
    yield from _in_entries(within)
    yield from _between_entries(within)
    for model in apps.get_models():
        if issubclass(model, Tracked):
            yield from _in_table(model, within)


def written_past_the_app(plant: Plant | None = None) -> int:
    """No break, since the history tells of them, but an auditor will want to know."""
    entries = Entry.objects.filter(user_id=None, user_name__startswith="database: ")
    return (entries.filter(plant_id=plant.id) if plant else entries).count()


def _rows(query: str, values: dict[str, Any]) -> list[Any]:
    with connection.cursor() as cursor:
        cursor.execute(f"{query} LIMIT {_NAMED_AT_MOST}", values)
        return list(cursor.fetchall())


def _in_entries(within: dict[str, Any]) -> Iterator[Message]:
    query = f"""SELECT id, subject, previous, checksum IS DISTINCT FROM {CHECKSUM}
        FROM history_entry entry WHERE {_IN_PLANT} AND (checksum IS DISTINCT FROM {CHECKSUM}
            OR previous > 0 AND NOT EXISTS (SELECT FROM history_entry WHERE id = entry.previous))
        ORDER BY id"""
    for number, subject, previous, is_altered in _rows(query, within):
        if is_altered:
            yield Message(
                "History entry {number} ({table}) has been altered or inserted.", number=number, table=subject
            )
        else:
            yield Message("History entry {number} has been deleted.", number=previous)


def _between_entries(within: dict[str, Any]) -> Iterator[Message]:
    query = f"""SELECT id, subject FROM (
            SELECT id, subject, before, lag(after) OVER (PARTITION BY object_id ORDER BY id) AS left_as
            FROM history_entry WHERE object_id IS NOT NULL AND {_IN_PLANT}) entry
        WHERE (before IS NULL) <> (left_as IS NULL) OR {_differ("before", "left_as")} ORDER BY id"""
    for number, subject in _rows(query, within):
        yield Message(
            "History entry {number} ({table}) does not begin where the record's entry before it ended.",
            number=number,
            table=subject,
        )


def _in_table(model: type[Tracked], within: dict[str, Any]) -> Iterator[Message]:
    table, quote = model._meta.db_table, connection.ops.quote_name
    columns = ", ".join(
        quote(str(f.column)) for f in model._meta.concrete_fields if f.column not in model.history_omits
    )
    # A record with no history belongs to no known plant, so only a check of everything can name it.
    query = f"""SELECT coalesce(live.id, told.object_id), live.id IS NOT NULL, told.after IS NOT NULL
        FROM (SELECT {columns} FROM {table}) live FULL JOIN (
            SELECT DISTINCT ON (object_id) object_id, plant_id, after FROM history_entry
            WHERE subject = %(label)s ORDER BY object_id, id DESC) told ON told.object_id = live.id
        WHERE {_IN_PLANT.replace("plant_id", "told.plant_id")}
            AND ((live.id IS NULL) <> (told.after IS NULL) OR {_differ("to_jsonb(live.*)", "told.after")})
        ORDER BY 1"""
    for record, is_there, is_told in _rows(query, within | {"label": model._meta.label_lower}):
        if not is_there:
            yield Message("Record {id} in {table} has been deleted without a history entry.", id=record, table=table)
        elif not is_told:
            yield Message("Record {id} in {table} has been inserted without a history entry.", id=record, table=table)
        else:
            yield Message("Record {id} in {table} is not as its history left it.", id=record, table=table)
