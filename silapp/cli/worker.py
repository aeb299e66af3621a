import argparse
import asyncio
import sys

from silapp.cli.setup import end_with_parent, open_database, set_up_django

_JOBS_AT_ONCE = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--with-parent", action="store_true", help=argparse.SUPPRESS)


def run(arguments: argparse.Namespace) -> int:
    if arguments.with_parent:
        end_with_parent()
        set_up_django()
    else:
        open_database()
    from procrastinate.contrib.django import app

    from silapp.jobs.tasks import STALLED_AFTER_S

    if sys.platform == "win32":
        # psycopg cannot use the default loop there.
        asyncio.set_event_loop_policy(asyncio.WindowsSelectorEventLoopPolicy())
    with app.replace_connector(app.connector.get_worker_connector()):  # type: ignore[attr-defined]
        app.run_worker(
            concurrency=_JOBS_AT_ONCE,
            delete_jobs="always",
            update_heartbeat_interval=STALLED_AFTER_S / 5,
            install_signal_handlers=sys.platform != "win32",
        )
    return 0
