"""A process that keeps PostgreSQL running for as long as any silapp process uses it.

Users hold a lock that the system releases however they end, so the server also stops after a crash.
"""

import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

import psutil
import psycopg
from fasteners import InterProcessLock, InterProcessReaderWriterLock

from silapp.database.cluster import DATABASE, Cluster

_SETTINGS = ("listen_addresses=127.0.0.1", "unix_socket_directories=", "jit=off", "random_page_cost=1.1")
_LOG_LIMIT_BYTES = 10_000_000


def keep(cluster: Cluster, output: IO[bytes]) -> None:
    if not cluster.data.exists():
        cluster.create(output)
    _stop_leftover(cluster, output)
    port = _free_port()
    server = _start(cluster, port, output)
    users = InterProcessReaderWriterLock(cluster.users_lock)
    try:
        _wait_until_ready(cluster, port, server)
        draft = cluster.port_file.with_suffix(".new")
        draft.write_text(str(port))
        draft.replace(cluster.port_file)
        # Holding the lock while the server stops makes a newcomer wait, and then start afresh.
        while not users.acquire_write_lock(blocking=False):
            time.sleep(0.1)
            if server.poll() is not None:
                time.sleep(0.5)
                server = _start(cluster, port, output)
    finally:
        cluster.port_file.unlink(missing_ok=True)
        _stop(cluster, server, output)


def _free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def _start(cluster: Cluster, port: int, output: IO[bytes]) -> "subprocess.Popen[bytes]":
    settings = [word for setting in _SETTINGS for word in ("-c", setting)]
    return cluster.launch("postgres", "-D", cluster.data, "-p", str(port), *settings, output=output)


def _wait_until_ready(cluster: Cluster, port: int, server: "subprocess.Popen[bytes]") -> None:
    while server.poll() is None:
        with (
            suppress(psycopg.OperationalError),
            psycopg.connect(dbname="postgres", autocommit=True, **cluster.parameters(port)) as connection,
        ):
            if not connection.execute("SELECT FROM pg_database WHERE datname = %s", [DATABASE]).rowcount:
                connection.execute(f"CREATE DATABASE {DATABASE}")
            return
        time.sleep(0.03)
    raise RuntimeError("PostgreSQL did not start")


def _stop(cluster: Cluster, server: "subprocess.Popen[bytes]", output: IO[bytes]) -> None:
    if sys.platform == "win32":
        cluster.launch("pg_ctl", "stop", "-D", cluster.data, "-m", "fast", output=output).wait()
    else:
        server.send_signal(signal.SIGINT)
    server.wait()


def _stop_leftover(cluster: Cluster, output: IO[bytes]) -> None:
    """A server outlives a keeper that was killed. After a power cut its number may be another process's."""
    pid_file = cluster.data / "postmaster.pid"
    try:
        command = psutil.Process(int(pid_file.read_text().split()[0])).cmdline()
    except (OSError, ValueError, IndexError, psutil.Error):
        command = []
    if str(cluster.data) in command:
        cluster.launch("pg_ctl", "stop", "-D", cluster.data, "-m", "fast", output=output).wait()


def main(cluster: Cluster) -> None:
    # A service manager signals every process at once. The database must be the last to go.
    signal.signal(signal.SIGTERM, lambda *_: None)
    lock = InterProcessLock(cluster.keeper_lock)
    if not lock.acquire(timeout=5):
        return
    too_long = cluster.log.exists() and cluster.log.stat().st_size > _LOG_LIMIT_BYTES
    with cluster.log.open("wb" if too_long else "ab", buffering=0) as output:
        try:
            keep(cluster, output)
        except (RuntimeError, OSError) as error:
            output.write(f"{error}\n".encode())
            raise SystemExit(1) from None


if __name__ == "__main__":
    main(Cluster(Path(sys.argv[1])))
