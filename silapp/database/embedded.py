"""Joins the embedded server, starting it if no other silapp process has."""

import atexit
import subprocess
import sys
import threading
import time
from functools import cache
from typing import Any

from fasteners import InterProcessLock, InterProcessReaderWriterLock

from silapp.calc.messages import Refusal
from silapp.database.cluster import Cluster
from silapp.storage import private_dir

_joining = threading.Lock()


def connection_parameters() -> dict[str, Any]:
    with _joining:
        cluster = _join()
        # Taken in turn, so that processes that start together start one keeper.
        with InterProcessLock(cluster.folder / "start.lock"):
            return cluster.parameters(_port(cluster))


@cache
def _join() -> Cluster:
    cluster = Cluster(private_dir("postgres"))
    users = InterProcessReaderWriterLock(cluster.users_lock)
    users.acquire_read_lock()
    atexit.register(_leave, cluster, users)
    return cluster


def _port(cluster: Cluster) -> int:
    keeper = None
    while True:
        if keeper is None and not _is_kept(cluster):
            cluster.port_file.unlink(missing_ok=True)
            keeper = _start_keeper(cluster)
        if cluster.port_file.exists():
            return int(cluster.port_file.read_text())
        if keeper is not None and keeper.poll() is not None:
            lines = cluster.log.read_text(errors="replace").splitlines() if cluster.log.exists() else []
            raise Refusal(f"the database did not start. {cluster.log} ends: {' / '.join(lines[-4:])}")
        time.sleep(0.02)


def _is_kept(cluster: Cluster) -> bool:
    lock = InterProcessLock(cluster.keeper_lock)
    if not lock.acquire(blocking=False):
        return True
    lock.release()
    return False


def _start_keeper(cluster: Cluster) -> "subprocess.Popen[bytes]":
    # In a session of its own, since Ctrl+C must stop the app before its database.
    return subprocess.Popen(
        [sys.executable, "-m", "silapp.database.keeper", cluster.folder],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _leave(cluster: Cluster, users: InterProcessReaderWriterLock) -> None:
    """The last process to leave waits for the server to stop, so that the folder is safe to copy."""
    is_last = users.acquire_write_lock(blocking=False)
    users.release_read_lock()
    deadline = time.monotonic() + 10
    while is_last and _is_kept(cluster) and time.monotonic() < deadline:
        time.sleep(0.02)
