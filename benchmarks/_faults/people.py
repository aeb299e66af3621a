"""Writers and a clerk, who use the site as a browser does and note what it has acknowledged."""

import html
import http.client
import json
import random
import re
import threading
import time
import uuid
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import urlencode

from benchmarks._faults.installation import PATIENCE_S, wait_for
from benchmarks._faults.stored import PASSWORD
from benchmarks._site import headers_for

MEANINGS = ("prepared", "reviewed", "approved")

_RETRY_S = 0.2
# On a slow machine, kills and new revisions would otherwise outrun the rendering.
_LONGEST_QUEUE = 3
_HIDDEN_FIELD = re.compile(r'<input type="hidden" name="(\w+)" value="([^"]*)"')


class Answer(NamedTuple):
    status: int
    """0 if none came."""
    text: str = ""
    outage: str = ""
    location: str = ""

    @property
    def is_failure(self) -> bool:
        return self.status == 0 or self.status >= 500


class Edit(NamedTuple):
    id: str
    row: str
    text: str


@dataclass
class Ledger:
    edits: list[Edit] = field(default_factory=list)
    revisions: list[tuple[str, int, str]] = field(default_factory=list)
    signatures: list[tuple[str, int, str]] = field(default_factory=list)
    interrupted: Counter[str] = field(default_factory=Counter)
    surprises: list[str] = field(default_factory=list)
    """Answers that no outage excuses: a bare 500, a conflict, a refusal, or silence."""


class Browser:
    def __init__(self, port: int, user: dict[str, str], ledger: Ledger) -> None:
        self._port, self._ledger, self._headers = port, ledger, headers_for(user["session"])

    def ask(self, path: str, body: str | None = None, content_type: str = "application/json") -> Answer:
        with closing(http.client.HTTPConnection("127.0.0.1", self._port, timeout=PATIENCE_S / 3)) as connection:
            try:
                headers = self._headers | {"Content-Type": content_type}
                connection.request("GET" if body is None else "POST", path, body, headers)
                response = connection.getresponse()
                told = [response.getheader(name, "") for name in ("X-Silapp-Outage", "Location")]
                answer = Answer(response.status, response.read().decode(errors="replace"), *told)
            except (OSError, http.client.HTTPException) as error:
                if isinstance(error, TimeoutError):
                    self._ledger.surprises.append(f"{path} hung")
                return Answer(0)
        if answer.status >= 400 and not answer.outage:
            self._ledger.surprises.append(f"{path} answered {answer.status}")
        return answer

    def submit(self, path: str, fields: dict[str, str]) -> Answer:
        return self.ask(path, urlencode(fields), "application/x-www-form-urlencoded")

    def insist(self, path: str, fields: dict[str, str] | None = None) -> Answer:
        """Reloads the page until it is answered."""

        def attempt() -> Answer | None:
            answer = self.ask(path) if fields is None else self.submit(path, fields)
            if not answer.is_failure:
                return answer
            time.sleep(_RETRY_S)
            return None

        return wait_for(path, attempt)

    def hidden_fields(self, path: str) -> dict[str, str]:
        return {name: html.unescape(value) for name, value in _HIDDEN_FIELD.findall(self.insist(path).text)}


class Writer(threading.Thread):
    """Alone in its rows, so a conflict can only mean that the server has forgotten an edit."""

    def __init__(self, browser: Browser, sheet: str, rows: list[str], ledger: Ledger) -> None:
        super().__init__(daemon=True)
        self._browser, self._ledger, self._path = browser, ledger, f"/sheets/{sheet}/operation/"
        self._texts = dict.fromkeys(rows, "")
        self.chance = random.Random(0)
        self.stopping = threading.Event()
        self.words = 5
        self.outage = ""
        self.last_saved_was_sent_at = 0.0

    def run(self) -> None:
        while not self.stopping.wait(self.chance.uniform(0, 0.3)):
            text = " ".join(self.chance.randbytes(4).hex() for _ in range(self.words))
            self._save(Edit(str(uuid.uuid4()), self.chance.choice(list(self._texts)), text))

    def _save(self, edit: Edit) -> None:
        cell = {"type": "set", "grid": "scenarios", "column": "comment", "target": edit.row}
        body = json.dumps({"id": edit.id, **cell, "base": self._texts[edit.row], "value": edit.text})
        sent_at, answer = time.monotonic(), self._browser.ask(self._path, body)
        self._ledger.interrupted["edits"] += answer.is_failure
        while answer.is_failure:
            self.outage = answer.outage
            time.sleep(_RETRY_S)
            sent_at, answer = time.monotonic(), self._browser.ask(self._path, body)
        if answer.status == 200 and json.loads(answer.text)["status"] == "saved":
            self._ledger.edits.append(edit)
            self._texts[edit.row], self.outage, self.last_saved_was_sent_at = edit.text, "", sent_at
        else:
            self._ledger.surprises.append(f"an edit was answered {answer.text[:200]}")


@contextmanager
def writing(port: int, studies: list[dict[str, Any]], ledger: Ledger, seed: int) -> Iterator[list[Writer]]:
    writers: list[Writer] = []
    for study in studies:
        for place, user in enumerate(study["users"]):
            writer = Writer(Browser(port, user, ledger), study["sheet"], study["rows"][place::2], ledger)
            writer.chance.seed(seed + len(writers))
            writers.append(writer)
            writer.start()
    try:
        yield writers
    finally:
        for writer in writers:
            writer.stopping.set()
    wait_for("the last edits", lambda: not any(writer.is_alive() for writer in writers))


def all_have_saved(writers: list[Writer], since: float) -> bool:
    return all(writer.last_saved_was_sent_at > since for writer in writers)


class Form(NamedTuple):
    """Filled in, and not yet sent."""

    browser: Browser
    path: str
    fields: dict[str, str]
    kind: str
    promise: tuple[str, int, str]


class Clerk:
    """Freezes and signs the revisions of one study."""

    def __init__(self, port: int, study: dict[str, Any], ledger: Ledger) -> None:
        self.preparer, self._approver = (Browser(port, user, ledger) for user in study["users"])
        self._code, self._ledger = study["code"], ledger
        self._number, self.unsigned = 0, list[str]()
        self._unrendered: list[str] = []

    def freezing(self) -> Form:
        self.wait_for_protocols(all_but=_LONGEST_QUEUE - 1)
        self._number, self.unsigned = self._number + 1, list(MEANINGS)
        self._unrendered.append(self._page)
        path, reason = f"/studies/{self._code}/revisions/new/", f"Reason {uuid.uuid4()}"
        fields = self.preparer.hidden_fields(path) | {"reason": reason, "language": "en"}
        return Form(self.preparer, path, fields, "revisions", (self._code, self._number, reason))

    def signing(self) -> Form:
        self.wait_for_protocols()
        meaning = self.unsigned.pop(0)
        browser, path = self.preparer if meaning == "prepared" else self._approver, self._page
        fields = browser.hidden_fields(f"{path}sign/{meaning}/") | {"password": PASSWORD}
        return Form(browser, f"{path}sign/{meaning}/", fields, "signatures", (self._code, self._number, meaning))

    def send(self, form: Form) -> None:
        answer = form.browser.submit(form.path, form.fields)
        if was_interrupted := answer.is_failure:
            self._ledger.interrupted[form.kind] += 1
            answer = form.browser.insist(form.path, form.fields)
        if answer.status == 302 or (was_interrupted and "has just been frozen" in answer.text):
            getattr(self._ledger, form.kind).append(form.promise)
        else:
            self._ledger.surprises.append(f"{form.path} was refused")

    def wait_for_protocols(self, all_but: int = 0) -> None:
        """Patience starts anew with each job that ends, so a long queue is not taken for a hung one."""
        while len(jobs := self._renderings()) > all_but:
            wait_for("another protocol", partial(self._has_any_ended, jobs))

    def _renderings(self) -> list[str]:
        """A revision's own button shows the job, or starts another if that one was given up."""
        pages = self._unrendered
        self._unrendered = [page for page in pages if f"{page}protocol.pdf" not in self.preparer.insist(page).text]
        return [self.preparer.insist(f"{page}render/", {}).location for page in self._unrendered]

    def _has_any_ended(self, jobs: list[str]) -> bool:
        time.sleep(_RETRY_S)
        return any("<progress" not in self.preparer.insist(job).text for job in jobs)

    @property
    def _page(self) -> str:
        return f"/studies/{self._code}/revisions/{self._number}/"
