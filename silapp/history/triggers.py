"""Installs the triggers after every migration, from the models, so that no new table can be forgotten."""

import hashlib
from collections.abc import Iterator
from importlib.resources import files
from typing import Any

from django.apps import apps
from django.db import connections, transaction
from psycopg import sql

from silapp.history.sealing import CHECKSUM
from silapp.history.tracking import Permanent, Tracked


def wanted() -> Iterator[tuple[str, str, str]]:
    """The table, name and definition of each trigger."""
    for model in apps.get_models():
        table = model._meta.db_table
        if issubclass(model, Tracked):
            omitted = "{" + ",".join(model.history_omits) + "}"
            values = (model._meta.label_lower, *model.history_scope, model.history_row, omitted)
            arguments = ", ".join(sql.quote(value) for value in values)
            action = f"FOR EACH ROW EXECUTE FUNCTION silapp_track({arguments})"
            yield table, "silapp_track", f"AFTER INSERT OR UPDATE OR DELETE ON {table} {action}"
        if issubclass(model, Tracked | Permanent):
            # TRUNCATE fires no row triggers, so it would leave no history.
            refused = "UPDATE OR DELETE OR TRUNCATE" if issubclass(model, Permanent) else "TRUNCATE"
            yield table, "silapp_refuse", f"BEFORE {refused} ON {table} EXECUTE FUNCTION silapp_refuse()"
    table = "plants_calibration"
    yield (
        table,
        "silapp_keep",
        f"BEFORE UPDATE ON {table} FOR EACH ROW EXECUTE FUNCTION silapp_keep_calibration()",
    )


def install(using: str, **_: Any) -> None:
    """Does nothing if they are in place, since replacing a trigger waits for everyone who uses its table."""
    connection = connections[using]
    tables = connection.introspection.table_names()
    triggers = [trigger for trigger in wanted() if trigger[0] in tables]
    functions = files(__package__).joinpath("triggers.sql").read_text(encoding="utf-8")
    statements = [functions.replace("{checksum}", CHECKSUM)]
    statements += [f"CREATE OR REPLACE TRIGGER {name} {definition}" for _, name, definition in triggers]
    fingerprint = hashlib.sha256("".join(statements).encode()).hexdigest()
    with transaction.atomic(using), connection.cursor() as cursor:
        cursor.execute(
            """SELECT obj_description(to_regproc('silapp_track')), count(*) FROM pg_trigger
            WHERE tgname LIKE 'silapp%' AND tgenabled = 'O'"""
        )
        if cursor.fetchone() != (fingerprint, len(triggers)):
            cursor.execute(";\n".join([*statements, f"COMMENT ON FUNCTION silapp_track IS '{fingerprint}'"]))
