"""Fills the database and reads it back, in a process of its own. Prints JSON."""

import hashlib
import json
import sys
from contextlib import suppress
from typing import Any

from benchmarks import _site
from benchmarks._faults.installation import wait_for

ROWS = 8
PASSWORD = "made for one benchmark"


def fill() -> list[dict[str, Any]]:
    """Two studies, each with a sheet and two safety managers who are logged in."""
    from hazop.models import Scenario
    from silapp.accounts.models import Membership, Role, User

    def logged_in(user: User) -> dict[str, str]:
        user.set_password(PASSWORD)
        user.save()
        return {"id": str(user.id), "session": _site.session_of(user)}

    studies = []
    for code in ("FROZEN", "SIGNED"):
        study, preparer = _site.new_study(code)
        approver = User.objects.create_user(f"{code.lower()}-approver")
        Membership.objects.create(user=approver, plant=study.plant, role=Role.MANAGER)
        sheet = _site.filled_node(study, ROWS)
        rows = [str(row) for row in Scenario.objects.filter(sheet=sheet).values_list("id", flat=True)]
        users = [logged_in(preparer), logged_in(approver)]
        studies.append({"code": code, "sheet": str(sheet.id), "rows": rows, "users": users})
    return studies


def wait() -> None:
    """For the jobs to end. One that has stored its protocol may not have said so yet."""
    from silapp.jobs.models import Job

    with suppress(TimeoutError):
        wait_for("the jobs", lambda: not Job.objects.unfinished().exists())


def read() -> dict[str, Any]:
    from hazop.models import Scenario
    from silapp.history.models import Entry
    from silapp.jobs.models import Job
    from silapp.records.models import Revision

    edits = Entry.objects.filter(subject="hazop.scenario", action="update").exclude(user_id=None).order_by("id")
    return {
        "edits": [[str(entry.change), str(entry.object_id), entry.after["comment"]] for entry in edits],
        "cells": {str(row.id): row.comment for row in Scenario.objects.all()},
        "revisions": [_revision(revision) for revision in Revision.objects.defer(None).order_by("study", "number")],
        "jobs": list(Job.objects.values("state", "attempts")),
    }


def _revision(revision: Any) -> dict[str, Any]:
    from silapp.records.verifying import verify

    pdf, signed = revision.pdf(), [signature.meaning for signature in revision.signatures.all()]
    report = verify(pdf) if signed else None
    return {
        "study": revision.study.code,
        "number": revision.number,
        "reason": revision.reason,
        "sha256": revision.sha256,
        "sha256_of_data": hashlib.sha256(revision.snapshot.encode()).hexdigest(),
        "previous_sha256": revision.content["revision"]["previous_sha256"],
        "has_protocol": bool(pdf and pdf.startswith(b"%PDF") and pdf.rstrip().endswith(b"%%EOF")),
        "signed": signed,
        "logged_in_pdf": [signer.meaning for signer in report.signers] if report and report.is_intact else [],
    }


def drop(edit_id: str) -> dict[str, Any]:
    """The control: takes an edit away as if its commit had never reached the disk, and reads again."""
    from django.db import connection, transaction

    from hazop.models import Scenario
    from silapp.history.models import Entry

    entry = Entry.objects.get(change=edit_id)
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")
        cursor.execute("DELETE FROM history_entry WHERE id = %s", [entry.id])
        Scenario.objects.filter(id=entry.object_id).update(comment=entry.before["comment"])
    return read()


if __name__ == "__main__":
    from silapp.cli.setup import open_database

    open_database()
    print(json.dumps({"fill": fill, "wait": wait, "read": read, "drop": drop}[sys.argv[1]](*sys.argv[2:])))
