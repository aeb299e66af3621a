import argparse

from silapp.cli.setup import open_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    pass


def run(arguments: argparse.Namespace) -> int:
    open_database()
    from silapp.records.auditing import audit

    found = audit()
    if found.breaks:
        print(f"BROKEN. First break: {found.breaks[0]}", *found.breaks[1:], sep="\n")
    else:
        counts = f"{found.entries} history entries, {found.revisions} revisions, {found.signatures} signatures"
        print(f"The record is whole: {counts}.")
    if found.written_past_the_app:
        print(f"{found.written_past_the_app} changes were made directly in the database. The history lists them.")
    return 1 if found.breaks else 0
