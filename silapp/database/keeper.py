"""A process that keeps PostgreSQL running for as long as any silapp process uses it.

Users hold a lock that the system releases however they end, so the server also stops after a crash.
If the server will not start, the keeper ends with status 1, and the next user to connect starts another.
"""

import signal
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import IO

from fasteners import InterProcessLock, InterProcessReaderWriterLock

from silapp.calc.messages import Refusal
from silapp.database.cluster import DATABASE, Cluster
from silapp.database.postmaster import Postmaster

_LOG_LIMIT_BYTES = 10_000_000


def keep(cluster: Cluster, output: IO[bytes]) -> None:
    users = InterProcessReaderWriterLock(cluster.users_lock)
    server = Postmaster.running(cluster)
    try:
        if server and not _comes_up(cluster, server):
            server = None
        # Holding the lock while the server stops makes a newcomer wait, and then start afresh.
        while not users.acquire_write_lock(blocking=False):
            if server is None or not server.is_alive():
                server = _start(cluster, output, server)
                if not _comes_up(cluster, server):
                    raise RuntimeError("PostgreSQL did not start")
            time.sleep(0.1)
    finally:
        cluster.port_file.unlink(missing_ok=True)
        if server:
            server.stop(output)


def _start(cluster: Cluster, output: IO[bytes], dead: Postmaster | None) -> Postmaster:
    """On the port that it had, where the workers' connection pools look for it."""
    cluster.port_file.unlink(missing_ok=True)
    if not cluster.data.exists():
        cluster.create(output)
    return Postmaster.start(cluster, output, dead.port if dead else None)


def _comes_up(cluster: Cluster, server: Postmaster) -> bool:
    import psycopg  # Only now, so that it loads while the server starts.

    while server.is_alive():
        with (
            suppress(psycopg.OperationalError),
            psycopg.connect(dbname="postgres", autocommit=True, **cluster.parameters(server.port)) as connection,
        ):
            if not connection.execute("SELECT FROM pg_database WHERE datname = %s", [DATABASE]).rowcount:
                connection.execute(f"CREATE DATABASE {DATABASE}")
            _announce(cluster, server.port)
            return True
        time.sleep(0.03)
    return False


def _announce(cluster: Cluster, port: int) -> None:
    """A server that is taken over is announced already, which matters when no file can be written."""
    if cluster.port() != port:
        draft = cluster.port_file.with_suffix(".new")
        draft.write_text(str(port))
        draft.replace(cluster.port_file)


def main(cluster: Cluster) -> None:
    # A service manager signals every process at once. The database must be the last to go.
    signal.signal(signal.SIGTERM, lambda *_: None)
    lock = InterProcessLock(cluster.keeper_lock)
    if not lock.acquire(timeout=0.2):
        return
    too_long = cluster.log.exists() and cluster.log.stat().st_size > _LOG_LIMIT_BYTES
    with cluster.log.open("wb" if too_long else "ab", buffering=0) as output:
        try:
            keep(cluster, output)
        except (RuntimeError, OSError, Refusal) as error:
            output.write(f"{error}\n".encode())
            raise SystemExit(1) from None


if __name__ == "__main__":
    main(Cluster(Path(sys.argv[1])))
