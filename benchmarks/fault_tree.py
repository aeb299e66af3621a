"""Fault tree analysis beside SCRAM, on the Aralia trees.

Our analysis time covers all from the parsed tree to the result, importance included. SCRAM's is its own
report of products and probability, which leaves out reading the file and writing the cut sets.
"""

import json
import math
import os
import re
import resource
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lopa.calc.trees.fault_tree import analyse
from lopa.calc.trees.limits import FULL
from lopa.calc.trees.mef_import import read_mef

CHECKOUT = Path(__file__).resolve().parents[1]
FOLDER_VARIABLE = "SILAPP_FAULT_TREES"
SCRAM = ["scram", "--bdd", "--probability", "true", "-l", "1000"]
SCRAM_CAP_S = 10
REPEATS = 9
ENOUGH_S = 4


@dataclass(frozen=True)
class Process:
    finished: bool
    wall_s: float
    cpu_s: float
    peak_mb: float
    output_start: str


def run() -> dict[str, Any]:
    files = _trees()
    _install_scram()
    # Processes first: a child's peak memory is never reported as less than its parent's.
    ours = {file: _process([sys.executable, "-m", "silapp", "calc", "fault-tree", str(file)]) for file in files}
    rows = {file.stem: _measure(file, ours[file]) for file in files}
    compared = [row for row in rows.values() if "scram_analysis_s" in row]
    if not compared:
        sys.exit(f"SCRAM finished no tree within {SCRAM_CAP_S} s.")

    def ratio(key: str) -> float:
        return round(statistics.geometric_mean(row[key] / row[f"scram_{key}"] for row in compared), 3)

    return {
        "analysis_time_vs_scram": ratio("analysis_s"),
        "process_time_vs_scram": ratio("process_s"),
        "process_cpu_vs_scram": ratio("process_cpu_s"),
        "slowest_process_s": max(row["process_s"] for row in rows.values()),
        "peak_mb": max(row["peak_mb"] for row in rows.values()),
        "scram_capped": [name for name, row in rows.items() if row not in compared],
        "trees": rows,
    }


def _trees() -> list[Path]:
    folder = Path(os.environ.get(FOLDER_VARIABLE) or CHECKOUT.parent / "shared/data/fault-trees")
    if not (files := sorted(folder.resolve().glob("*.xml"))):
        sys.exit(
            f"No trees in {folder}. Set {FOLDER_VARIABLE} to a folder of Open-PSA files, such as those of "
            "github.com/openpra-org/aralia-fault-tree-dataset."
        )
    return files


def _install_scram() -> None:
    if not shutil.which("scram") and shutil.which("apt-get") and os.geteuid() == 0:
        for command in (["apt-get", "update"], ["apt-get", "install", "-y", "scram"]):
            subprocess.run(command, stdout=sys.stderr)
    if not shutil.which("scram"):
        sys.exit("SCRAM is needed. Install it with: sudo apt-get install scram")


def _measure(file: Path, process: Process) -> dict[str, Any]:
    tree = read_mef(file.read_bytes()).tree
    times: list[float] = []
    runs: list[Process] = []
    # The two take turns, so that both meet the same load. The best time of each counts.
    for _ in range(REPEATS):
        if sum(run.cpu_s for run in runs) < ENOUGH_S:
            runs.append(_process([*SCRAM, str(file)], SCRAM_CAP_S))
        start = time.perf_counter()
        found = analyse(tree, limits=FULL)
        times.append(time.perf_counter() - start)
    row = {
        "analysis_s": round(min(times), 6),
        "process_s": round(process.wall_s, 3),
        "process_cpu_s": round(process.cpu_s, 3),
        "peak_mb": round(process.peak_mb),
    }
    if not all(run.finished for run in runs):
        return row
    answer = re.search(r' products="(\d+)" probability="([^"]+)"', runs[0].output_start)
    if not answer or int(answer[1]) != found.minimal_cut_sets:
        sys.exit(f"{file.name}: the count of cut sets differs from SCRAM's.")
    if not math.isclose(float(answer[2]), found.probability or 0, rel_tol=1e-5):
        sys.exit(f"{file.name}: the probability differs from SCRAM's.")
    return row | {
        "scram_analysis_s": round(min(map(_scram_analysis_s, runs)), 6),
        "scram_process_s": round(runs[0].wall_s, 3),
        "scram_process_cpu_s": round(runs[0].cpu_s, 3),
    }


def _scram_analysis_s(process: Process) -> float:
    return sum(map(float, re.findall(r"<(?:products|probability)>([^<]+)<", process.output_start)))


def _process(command: list[str], cap_s: int = 600) -> Process:
    """The cap is on CPU time, so that a busy machine does not change which trees are compared."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, cwd=CHECKOUT)
        resource.prlimit(child.pid, resource.RLIMIT_CPU, (cap_s, cap_s))
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
        wall_s = time.perf_counter() - start
        was_capped = child.returncode in (-signal.SIGKILL, -signal.SIGXCPU) and command[0] == SCRAM[0]
        if child.returncode and not was_capped:
            sys.exit(f"{' '.join(command)} ended with status {child.returncode}.")
        output.seek(0)
        text = output.read(2**16).decode(errors="replace")
    return Process(not child.returncode, wall_s, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, text)


if __name__ == "__main__":
    print(json.dumps(run()))
