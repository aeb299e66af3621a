"""How long every list, overview, search and trace page takes on a large site, and on one a tenth of its size.

The large site is one plant of 50 studies, 100,000 scenarios, 1,000 SIFs and a million history entries
(`_generated_plant.py`). Every fifth study is signed. The pages come from the URL table (`_pages.py`) and are asked for
over HTTP from `silapp serve`, with no worker, so that each does all its own recalculating. A time runs until the
current results have come, past any notice that they are being recalculated. Each page is measured in four states:

- warm: the median of five, with nothing changed;
- cell: the median of three, each just after a new likelihood on a row that names a SIF, in the signed study shown;
- register: the same, just after a barrier on that row has lost or regained its credit;
- restart: the first time that it is opened after the server has started, the plant's overview first.

Two figures are for what makes much of the plant stale: an edit of a barrier that is used in nearly every node, and a
new version of the program. Forms, and pages that draw a whole sheet or revision, are listed but are not the target's.
"""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from statistics import median
from typing import Any

from benchmarks import _site
from benchmarks._measuring import seconds

STUDIES = {"small": 5, "large": 50}
STATES = ("warm", "cell", "register", "restart")
TARGET_MS, TARGET_RATIO = 300, 2

Times = dict[str, dict[str, float]]
"""Milliseconds by page and state."""


def run() -> dict[str, Any]:
    measured = {}
    for size, studies in STUDIES.items():
        # A process has one database.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            measured[size] = process.submit(_generate_and_measure, studies).result()
    return report(measured["small"], measured["large"])


def _generate_and_measure(studies: int) -> dict[str, Any]:
    _site.open_scratch_database()
    from benchmarks import _generated_plant

    study, user = _site.new_study("S-01")
    _generated_plant.generate(study, user, studies)
    upgrade_s = seconds(lambda: _site.calculate_summaries(study.plant))
    _generated_plant.put_to_use(study, user)
    return {"after_upgrade_s": round(upgrade_s), **measure(study, user)}


def measure(study: Any, user: Any) -> dict[str, Any]:
    from benchmarks._generated_plant import Edits
    from benchmarks._pages import Reader, pages_of

    pages, times = pages_of(study, user), {}
    _site.calculate_summaries(study.plant)
    with _site.served(arguments=["--no-worker"]) as port:
        reader, edits = Reader(user, port), Edits(study, user)
        for name, path in pages.items():
            if (first := reader.milliseconds(path)) is not None:
                times[name] = {"restart": first}
        for state, edit, turns in (("warm", None, 5), ("cell", edits.cell, 3), ("register", edits.barrier, 3)):
            for name, own in times.items():
                own[state] = median((edit and edit(), reader.milliseconds(pages[name]))[1] for _ in range(turns))
            _site.calculate_summaries(study.plant)
        edits.common_barrier()
        common_s = seconds(lambda: reader.milliseconds(pages["plant"]))
    print("Routes that gave no page:", ", ".join(sorted(pages.keys() - times.keys())), file=sys.stderr)
    return {"times": times, "after_common_barrier_s": round(common_s, 1)}


def report(small: dict[str, Any], large: dict[str, Any]) -> dict[str, Any]:
    from benchmarks._routes import is_judged

    _print_table(small["times"], large["times"])
    judged = [name for name in large["times"] if is_judged(name)]
    figures: dict[str, Any] = {"pages": len(judged)}
    for state in STATES:
        times = {name: large["times"][name][state] for name in judged}
        ratios = {name: times[name] / small["times"][name][state] for name in judged}
        figures[state] = {
            "worst_ms": round(max(times.values())),
            "worst_ratio": round(max(ratios.values()), 1),
            "too_slow": {name: round(ms) for name, ms in times.items() if ms > TARGET_MS},
            "over_twice": {name: round(ratio, 1) for name, ratio in ratios.items() if ratio > TARGET_RATIO},
        }
    others = {name: max(times.values()) for name, times in large["times"].items() if name not in judged}
    figures["slow_forms_and_sheets"] = {name: round(ms) for name, ms in others.items() if ms > TARGET_MS}
    return figures | {name: value for name, value in large.items() if name != "times"}


def _print_table(small: Times, large: Times) -> None:
    from benchmarks._routes import is_judged

    print(f"{'ms, small and large':36}", *(f"{state:>14}" for state in STATES), file=sys.stderr)
    for name in sorted(large, key=lambda name: not is_judged(name)):
        cells = []
        for few, many in ((small[name][state], large[name][state]) for state in STATES):
            misses = is_judged(name) and (many > TARGET_MS or many > TARGET_RATIO * few)
            cells.append(f"{few:7.0f}{many:6.0f}{'!' if misses else ' '}")
        print(f"{name if is_judged(name) else f'({name})':36}", *cells, file=sys.stderr)
