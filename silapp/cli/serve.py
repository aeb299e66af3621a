import argparse
import gc
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from silapp.calc.messages import Refusal
from silapp.cli import demo
from silapp.cli.setup import one_at_a_time, start_service

# Every request stands still while Python collects, for a time that grows with the number of new objects.
_OBJECTS_BETWEEN_COLLECTIONS = 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--demo", action="store_true", help="load the examples first")
    parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: this machine only)")
    parser.add_argument("--port", type=int, default=8000, help="default: 8000; 0 takes any free port")
    parser.add_argument("--no-worker", action="store_true", help="leave jobs to `silapp worker`")
    parser.add_argument("--hide-passwords", action="store_true", help="print no first logins, as into a log")


def run(arguments: argparse.Namespace) -> int:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    listener = _listen(arguments.host, arguments.port)
    start_service("web server")
    from django.conf import settings
    from django.core.wsgi import get_wsgi_application
    from django.urls import reverse
    from waitress import create_server

    from silapp.accounts.first_logins import ensure_administrator
    from silapp.web.intake import Intake
    from silapp.web.lanes import Lanes

    with one_at_a_time():
        if arguments.demo:
            demo.load(hide_passwords=arguments.hide_passwords)
        demo.print_logins(ensure_administrator(), hide_passwords=arguments.hide_passwords)
    is_everywhere = arguments.host in ("0.0.0.0", "::", "")
    host = "localhost" if is_everywhere else f"[{arguments.host}]" if ":" in arguments.host else arguments.host
    settings.ALLOWED_HOSTS.append("*" if is_everywhere and not settings.SITE_URL else host)
    reverse("home")  # Loads every view now, while nobody waits.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    server = create_server(
        get_wsgi_application(),
        sockets=[listener],
        _dispatcher=Lanes(),
        connection_limit=1000,
        asyncore_use_poll=True,
        clear_untrusted_proxy_headers=False,  # silapp.web.proxies decides whom to believe.
        ident="silapp",
    )
    server.channel_class = Intake
    with _worker(wanted=not arguments.no_worker):
        print(f"silapp is ready at http://{host}:{listener.getsockname()[1]}/", flush=True)
        server.run()
    return 0


def _listen(host: str, port: int) -> socket.socket:
    """Before anything slow, so that a taken port is refused at once."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        reason = getattr(error, "strerror", None) or str(error)
        raise Refusal(f"cannot listen on {host}, port {port}: {reason.partition(' (')[0]}") from None


@contextmanager
def _worker(*, wanted: bool) -> Iterator[None]:
    """Keeps a worker running for as long as the block."""
    stopping = threading.Event()

    def keep() -> None:
        while wanted and not stopping.is_set():
            command = [sys.executable, "-m", "silapp", "worker", "--with-parent"]
            # In a group of its own, so that Ctrl+C reaches only the server, which then stops it. Not in a session of
            # its own, since Linux gives each session an equal share whatever its priority.
            with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=sys.stderr, process_group=0) as worker:
                while worker.poll() is None and not stopping.wait(0.5):
                    pass
            stopping.wait(1)

    thread = threading.Thread(target=keep, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join()
