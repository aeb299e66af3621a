"""Inserts many records at once. The triggers write their history as for any other insert."""

import json
import uuid
from collections.abc import Callable
from typing import Any

from django.db import connection
from django.db.models import Model

_CHUNK = 2000


class Batch:
    """Takes plain values by column name, since making model instances would cost more than the database does."""

    def __init__(self) -> None:
        self._records: dict[type[Model], list[dict[str, Any]]] = {}

    def add(self, model: type[Model], /, **values: Any) -> str:
        """Returns the record's id. A column that is left out gets its default."""
        if "id" not in values:
            values["id"] = str(uuid.uuid4())
        self._records.setdefault(model, []).append(values)
        return str(values["id"])

    def save(self, report: Callable[[float], None] = lambda _: None) -> None:
        """Call inside a change. Each table goes in after those that it points to."""
        total, done = sum(map(len, self._records.values())), 0
        for model in self._in_order():
            records = self._records.pop(model)
            for start in range(0, len(records), _CHUNK):
                _insert(model, chunk := records[start : start + _CHUNK])
                report((done := done + len(chunk)) / total)

    def _in_order(self) -> list[type[Model]]:
        order, seen = [], set()

        def visit(model: Any) -> None:
            if model in self._records and model not in seen:
                seen.add(model)
                for field in model._meta.fields:
                    visit(field.related_model)
                order.append(model)

        for model in self._records:
            visit(model)
        return order


def _insert(model: type[Model], records: list[dict[str, Any]]) -> None:
    table, fields = model._meta.db_table, model._meta.concrete_fields
    defaults = {field.column: field.get_default() for field in fields}
    names = ", ".join(map(connection.ops.quote_name, defaults))
    values = json.dumps([defaults | record for record in records], default=str, ensure_ascii=False, allow_nan=False)
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {table} ({names}) SELECT {names} FROM json_populate_recordset(NULL::{table}, %s)", [values]
        )
