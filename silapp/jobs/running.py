"""Carries out one job and records how it went."""

import logging
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress

from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.utils import translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext as _

from silapp.calc.messages import Refusal
from silapp.jobs.models import Job
from silapp.jobs.starting import Running
from silapp.web.wording import say

logger = logging.getLogger(__name__)

_UNFINISHED = (Job.State.WAITING, Job.State.RUNNING)


def run(job_id: object, *, in_own_process: bool = False) -> None:
    unfinished = Job.objects.filter(id=str(job_id), state__in=_UNFINISHED)
    job = unfinished.first()
    if job is None:
        return
    unfinished.update(state=Job.State.RUNNING)
    running = Running(job.study, job.user)
    with translation.override(job.language):
        try:
            with _watched(job, running) if in_own_process else nullcontext():
                product = import_string(job.task)(running, **job.arguments)
        except (OperationalError, InterfaceError):
            raise  # The database is away, and the queue will try again.
        except Refusal as refusal:
            unfinished.update(state=Job.State.FAILED, error=say(refusal))
        except PermissionDenied:
            unfinished.update(state=Job.State.FAILED, error=_("Your role does not allow this."))
        except Exception:
            logger.exception("Job %s failed", job.id)
            give_up(job.id)
        else:
            # Also after a late cancellation, since the work has in fact been done.
            Job.objects.filter(id=job.id).update(state=Job.State.DONE, percent=100, **vars(product))


def give_up(job_id: object) -> None:
    for job in Job.objects.filter(id=str(job_id), state__in=_UNFINISHED):
        with translation.override(job.language):
            job.state, job.error = (
                Job.State.FAILED,
                _("The job stopped unexpectedly. The server's log tells why."),
            )
        job.save()


@contextmanager
def _watched(job: Job, running: Running) -> Iterator[None]:
    """A thread has its own connection, so it reports progress while the job's transaction is still open."""
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(0.3):
            with suppress(DatabaseError):
                this = Job.objects.filter(id=job.id, state=Job.State.RUNNING)
                if not this.update(percent=min(99, int(100 * running.fraction))):
                    os._exit(0)  # Cancelled. The database rolls back what was not committed.
        connection.close()

    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()
