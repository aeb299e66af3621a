"""The queue's side of a job. Each runs in a process of its own, which can be stopped and gives its memory back."""

import asyncio
import subprocess
import sys
from datetime import timedelta

from django.db import close_old_connections
from django.utils import timezone
from procrastinate import JobContext, RetryStrategy
from procrastinate.contrib.django import app

from silapp.jobs.models import Job

STALLED_AFTER_S = 15

_RETRIES = 3
_KEPT_FOR = timedelta(days=7)


@app.task(name="run_job", pass_context=True, retry=RetryStrategy(max_attempts=_RETRIES, wait=2))
async def run_job(context: JobContext, job: str) -> None:
    # After so many deaths, the last process only records that the job failed.
    mode = "give-up" if context.job.attempts >= _RETRIES else "run"
    command = [sys.executable, "-m", "silapp.jobs.process", mode, job]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=sys.stderr) as process:
        while process.poll() is None:
            await asyncio.sleep(0.1)
    if process.returncode:
        raise RuntimeError(f"job {job} ended with status {process.returncode}")


@app.periodic(cron="* * * * * */10")
@app.task(name="revive_jobs", queueing_lock="revive_jobs")
async def revive_jobs(timestamp: int) -> None:
    """Gives the jobs of a dead worker to a living one."""
    for stalled in await app.job_manager.get_stalled_jobs(seconds_since_heartbeat=STALLED_AFTER_S):
        if stalled.task_name == "run_job":
            await app.job_manager.retry_job(stalled)


@app.periodic(cron="7 * * * *")
@app.task(name="forget_jobs", queueing_lock="forget_jobs")
def forget_jobs(timestamp: int) -> None:
    close_old_connections()
    Job.objects.filter(created_at__lt=timezone.now() - _KEPT_FOR).only("id").delete()
