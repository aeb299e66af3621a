"""30 people edit and 100 watch while a large protocol renders. docs/performance.md gives the method."""

import asyncio
import random
import sys
import time
from concurrent.futures import ThreadPoolExecutor, wait
from math import inf
from statistics import mean, median, quantiles
from typing import Any

from benchmarks import _site
from benchmarks._people import Connection, Editor, Log, Save, Screen

EDITORS, WATCHERS = 30, 100
STUDIES, ROWS, PROTOCOL_ROWS = 10, 200, 5000
SECONDS = 60

# How many nodes are open at once: one in each meeting, or one for each editor.
SEATINGS = {"together": STUDIES, "apart": EDITORS}


def run() -> dict[str, Any]:
    _site.open_scratch_database()
    large, manager = _site.new_study()
    _site.filled_node(large, PROTOCOL_ROWS)
    studies = [_another_study(large, number) for number in range(STUDIES)]
    nodes = [_site.filled_node(studies[number % STUDIES], ROWS) for number in range(EDITORS)]
    people = [_member(large.plant, number) for number in range(EDITORS + WATCHERS)]
    _site.calculate_summaries(large.plant)
    with _site.served() as port:
        printing = _Printing(large, manager)
        found = {name: _meeting(nodes[:count], people, port, printing) for name, count in SEATINGS.items()}
    return {
        "save_p95_ms": max(figures["save_p95_ms"] for figures in found.values()),
        **{key: sum(figures[key] for figures in found.values()) for key in ("errors", "lost_edits")},
        **found,
    }


def _another_study(first: Any, number: int) -> Any:
    code = f"MEETING-{number}"
    return first.plant.studies.create(code=code, title=code, calibration=first.calibration)


def _member(plant: Any, number: int) -> Any:
    from silapp.accounts.models import Role, User

    user = User.objects.create_user(f"member-{number}")
    plant.memberships.create(user=user, role=Role.TEAM if number < EDITORS else Role.AUDITOR)
    return user


class _Printing:
    """Keeps a protocol rendering in the server's worker."""

    def __init__(self, study: Any, user: Any) -> None:
        self.study, self.user, self.job = study, user, None

    def is_running(self) -> bool:
        from silapp.jobs.starting import start
        from silapp.records.exports import export

        if self.job:
            self.job.refresh_from_db(fields=["state", "error"])
            if self.job.error:
                raise RuntimeError(self.job.error)
        if self.job is None or self.job.is_over:
            self.job = start(export, self.study, self.user, "Protocol", ending="pdf")
        return bool(self.job.state == self.job.State.RUNNING)


def _meeting(nodes: list[Any], people: list[Any], port: int, printing: _Printing) -> dict[str, Any]:
    log, urls = Log(), [node.get_absolute_url() for node in nodes]
    screens = [Screen(log, Connection(user, port), urls[n % len(urls)]) for n, user in enumerate(people)]
    editors = [Editor(screens[n], _texts(nodes[n % len(nodes)], share=n // len(nodes))) for n in range(EDITORS)]
    for _ in range(100):
        if not printing.is_running():
            time.sleep(0.2)
    rendering = []
    with ThreadPoolExecutor() as pool:
        held = pool.submit(asyncio.run, _hold(log, screens, editors, seed=len(nodes)))
        while not wait([held], timeout=1).done:
            rendering.append(printing.is_running())
    answers = held.result()
    print(*log.errors[:10], sep="\n", file=sys.stderr)
    save_ms = [1000 * (save.answered_at - save.sent_at) for save in log.saves]
    shown_s = [
        screen.first_shown.get((save.row, save.text), inf) - save.answered_at
        for save in _last(log.saves)
        for screen in screens[EDITORS:]
        if save.url == screen.url and save.column != "likelihood"  # A digit may have stood in the row before.
    ]
    return {
        "saves": len(save_ms),
        "save_median_ms": round(median(save_ms), 1),
        "save_p95_ms": round(quantiles(save_ms, n=20)[-1], 1),
        "save_slowest_ms": round(max(save_ms), 1),
        "shown_to_others_p95_s": round(quantiles(shown_s, n=20)[-1], 2),
        "requests_per_s": round(answers / SECONDS),
        "share_rendering": round(mean(rendering), 2),
        "errors": len(log.errors),
        "lost_edits": _lost(log.saves, nodes),
        "screens_out_of_date": sum(not _shows_all(screen, log.saves) for screen in screens),
    }


async def _hold(log: Log, screens: list[Screen], editors: list[Editor], seed: int) -> int:
    """Everyone opens the page, and then they work. Gives the number of answers in that time."""
    await asyncio.gather(*(screen.read() for screen in screens))
    before = log.answers
    working = asyncio.gather(*(one.run(random.Random(f"{seed} {n}")) for n, one in enumerate([*screens, *editors])))
    await asyncio.sleep(SECONDS)
    log.is_over, answers = True, log.answers - before
    await working
    await asyncio.gather(*(screen.read() for screen in screens))
    return answers


def _texts(node: Any, share: int | None = None) -> dict[tuple[str, str], str]:
    """What the database holds. Editors of one node each get a third of its rows, so that none is refused."""
    from hazop.models import Scenario

    rows = list(Scenario.objects.filter(sheet=node).values("id", "consequence", "comment", "likelihood"))
    own = rows if share is None else rows[share :: EDITORS // STUDIES]
    return {(str(row["id"]), column): str(text) for row in own for column, text in row.items() if column != "id"}


def _last(saves: list[Save]) -> list[Save]:
    return list({(save.row, save.column): save for save in saves}.values())


def _lost(saves: list[Save], nodes: list[Any]) -> int:
    """Acknowledged edits that the history lacks, or that should be in their cell and are not."""
    from silapp.history.models import Entry

    recorded = set(map(str, Entry.objects.filter(change__in=[s.id for s in saves]).values_list("change", flat=True)))
    stored = {place: text for node in nodes for place, text in _texts(node).items()}
    overwritten = {save.id for save in _last(saves) if stored[save.row, save.column] != save.text}
    return len({save.id for save in saves} - recorded | overwritten)


def _shows_all(screen: Screen, saves: list[Save]) -> bool:
    from hazop.node import GRID

    keys = [column.key for column in GRID.columns]
    own = (save for save in _last(saves) if save.url == screen.url)
    return all(save.text == screen.rows[save.row][keys.index(save.column)] for save in own)
