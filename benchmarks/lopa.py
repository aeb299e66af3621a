"""Time for `silapp calc lopa` to answer a list of 10,000 cases, from the start of the process to its end."""

import json
import random
import resource
import subprocess
import sys
import time
from typing import Any

CASES = 10_000
REPEATS = 5


def run() -> dict[str, Any]:
    chance = random.Random(2006)
    cases = json.dumps([_case(chance) for _ in range(CASES)])
    wall, processor = zip(*(_timed(cases) for _ in range(REPEATS)), strict=True)
    return {"cases": CASES, "list_s": round(min(wall), 2), "list_processor_s": round(min(processor), 2)}


def _timed(cases: str) -> tuple[float, float]:
    command = [sys.executable, "-m", "silapp", "calc", "lopa", "-"]
    used, start = _processor_s(), time.perf_counter()
    output = subprocess.run(command, input=cases.encode(), capture_output=True, check=True).stdout
    took = time.perf_counter() - start, _processor_s() - used
    if len(json.loads(output)) != CASES:
        raise RuntimeError("the command did not answer every case")
    return took


def _processor_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _case(chance: random.Random) -> dict[str, Any]:
    """Of the size of Bilaga 4: three causes and five layers, on average."""

    def probabilities(most: int) -> list[float]:
        return [chance.choice([0.5, 0.33, 0.1, 0.01, 0.005]) for _ in range(chance.randint(0, most))]

    return {
        "consequence_class": chance.randint(1, 5),
        "causes": [
            {"frequency_per_year": 10 ** chance.uniform(-4, 1), "barrier_pfds": probabilities(1)}
            for _ in range(chance.randint(1, 5))
        ],
        "enabling_probability": chance.choice([1.0, 0.5]),
        "barrier_pfds": probabilities(2),
        "escalation_probabilities": probabilities(4),
        "tolerable_frequency_per_year": chance.choice([1e-3, 1e-4, 1e-5]),
    }
