"""Takes a change back by making its opposite. It works from the history, so it serves every table."""

import json
import uuid
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.db.models import Model

from silapp.calc.messages import Message, Refusal
from silapp.history.models import Entry
from silapp.plants.models import Registered

Values = dict[str, Any]

_CHANGED_SINCE = Message("That cannot be undone, because it has been changed or built on since.")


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
            for effect in reversed(effects):
                if effect.before is not None or not issubclass(effect.model, Registered):
                    _revert(effect, current.get(effect.id))
            _check_references()
    except IntegrityError:
        raise Refusal(_CHANGED_SINCE) from None
    for effect in reversed(made_on_the_way):
        _remove_if_unused(effect, current.get(effect.id))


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


def _revert(effect: _Effect, current: Values | None) -> None:
    table = effect.model._meta.db_table
    before, after = effect.before, effect.after
    if (after is None) != (current is None):
        raise Refusal(_CHANGED_SINCE)
    columns = [field.column for field in effect.model._meta.concrete_fields]
    if after is not None and current is not None:
        columns = [c for c in columns if c in after and (before is None or before[c] != after[c])]
        if any(current[column] != after[column] for column in columns):
            raise Refusal(_CHANGED_SINCE)
    with connection.cursor() as cursor:
        if before is None:
            cursor.execute(f"DELETE FROM {table} WHERE id = %s", [effect.id])
            return
        # A column added since the entry was written gets its default.
        new = {f.column: f.get_default() for f in effect.model._meta.concrete_fields if f.column not in before}
        values = json.dumps(before | new, default=str)
        names = ", ".join(map(connection.ops.quote_name, columns))
        source = f"SELECT {names} FROM jsonb_populate_record(NULL::{table}, %s)"
        if after is None:
            cursor.execute(f"INSERT INTO {table} ({names}) {source}", [values])
        else:
            cursor.execute(f"UPDATE {table} SET ({names}) = ({source}) WHERE id = %s", [values, effect.id])


def _remove_if_unused(effect: _Effect, current: Values | None) -> None:
    """A register entry that was made by typing its name stays if anyone has used or described it since."""
    try:
        with transaction.atomic():
            _revert(effect, current)
            _check_references()
    except (IntegrityError, Refusal):
        pass


def _check_references() -> None:
    connection.check_constraints()
