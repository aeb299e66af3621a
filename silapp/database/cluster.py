"""The files of one embedded PostgreSQL, and how its programs are run."""

import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from silapp.database import programs
from silapp.database.unprivileged import server_account
from silapp.storage import kept_password

USER = DATABASE = "silapp"

_LOG_TAIL_BYTES = 64_000


@dataclass(frozen=True)
class Cluster:
    folder: Path

    @property
    def data(self) -> Path:
        return self.folder / "data"

    @property
    def log(self) -> Path:
        return self.folder / "postgres.log"

    @property
    def pid_file(self) -> Path:
        """PostgreSQL removes it when it stops in good order."""
        return self.data / "postmaster.pid"

    @property
    def port_file(self) -> Path:
        """Written when the server is ready."""
        return self.folder / "port"

    @property
    def users_lock(self) -> Path:
        """Every process that uses the server holds this for reading."""
        return self.folder / "users.lock"

    @property
    def keeper_lock(self) -> Path:
        return self.folder / "keeper.lock"

    @property
    def password(self) -> str:
        return kept_password(self.folder / "password")

    def port(self) -> int | None:
        try:
            return int(self.port_file.read_text())
        except (FileNotFoundError, ValueError):  # A power cut can leave it empty.
            return None

    def log_tail(self) -> str:
        try:
            with self.log.open("rb") as file:
                file.seek(max(0, file.seek(0, os.SEEK_END) - _LOG_TAIL_BYTES))
                return file.read().decode(errors="replace")
        except FileNotFoundError:
            return ""

    def parameters(self, port: int) -> dict[str, Any]:
        # SCRAM proves the server too, so nobody else who holds the port can pose as the database.
        return {
            "host": "127.0.0.1",
            "port": port,
            "user": USER,
            "password": self.password,
            "require_auth": "scram-sha-256",
            "sslmode": "disable",
            "gssencmode": "disable",
            "connect_timeout": 10,
        }

    def launch(self, name: str, *arguments: str | Path, output: IO[bytes]) -> "subprocess.Popen[bytes]":
        command: list[str | Path] = [programs.folder() / name, *arguments]
        if server_account():
            command = [sys.executable, "-m", "silapp.database.unprivileged", *command]
        environment = {key: value for key, value in os.environ.items() if not key.startswith(("PG", "LC_"))}
        return subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, env=environment | {"LC_ALL": "C"}
        )

    def create(self, output: IO[bytes]) -> None:
        """Built aside and then renamed, so that an interrupted first start leaves nothing half made."""
        draft = self.folder / "data.new"
        shutil.rmtree(draft, ignore_errors=True)
        draft.mkdir(mode=0o700)
        if account := server_account():
            os.chown(draft, *account)
        kept_password(self.folder / "password")
        initdb = self.launch(
            "initdb",
            *("-D", draft, "-U", USER, "--pwfile", self.folder / "password", "--auth=scram-sha-256"),
            # The built-in locale knows å, ä and ö, and does not change with the system's libraries.
            *("--encoding=UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"),
            output=output,
        )
        if initdb.wait():
            raise RuntimeError("initdb failed")
        draft.rename(self.data)
