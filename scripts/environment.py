"""Makes the checkout's virtual environment, and installs what pip cannot. Uses only Python's own library."""

import hashlib
import os
import runpy
import shutil
import subprocess
import sys
import threading
import venv
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = BIN / ("python.exe" if os.name == "nt" else "python")

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("silapp needs Python 3.11 or later.")

SYSTEM = runpy.run_path(str(ROOT / "silapp" / "system_packages.py"))
_package_manager = threading.Lock()


def prepare(requirements: str) -> None:
    """Quick when nothing has changed, and then needs no network."""
    files = [ROOT / "pyproject.toml", *sorted((ROOT / "requirements").glob("*.txt"))]
    wanted = hashlib.sha256(str(ROOT).encode() + b"".join(file.read_bytes() for file in files)).hexdigest()
    stamp = VENV / f"installed-{requirements}"
    if not (stamp.exists() and stamp.read_text() == wanted):
        if not _succeeds(PYTHON, "-m", "pip", "--version"):
            _create()
        print("Installing dependencies. The first time takes a few minutes.", file=sys.stderr)
        # Tests import a small part of what they install, and compiling the rest would take a minute.
        lazily = ["--no-compile"] if requirements == "test" else []
        install(*lazily, "-r", ROOT / "requirements" / f"{requirements}.txt")
        install("--no-deps", "--editable", ROOT)
        stamp.write_text(wanted)
    if not (VENV / "has-pango").exists():
        if not _succeeds(PYTHON, "-c", "import weasyprint"):
            provide(SYSTEM["PANGO"])
        (VENV / "has-pango").touch()


def install(*arguments: "str | Path") -> None:
    command = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *arguments]
    if subprocess.run(command, stdout=sys.stderr).returncode:
        sys.exit("pip could not install the dependencies; see its message above.")


def provide(package: Any) -> None:
    """Installs it if that needs no password, and otherwise says how."""
    with _package_manager:
        _provide(package)


def _provide(package: Any) -> None:
    command = package.command()
    if command and command[0] == "brew":
        prefix: list[str] | None = []
    elif command and os.geteuid() == 0:
        prefix = []
    else:
        prefix = ["sudo", "-n"] if command and shutil.which("sudo") and _succeeds("sudo", "-n", "true") else None
    if prefix is not None:
        print("Running:", *prefix, *command, file=sys.stderr)
        if command[0] == "apt-get":
            subprocess.run([*prefix, "apt-get", "update", "-qq"], stdout=sys.stderr)
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        if not subprocess.run([*prefix, *command], stdout=sys.stderr, env=environment).returncode:
            if package.service and command[0] == "apt-get":
                _succeeds(*prefix, "/usr/sbin/service", package.service, "stop")
                _succeeds(*prefix, "systemctl", "disable", package.service)
            return
    sys.exit(package.advice())


def become(*arguments: str) -> None:
    """Hands over to the environment's Python, so that signals reach it."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Each job and many tests start Python afresh.
    if os.name == "nt":
        sys.exit(subprocess.run([PYTHON, *arguments]).returncode)
    os.execv(PYTHON, [str(PYTHON), *arguments])


def _create() -> None:
    try:
        venv.create(VENV, with_pip=True, clear=True, symlinks=os.name != "nt")
    except (subprocess.CalledProcessError, SystemExit):
        sys.exit("Python's venv module is incomplete. On Debian or Ubuntu: sudo apt-get install -y python3-venv")


def _succeeds(*command: "str | Path") -> bool:
    try:
        return not subprocess.run(command, capture_output=True).returncode
    except OSError:
        return False
