import os
import stat
import subprocess
import sys

import psutil
import psycopg
import pytest
from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.db import connection

from silapp.database.cluster import Cluster
from silapp.storage import data_dir
from tests.support.server import ROOT, Installation

HOLD = """
import sys, psycopg
from silapp.database.embedded import connection_parameters
with psycopg.connect(dbname="silapp", autocommit=True, **connection_parameters()) as database:
    database.execute("SELECT pg_advisory_lock(1)")
    database.execute("CREATE TABLE IF NOT EXISTS visits ()")
    database.execute("INSERT INTO visits DEFAULT VALUES")
    print(database.execute("SELECT count(*) FROM visits").fetchone()[0], flush=True)
sys.stdin.read()
"""


def test_the_server_runs_while_anyone_uses_it_and_stops_with_the_last_however_that_ends(tmp_path):
    installation = Installation(tmp_path / "med mellanslag, å" / ("x" * 120))
    pid_file = installation.folder / "postgres/data/postmaster.pid"
    parents_before = tmp_path.stat().st_mode

    def start():
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        return subprocess.Popen([sys.executable, "-c", HOLD], env=installation.environment, cwd=ROOT, **pipes)

    with start() as first, start() as second:
        assert {first.stdout.readline(), second.stdout.readline()} == {"1\n", "2\n"}
        server = psutil.Process(int(pid_file.read_text().split()[0]))
        first.communicate()
        assert server.is_running()
        second.kill()
    server.wait(60)
    with start() as third:
        assert third.communicate()[0] == "3\n"
    assert not pid_file.exists()
    assert tmp_path.stat().st_mode == parents_before


def test_no_one_gets_in_without_the_password_which_only_the_owner_can_read(db):
    cluster = Cluster(data_dir() / "postgres")
    parameters = {"host": "127.0.0.1", "port": connection.get_connection_params()["port"], "dbname": "postgres"}
    for guess in ({"user": "silapp"}, {"user": "silapp", "password": "wrong"}):
        with pytest.raises(psycopg.OperationalError, match="password"):
            psycopg.connect(**parameters, **guess)
    with connection.cursor() as cursor:
        cursor.execute("SELECT current_setting('unix_socket_directories'), current_setting('listen_addresses')")
        assert cursor.fetchone() == ("", "127.0.0.1")
    if os.name != "nt":
        assert [stat.S_IMODE(path.stat().st_mode) for path in (cluster.folder, cluster.folder / "password")] == [
            0o700,
            0o600,
        ]


def test_database_url_is_used_instead_of_an_embedded_server(transactional_db, member, tmp_path):
    url = "postgresql://{user}:{password}@{host}:{port}/{dbname}".format(**connection.get_connection_params())
    installation = Installation(tmp_path, DATABASE_URL=url)
    password = installation.run("password", "member").stdout.strip()
    member.refresh_from_db()
    assert PBKDF2PasswordHasher().verify(password, member.password)
    assert not (tmp_path / "postgres").exists()
    refused = Installation(tmp_path, DATABASE_URL="mysql://127.0.0.1/db").run("demo")
    assert (refused.returncode, refused.stderr.count("\n")) == (2, 1)
    assert "DATABASE_URL must look like" in refused.stderr
