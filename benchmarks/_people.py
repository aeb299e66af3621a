"""People at a worksheet, as the server sees them: the requests that static/sheets sends, at the same pace.

They share one thread, so that they take little of the cores that are being measured.
"""

import asyncio
import json
import random
import re
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlencode

from benchmarks._site import headers_for, session_of

POLL_EVERY_S = 1.0
SAVE_EVERY_S = 2.0

_PATIENCE_S = 60
_COLUMNS = ("consequence", "consequence", "comment", "likelihood")
_PROSE = "Overfilling of tank T-{} while the drain is shut, with a release to the yard"


@dataclass(frozen=True)
class Save:
    id: str
    url: str
    row: str
    column: str
    text: str
    sent_at: float
    answered_at: float


class Connection:
    """A logged-in user's. As in a browser, sockets are kept alive and another is opened when all are busy."""

    def __init__(self, user: Any, port: int) -> None:
        self._headers = "".join(f"{name}: {value}\r\n" for name, value in headers_for(session_of(user)).items())
        self._port, self._idle = port, []

    async def ask(self, path: str, body: Any) -> bytes:
        method, content = ("GET", "") if body is None else ("POST", json.dumps(body))
        reader, writer = self._idle.pop() if self._idle else await asyncio.open_connection("127.0.0.1", self._port)
        head = f"{method} {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(content)}\r\n{self._headers}"
        writer.write(f"{head}\r\n{content}".encode())
        told = (await reader.readuntil(b"\r\n\r\n")).decode("latin-1").lower()
        length = re.search(r"content-length: (\d+)", told)
        answer = await reader.readexactly(int(length[1]) if length else 0)
        if "connection: close" in told:
            writer.close()
        else:
            self._idle.append((reader, writer))
        if (status := told.split()[1]) not in ("200", "204"):
            raise RuntimeError(f"answered {status}")
        return answer


@dataclass
class Log:
    is_over: bool = False
    saves: list[Save] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    answers: int = 0

    async def ask(self, connection: Connection, path: str, body: Any = None) -> Any:
        try:
            async with asyncio.timeout(_PATIENCE_S):
                answer = json.loads(await connection.ask(path, body) or "{}")
        except (OSError, RuntimeError, EOFError) as error:
            self.errors.append(f"{path}: {error!r}")
            return None
        self.answers += 1
        return answer


class Screen:
    """An open page. It asks for changes a second after each answer, and at once after an edit of its own."""

    def __init__(self, log: Log, connection: Connection, url: str) -> None:
        self.log, self.connection, self.url = log, connection, url
        self.version, self.rows = "", {}
        self.first_shown: dict[tuple[str, str], float] = {}
        self.wanted = asyncio.Event()

    async def read(self) -> None:
        if answer := await self.log.ask(self.connection, f"{self.url}changes/?since={self.version}"):
            self.version = answer["version"]
            for grid in answer.get("grids", {}).values():
                for row in grid["rows"]:
                    self._show(row["path"][-1], row["cells"])

    def _show(self, row: str, cells: list[Any]) -> None:
        self.rows[row] = [cell if isinstance(cell, str) else cell[0] for cell in cells]
        for text in self.rows[row]:
            self.first_shown.setdefault((row, text), time.monotonic())

    async def run(self, chance: random.Random) -> None:
        await self._rest(chance.uniform(0, POLL_EVERY_S))
        while not self.log.is_over:
            self.wanted.clear()
            await self.read()
            await self._rest(POLL_EVERY_S)

    async def _rest(self, seconds: float) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self.wanted.wait()


class Editor:
    """Moves to a cell, types with completions, and saves. The pace is set beforehand, so a slow server gets no rest."""

    def __init__(self, screen: Screen, texts: dict[tuple[str, str], str]) -> None:
        self.screen, self.connection, self.texts = screen, screen.connection, texts

    async def run(self, chance: random.Random) -> None:
        async with asyncio.TaskGroup() as unawaited:
            await self._type(chance, unawaited.create_task)

    async def _type(self, chance: random.Random, send: Callable[..., object]) -> None:
        log, due = self.screen.log, time.monotonic() + chance.uniform(0, SAVE_EVERY_S)
        rows = sorted({row for row, _ in self.texts})
        await asyncio.sleep(due - time.monotonic())
        while not log.is_over:
            row, column, typing_s = (
                chance.choice(rows),
                chance.choice(_COLUMNS),
                chance.uniform(0.5, 1.5) * SAVE_EVERY_S,
            )
            place, text = {"grid": "scenarios", "column": column}, self._text(row, column, chance)
            send(log.ask(self.connection, f"{self.screen.url}cursor/", {**place, "row": row}))
            due += typing_s
            await asyncio.sleep(due - typing_s / 2 - time.monotonic())
            if column == "consequence":
                asked = urlencode({**place, "typed": text[:20]})
                send(log.ask(self.connection, f"{self.screen.url}suggestions/?{asked}"))
            await asyncio.sleep(due - time.monotonic())
            await self._save(row, column, text)

    def _text(self, row: str, column: str, chance: random.Random) -> str:
        if column == "likelihood":
            return chance.choice([text for text in "12345" if text != self.texts[row, column]])
        return _PROSE.format(chance.randrange(10**9))

    async def _save(self, row: str, column: str, text: str) -> None:
        log, url, edit_id = self.screen.log, self.screen.url, str(uuid.uuid4())
        edit = {"id": edit_id, "type": "set", "grid": "scenarios", "column": column, "target": row, "value": text}
        sent_at = time.monotonic()
        answer = await log.ask(self.connection, f"{url}operation/", edit | {"base": self.texts[row, column]})
        if answer and answer["status"] == "saved":
            log.saves.append(Save(edit_id, url, row, column, text, sent_at, time.monotonic()))
            self.texts[row, column] = text
            self.screen.wanted.set()
        elif answer:
            log.errors.append(f"{url}: {answer}")
