"""A scratch installation for benchmarks: the real server in its own process, and Django in this one to fill it."""

import atexit
import http.client
import json
import os
import shutil
import subprocess
import sys
import tempfile
import uuid
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent


def open_scratch_database() -> None:
    folder = os.environ["SILAPP_DATA_DIR"] = tempfile.mkdtemp(prefix="silapp-benchmark-")
    os.environ.pop("DATABASE_URL", None)
    os.environ["SILAPP_LOG_LEVEL"] = "WARNING"
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    from silapp.cli.setup import open_database

    open_database()


def new_study(code: str = "BENCH") -> tuple[Any, Any]:
    """A study in a new plant, and its safety manager."""
    from silapp.accounts.models import Membership, Role, User
    from silapp.plants.adoption import adopt_calibration
    from silapp.plants.founding import found
    from silapp.plants.models import Plant
    from silapp.studies.models import Study

    plant, user = found(Plant(code=code, name=code)), User.objects.create_user(code.lower())
    Membership.objects.create(user=user, plant=plant, role=Role.MANAGER)
    adopt_calibration(user, plant.calibrations.get())
    return Study.objects.create(plant=plant, code=code, title=code, calibration=plant.calibrations.get()), user


def filled_node(study: Any, rows: int) -> Any:
    """Every row has text, a rating, two safeguards and a SIF, and every fourth an action."""
    from django.db import connection, transaction

    from hazop.models import Cause, Deviation, Safeguard, Scenario
    from silapp.plants.models import Barrier, Sif
    from silapp.sheets.filling import add_sheet, clear
    from silapp.sheets.models import ActionLink
    from silapp.sheets.row_actions import next_action_number
    from silapp.studies.models import Action

    sheet = clear(add_sheet(study, "hazop", title=f"{rows} rows"))
    barriers = [Barrier.named(study.plant, f"Relief valve PSV-{number}") for number in range(40)]
    Barrier.objects.filter(plant=study.plant).update(kind="mechanical")
    sifs = [Sif.named(study.plant, f"High pressure trip {number}") for number in range(10)]
    made: dict[Any, list[Any]] = {model: [] for model in (Deviation, Cause, Scenario, Safeguard, Action, ActionLink)}
    first_action = next_action_number(study.id)

    def add(model: Any, **values: Any) -> Any:
        made[model].append(model(**values) if model is Action else model(sheet=sheet, position=row, **values))
        return made[model][-1]

    for row in range(rows):
        if row % 4 == 0:
            deviation = add(Deviation, variable="Pressure", guide_word="High")
        if row % 2 == 0:
            cause = add(Cause, deviation=deviation, text=f"Control valve PV-{row} fails open while the outlet is shut")
        scenario = add(
            Scenario,
            cause=cause,
            number=str(row + 1),
            consequence=f"Overpressure of vessel V-{row}, with a release to the surroundings",
            severity={"health": 1 + row % 5, "environment": 2, "property": 1},
            likelihood=1 + row // 5 % 5,
            sif=sifs[row % 10],
        )
        for barrier in (barriers[row % 20], barriers[20 + row % 20]):
            add(Safeguard, scenario=scenario, barrier=barrier, is_credited=True, reason="Tested every year")
        if row % 4 == 0:
            action = add(Action, study=study, number=first_action + row, text="Check the capacity", owner="Process")
            add(ActionLink, row=scenario.id, action=action)
    with transaction.atomic():
        for model, records in made.items():
            model.objects.bulk_create(records, batch_size=1000)
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")
    return sheet


def calculate_summaries(plant: Any) -> None:
    """As the worker has done in a plant that is in use."""
    from silapp.caching.tasks import catch_up

    catch_up(plant, end=float("inf"))


@contextmanager
def served(settings: str = "silapp.settings", arguments: Sequence[str] = ()) -> Iterator[int]:
    """`silapp serve` on a free loopback port."""
    command = [sys.executable, "-m", "silapp", "serve", "--port", "0", *arguments]
    environment = {**os.environ, "DJANGO_SETTINGS_MODULE": settings}
    with subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            ready = next(line for line in server.stdout or () if "ready at" in line)
            yield int(ready.rstrip("/\n").rpartition(":")[2])
        finally:
            server.terminate()


def session_of(user: Any) -> str:
    from django.test import Client

    client = Client()
    client.force_login(user)
    return client.cookies["sessionid"].value


def headers_for(session: str) -> dict[str, str]:
    token = uuid.uuid4().hex
    return {"Cookie": f"sessionid={session}; csrftoken={token}", "X-CSRFToken": token}


class Visitor:
    """A logged-in user on one kept-alive connection."""

    def __init__(self, user: Any, port: int) -> None:
        self.session = session_of(user)
        self._headers = headers_for(self.session)
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)

    def ask(self, path: str, body: Any = None) -> bytes:
        method, content = ("GET", None) if body is None else ("POST", json.dumps(body).encode())
        self._connection.request(method, path, content, self._headers)
        response = self._connection.getresponse()
        answer = response.read()
        if response.status not in (200, 204):
            raise RuntimeError(f"{path} answered {response.status}")
        return answer
