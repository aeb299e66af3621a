import socket
import threading
import time
from http.client import HTTPConnection

import pytest
from django.urls import reverse
from waitress import create_server

from silapp.sheets.live import ANY_ROW
from silapp.web import lanes

CHANGES, OPERATION = (reverse(f"sheet-{name}", args=[ANY_ROW]) for name in ("changes", "operation"))


class Server:
    """Holds every request but a save until it is released."""

    def __init__(self):
        self.released, self.held, self.waits = threading.Event(), threading.Semaphore(0), []
        self.server = create_server(self.answer, host="127.0.0.1", port=0, _dispatcher=lanes.Lanes())
        threading.Thread(target=self.server.run, daemon=True).start()

    def answer(self, environ, start_response):
        self.waits.append((lanes.arrival(), time.monotonic()))
        if environ["PATH_INFO"] != OPERATION:
            self.held.release()
            self.released.wait(30)
        start_response("200 OK", [])
        return [b"done"]

    def send(self, path):
        connection = HTTPConnection("127.0.0.1", self.server.effective_port, timeout=20)
        connection.request("GET", path)
        return connection


@pytest.fixture
def server():
    made = Server()
    yield made
    made.released.set()
    made.server.task_dispatcher.shutdown()
    made.server.trigger.pull_trigger(made.server.close)


def test_a_save_passes_redraws_and_pages_that_wait_and_these_know_when_they_arrived(server):
    waiting = [server.send(path) for path in (CHANGES, "/") for _ in range(10)]
    assert server.held.acquire(timeout=20)
    assert server.send(OPERATION).getresponse().read() == b"done"
    released_at = time.monotonic()
    server.released.set()
    assert {connection.getresponse().read() for connection in waiting} == {b"done"}
    assert any(arrived < released_at < begun for arrived, begun in server.waits)


def test_other_requests_wait_for_a_save_but_not_for_one_that_is_stuck(monkeypatch):
    right_of_way, order = lanes._RightOfWay(), []
    other = threading.Thread(target=lambda: (right_of_way.give(), order.append("other")))
    with monkeypatch.context() as patient:
        patient.setattr(lanes, "_RIGHT_OF_WAY_S", 30)
        with right_of_way.taken():
            other.start()
            other.join(0.05)
            order.append("save")
        other.join(20)
    with right_of_way.taken():
        right_of_way.give()
        order.append("past the stuck one")
    assert order == ["save", "other", "past the stuck one"]


def test_a_request_that_cannot_be_read_is_answered(server):
    with socket.create_connection(("127.0.0.1", server.server.effective_port), timeout=20) as connection:
        connection.sendall(b"nonsense\r\n\r\n")
        assert b" 400 " in connection.recv(100)
