"""Brings the database up to this version, and refuses one that is past it."""

import logging
import os
from contextlib import nullcontext

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.utils import timezone

from silapp import __version__
from silapp.backup import saving
from silapp.calc.messages import Refusal
from silapp.database import programs
from silapp.database.cluster import Cluster
from silapp.database.programs import MAJOR_VERSION
from silapp.history import triggers
from silapp.history.changes import note
from silapp.installation import facts, fence, versions
from silapp.storage import data_dir, kept_password, private_dir

logger = logging.getLogger(__name__)


def refuse_other_postgresql() -> None:
    """Before the embedded server is started, since its files open only under the major version that made them."""
    if not settings.IS_DATABASE_EMBEDDED:
        return
    programs.named_folder()  # Refuses a bad setting.
    path = Cluster(data_dir() / "postgres").data / "PG_VERSION"
    found = path.read_text().strip() if os.path.exists(path) else MAJOR_VERSION
    if found != MAJOR_VERSION:
        raise Refusal(
            f"{data_dir()} holds a database of PostgreSQL {found}, and silapp {__version__} has {MAJOR_VERSION}. "
            "Nothing has been changed. Run `silapp backup` with the silapp that made it, "
            "and `silapp restore` into a new data folder"
        )


def refuse_newer() -> None:
    """Only reads."""
    known = facts.read()
    if newer := versions.newer_than_this(known.get("version", ""), MigrationRecorder(connection).applied_migrations()):
        backup = known.get("backup", "a backup from before the upgrade")
        raise Refusal(
            f"the data is from {newer}, and this is silapp {__version__}. Nothing has been changed. "
            f"Use the newer version, or restore {backup} into a new installation"
        )


def bring_up_to_date() -> bool:
    """Says whether the database was new. Call it one process at a time, after `refuse_newer`."""
    executor = MigrationExecutor(connection)
    pending = [str(migration) for migration, _ in executor.migration_plan(executor.loader.graph.leaf_nodes())]
    known, is_new = facts.read(), not executor.loader.applied_migrations
    if pending or "unfinished" in known or known.get("build", versions.build()) != versions.build():
        with nullcontext() if is_new else fence.alone():
            if saving.has_installation() and known.get("unfinished") != "creation":
                _upgrade(known, pending)
            else:
                _create()
    else:
        # With no migration to apply, only the triggers can be out of date.
        triggers.install("default")
        if "build" not in known:
            record_version()
    return is_new


def record_version() -> None:
    facts.write(version=__version__, build=versions.build(), unfinished="")


def _create() -> None:
    facts.write(build=versions.build(), unfinished="creation")
    _migrate()
    record_version()


def _upgrade(known: dict[str, str], pending: list[str]) -> None:
    earlier, backup = known.get("version", __version__), known.get("backup", "")
    # A second attempt keeps the first one's backup, since the tables may now be half way.
    if "unfinished" not in known or known["build"] != versions.build():
        backup = _back_up(earlier) if settings.IS_DATABASE_EMBEDDED else ""
        facts.write(build=versions.build(), unfinished="upgrade", backup=backup)
    logger.info("Upgrading from %s to %s. Migrations: %s", earlier, __version__, ", ".join(pending) or "none")
    try:
        _migrate()
    except Exception:
        logger.exception("The upgrade failed")
        way_back = f"restore {backup or 'your backup'} with silapp {earlier}"
        raise Refusal(f"the upgrade failed. Mend the cause above and start again, or {way_back}") from None
    note(None, None, "upgraded", earlier=earlier, version=__version__)
    record_version()
    logger.info("The upgrade is done")


def _migrate() -> None:
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def _back_up(version: str) -> str:
    """An ordinary backup. Nobody is there to type a passphrase, so one is made and kept with the keys."""
    try:
        passphrase = private_dir("keys") / "backup-passphrase"
        path = private_dir("backups") / f"silapp-{version}-{timezone.now():%Y%m%dT%H%M%SZ}.backup"
        saving.save(path, kept_password(passphrase), is_noted=False)
    except (Refusal, OSError) as error:
        raise Refusal(f"nothing has been upgraded, since no backup could be taken first: {error}") from None
    logger.warning("Before the upgrade, a backup was saved as %s. Its passphrase is in %s", path, passphrase)
    return str(path)
