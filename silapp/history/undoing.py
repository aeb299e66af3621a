"""Takes a change back by making its opposite. It works from the history, so it serves every table."""

import json
import uuid
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.db.models import Model

from silapp.calc.messages import Message, Refusal
from silapp.history.models import Entry
from silapp.plants.models import Registered

Values = dict[str, Any]

CHANGED_SINCE = Message("That cannot be undone, because it has been changed or built on since.")


@dataclass
class _Effect:
    """What a change did to one record, all its entries taken together."""

    model: type[Model]
    id: uuid.UUID
    before: Values | None
    after: Values | None


def revert(entries: Iterable[Entry]) -> None:
    """Call inside a change. It never discards later work: it refuses instead."""
    effects = _effects(entries)
    current = _current(effects)
    made_on_the_way = [e for e in effects if e.before is None and issubclass(e.model, Registered)]
    try:
        with transaction.atomic():
            for (model, is_new), run in groupby(reversed(effects), lambda e: (e.model, e.before is None)):
                if not is_new:
                    for effect in run:
                        _restore(effect, current.get(effect.id))
                elif not issubclass(model, Registered):
                    _remove(model, list(run), current)
            _check_references()
    except IntegrityError:
        raise Refusal(CHANGED_SINCE) from None
    for model, run in groupby(reversed(made_on_the_way), lambda effect: effect.model):
        _remove_if_unused(model, list(run), current)


def _effects(entries: Iterable[Entry]) -> list[_Effect]:
    effects: dict[uuid.UUID, _Effect] = {}
    for entry in sorted(entries, key=lambda entry: entry.id):
        if entry.object_id:
            first = _Effect(apps.get_model(entry.subject), entry.object_id, entry.before, entry.after)
            effects.setdefault(entry.object_id, first).after = entry.after
    return [effect for effect in effects.values() if effect.before != effect.after]


def _current(effects: list[_Effect]) -> dict[uuid.UUID, Values]:
    found: dict[uuid.UUID, Values] = {}
    with connection.cursor() as cursor:
        for model in {effect.model for effect in effects}:
            ids = [effect.id for effect in effects if effect.model is model]
            cursor.execute(f"SELECT id, to_json(t) FROM {model._meta.db_table} t WHERE id = ANY(%s)", [ids])
            found |= dict(cursor.fetchall())
    return found


def _touched_columns(effect: _Effect, current: Values | None) -> list[str]:
    """Refuses if any of them has been changed since."""
    before, after = effect.before, effect.after
    if (after is None) != (current is None):
        raise Refusal(CHANGED_SINCE)
    columns = [field.column for field in effect.model._meta.concrete_fields]
    if after is not None and current is not None:
        columns = [c for c in columns if c in after and (before is None or before[c] != after[c])]
        if any(current[column] != after[column] for column in columns):
            raise Refusal(CHANGED_SINCE)
    return columns


def _remove(model: type[Model], effects: list[_Effect], current: dict[uuid.UUID, Values]) -> None:
    for effect in effects:
        _touched_columns(effect, current.get(effect.id))
    with connection.cursor() as cursor:
        cursor.execute(f"DELETE FROM {model._meta.db_table} WHERE id = ANY(%s)", [[effect.id for effect in effects]])


def _restore(effect: _Effect, current: Values | None) -> None:
    table, before, after = effect.model._meta.db_table, effect.before or {}, effect.after
    columns = _touched_columns(effect, current)
    with connection.cursor() as cursor:
        # A column added since the entry was written gets its default.
        new = {f.column: f.get_default() for f in effect.model._meta.concrete_fields if f.column not in before}
        values = json.dumps(before | new, default=str)
        names = ", ".join(map(connection.ops.quote_name, columns))
        source = f"SELECT {names} FROM jsonb_populate_record(NULL::{table}, %s)"
        if after is None:
            cursor.execute(f"INSERT INTO {table} ({names}) {source}", [values])
        else:
            cursor.execute(f"UPDATE {table} SET ({names}) = ({source}) WHERE id = %s", [values, effect.id])


def _remove_if_unused(model: type[Model], effects: list[_Effect], current: dict[uuid.UUID, Values]) -> None:
    """A register entry that was made by typing its name stays if anyone has used or described it since."""
    try:
        with transaction.atomic():
            _remove(model, effects, current)
            _check_references()
    except (IntegrityError, Refusal):
        for effect in effects if len(effects) > 1 else ():
            _remove_if_unused(model, [effect], current)


def _check_references() -> None:
    connection.check_constraints()
