"""Sets everything up and runs the tests. Further arguments go to pytest."""

import os
import platform
import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import environment

# In the order of the folders, which begins with the slowest files, so that no worker is left with one at the end.
IN_PARALLEL = ["-n", str(min(4, os.cpu_count() or 1)), "--dist", "loadfile", "--no-loadscope-reorder"]


def provide_programs() -> None:
    if not environment.SYSTEM["find_chromium"]():
        is_debian = Path("/etc/os-release").exists() and platform.freedesktop_os_release()["ID"] == "debian"
        environment.provide(environment.SYSTEM["HEADLESS_CHROMIUM" if is_debian else "CHROMIUM"])
    if not shutil.which("pdfsig"):
        environment.provide(environment.SYSTEM["POPPLER"])
    if os.name != "nt":
        for finder, package in (("find_nginx", "NGINX"), ("find_postgresql", "POSTGRESQL")):
            if not environment.SYSTEM[finder]():
                environment.provide(environment.SYSTEM[package])


if __name__ == "__main__":
    with ThreadPoolExecutor(1) as beside_pip:
        programs = beside_pip.submit(provide_programs)
        environment.prepare("test")
        programs.result()
    os.chdir(environment.ROOT)
    environment.become("-m", "pytest", *(sys.argv[1:] or ["-q", *IN_PARALLEL]))
