"""Differences between records, told in the words of the history."""

from collections.abc import Iterable, Iterator
from typing import Any

from silapp.history.models import Entry
from silapp.history.words import Names, Told, tell
from silapp.records import snapshots
from silapp.sheets.data import Record


class SnapshotNames(Names):
    """What records are called in these snapshots. A later one overrides an earlier."""

    def __init__(self, *contents: dict[str, Any]) -> None:
        tables = (table for content in contents for table in snapshots.tables(content))
        self._records = {record["id"]: (label, record) for label, records in tables for record in records}
        super().__init__([])

    def _fetch(self, ids: set[str]) -> None:
        for key in ids:
            label, record = self._records.get(key, ("", None))
            self._known[key] = Entry(subject=label, after=record) if record else None


def entries_between(label: str, old: Iterable[Record], new: Iterable[Record]) -> Iterator[Entry]:
    """Unsaved entries that would lead from the old records to the new."""
    before, after = ({record["id"]: record for record in records} for records in (old, new))
    for key in before | after:
        if before.get(key) != after.get(key):
            action = "insert" if key not in before else "update" if key in after else "delete"
            yield Entry(subject=label, action=action, object_id=key, before=before.get(key), after=after.get(key))


def in_words(entries: Iterable[Entry], names: Names) -> list[Told]:
    """An update that changed only a record's place is left out."""
    told = filter(None, (tell(entry, names) for entry in entries))
    return [one for one in told if one.differences or one.entry.action != Entry.Action.UPDATE]
