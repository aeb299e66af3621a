"""The one write path. It checks the role, takes the locks, names who acts, and is one transaction."""

import json
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import connection, transaction

from silapp.accounts.models import Role, User
from silapp.plants.models import Plant
from silapp.studies.models import Study

Scope = Plant | Study | None
"""What a change belongs to. None is the installation, which only administrators change."""


@dataclass(frozen=True)
class Change:
    id: uuid.UUID
    user: User | None
    scope: Scope
    made_before_in: Sequence[uuid.UUID | None] = ()
    """The plant, if the history already has a change with this id."""

    def note(self, event: str, /, **details: Any) -> None:
        """Record something that happened without altering any record, such as a download."""
        study = self.scope.id if isinstance(self.scope, Study) else None
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT silapp_add_entry('event', %s, NULL, %s, %s, NULL, NULL, NULL, %s)",
                [event, _plant_id(self.scope), study, json.dumps(details)],
            )


@contextmanager
def change(
    user: User | None,
    scope: Scope,
    role: Role | None = Role.TEAM,
    *,
    reason: str = "",
    change_id: uuid.UUID | None = None,
    whole_plant: bool = False,
) -> Iterator[Change]:
    """Run the block as one change by `user`, who must hold `role` in the scope's plant.

    Changes to one study take turns, and a change to the plant waits for all its studies. So what the
    block reads stays true until it ends, and history entries are numbered in the order they took effect.
    `whole_plant` gives a study's change the plant's lock. No user means silapp itself, as in a command,
    and no role means that the caller has decided who may.
    """
    change_id = change_id or uuid.uuid4()
    context = {
        "id": str(change_id),
        "user_id": str(user.id) if user else None,
        "user_name": user.signature if user else "silapp",
        "reason": reason,
    }
    is_nested = connection.in_atomic_block
    with transaction.atomic():
        outer, held, made_before_in = _begin(context, user, scope, whole_plant)
        if user and role and not (Role(held).includes(role) if held else scope is None and user.is_superuser):
            raise PermissionDenied
        yield Change(change_id, user, scope, made_before_in)
        if is_nested:
            with connection.cursor() as cursor:
                cursor.execute("SELECT set_config('silapp.change', %s, true)", [outer or ""])


def note(user: User | None, scope: Scope, event: str, /, **details: Any) -> None:
    with change(user, scope, role=None) as made:
        made.note(event, **details)


@contextmanager
def consistent_read() -> Iterator[None]:
    """Every query in the block sees the same moment, so a sheet is never read half way through a change."""
    if connection.in_atomic_block:
        yield
        return
    with transaction.atomic():
        with connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ")
        yield


def _plant_id(scope: Scope) -> uuid.UUID | None:
    return scope.plant_id if isinstance(scope, Study) else scope.id if scope else None


def _begin(context: dict[str, Any], user: User | None, scope: Scope, whole_plant: bool) -> tuple[Any, Any, Any]:
    """One round trip, since every saved cell pays for it.

    The role and the history are read by a statement of their own, which sees what was committed during the wait for
    the locks.
    """
    plant = _plant_id(scope)
    plant_key, own_key = plant.int >> 65 if plant else 0, scope.id.int >> 65 if scope else 0
    shared = "_shared" if isinstance(scope, Study) and not whole_plant else ""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""SELECT current_setting('silapp.change', true), set_config('silapp.change', %s, true),
                pg_advisory_xact_lock{shared}(%s), pg_advisory_xact_lock(%s);
            SELECT max(role), ARRAY(SELECT plant_id FROM history_entry WHERE change = %s ORDER BY change LIMIT 1)
                FROM accounts_membership JOIN accounts_user ON accounts_user.id = user_id
                WHERE user_id = %s AND plant_id = %s AND is_active""",
            [json.dumps(context), plant_key, own_key, context["id"], context["user_id"], plant],
        )
        outer, *_ = cursor.fetchone()
        cursor.nextset()
        held, made_before_in = cursor.fetchone()
    return outer, held, made_before_in
