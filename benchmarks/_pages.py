"""An address for every route that shows something, and a reader who opens them."""

import http.client
import re
import time
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django.apps import apps
from django.urls import get_resolver, reverse
from django.utils import timezone

from benchmarks._generated_plant import COMMON_BARRIERS, edited_row
from benchmarks._routes import is_opened
from benchmarks._site import session_of
from silapp.api.models import Token
from silapp.history.models import Entry
from silapp.plants.devices import Device
from silapp.plants.models import Barrier, Equipment, Registered
from silapp.studies.models import StudyContent

_PARAMETER = re.compile(r"<(?:\w+:)?(\w+)>")


def pages_of(study: Any, user: Any) -> dict[str, str]:
    """By name. The subjects are those that the benchmark's edits touch."""
    row = edited_row(study)
    values = {"plant": study.plant.code, "study": study.code, "sheet": row.sheet_id, "sheet_id": row.sheet_id}
    values |= {"row": row.id, "sif": row.sif_id, "entry": row.sif_id, "kind": "hazop", "user_id": user.id}
    values |= {"number": 1, "version": 1, "k": 2, "s": 2}
    records = _records(study) | {"sif": row.sif_id, "barrier": row.safeguards.first().barrier_id}
    pages = {"plant": study.plant.get_absolute_url()}
    for name, pattern in _routes(get_resolver().url_patterns):
        own = values | {"record": records.get(name.partition("-")[0])}
        if is_opened(name) and all(own.get(parameter) for parameter in _PARAMETER.findall(pattern)):
            pages[name] = _PARAMETER.sub(lambda found, own=own: str(own[found[1]]), pattern)
        else:
            pages[name] = ""
    for name, (route, query) in _variants(study, user, row).items():
        pages[name] = f"{pages[route]}?{urlencode(query)}"
    proof = study.sheets.filter(kind="verification", title=row.sif.name).get()
    return pages | {
        "barrier-detail: plant-wide": Barrier.objects.get(name=COMMON_BARRIERS[0]).get_absolute_url(),
        "verification redraw": reverse("sheet-changes", args=[proof.id]),
    }


def _routes(patterns: list[Any], start: str = "/") -> Iterator[tuple[str, str]]:
    for one in patterns:
        if hasattr(one, "url_patterns"):
            yield from _routes(one.url_patterns, start + str(one.pattern))
        elif one.name:
            yield one.name, start + str(one.pattern)


def _records(study: Any) -> dict[str, Any]:
    """One of each register and list, by the name that its routes begin with."""
    owners = {Registered: {"plant": study.plant}, StudyContent: {"study": study}}
    tables = (
        (model, owner) for model in apps.get_models() for base, owner in owners.items() if issubclass(model, base)
    )
    found = {m._meta.model_name: m.objects.filter(**owner).values_list("id", flat=True).first() for m, owner in tables}
    return found | {"devicetype": Device.objects.first().device_type_id}


def _variants(study: Any, user: Any, row: Any) -> dict[str, tuple[str, dict[str, Any]]]:
    vessel, oldest = Equipment.objects.get(id=row.sheet.equipment_id), Entry.objects.filter(study_id=study.id).first()
    searches = {
        "common word": "läckage",
        "part of a tag": vessel.tag[1:],
        "two words": "sprödbrott vätgas",
        "words that never meet": "sprödbrott fackling",
        "absent word": "fosgen",
    }
    traces = {
        "equipment": vessel.tag,
        "device": Device.objects.filter(name__startswith="PT").first().name,
        "barrier": row.safeguards.first().barrier.tag,
        "plant-wide barrier": COMMON_BARRIERS[0],
        "tag in text": re.search(r"FV-\d+", row.cause.text)[0],
        "absent tag": "QQ-1",
    }
    filters = {
        "oldest": {"before": oldest.id + 200},
        "person": {"person": user.id},
        "rare person": {"person": "none"},
        "first day": {"until": timezone.localdate(oldest.at)},
        "sheet": {"sheet": row.sheet_id},
        "field": {"field": "hazop.scenario:comment"},
        "rare field": {"field": "hazop.scenario:waiver"},
    }
    grid = {"grid": "scenarios"}
    typed = [("consequence", "tryck"), ("consequence", "fosgen"), ("text", "ventil FV"), ("safeguards", "PSV-10")]
    typed += [("sif", "förr"), ("owners", "Dr"), ("variable", "Tr")]
    return {
        **{f"search: {name}": ("search", {"q": words}) for name, words in searches.items()},
        **{f"trace: {name}": ("trace", {"tag": tag}) for name, tag in traces.items()},
        **{f"study-history: {name}": ("study-history", query) for name, query in filters.items()},
        **{
            f"suggestions: {key}, {text}": ("sheet-suggestions", grid | {"column": key, "typed": text})
            for key, text in typed
        },
        "plant-history: field": ("plant-history", {"field": "plants.barrier:pfd"}),
        "plant-actions: last page": ("plant-actions", {"view": "all", "page": 10**6}),
        "barrier-list: filter": ("barrier-list", {"q": "PSV-10"}),
        "barrier-list: last page": ("barrier-list", {"page": 10**6}),
        "matrix-cell: last page": ("matrix-cell", {"page": 10**6}),
        "compare: with the draft": ("compare", {"to": "draft"}),
    }


class Reader:
    """As a browser, and with a token for the API."""

    def __init__(self, user: Any, port: int) -> None:
        token = Token(user=user, name="Benchmark")
        self._cookie, self._secret = f"sessionid={session_of(user)}", token.make_secret()
        token.save()
        self._connection = http.client.HTTPConnection("127.0.0.1", port, timeout=600)

    def milliseconds(self, path: str) -> float | None:
        """None if the address gives no page, as one that only takes a POST."""
        headers = {"Accept": "text/html", "Cookie": self._cookie}
        headers |= {"Authorization": f"Bearer {self._secret}"} if path.startswith("/api/") else {}
        start, status = time.perf_counter(), 202 if path else 0
        while status == 202:
            self._connection.request("GET", path, headers=headers)
            response = self._connection.getresponse()
            status, _content = response.status, response.read()
        if status >= 500:
            raise RuntimeError(f"{path} answered {status}")
        return 1000 * (time.perf_counter() - start) if status == 200 else None
