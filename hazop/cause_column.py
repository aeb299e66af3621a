"""The text of a cause, which the team's answer about control systems was given for."""

from dataclasses import dataclass
from difflib import SequenceMatcher

from hazop.models import Cause
from silapp.sheets.columns import TextColumn, store
from silapp.studies.models import Sheet

_ALIKE = 0.8


@dataclass(frozen=True, eq=False)
class CauseColumn(TextColumn):
    """A row is often duplicated and its cause written over. The new cause must not inherit credit for a loop."""

    def write(self, record: Cause, text: str, sheet: Sheet) -> None:
        gives_credit = record.is_control_failure is False or record.failed_system
        if gives_credit and record.text and not _is_correction(record.text, text):
            store(record, text=text, is_control_failure=record.is_control_failure or None, failed_system="")
        else:
            store(record, text=text)


def _is_correction(old: str, new: str) -> bool:
    old, new = old.casefold(), new.casefold()
    return _tags(old) == _tags(new) and SequenceMatcher(None, old, new).ratio() >= _ALIKE


def _tags(text: str) -> set[str]:
    """One letter is all that tells HV-1 from PV-1."""
    return {word.strip(".,") for word in text.split() if any(map(str.isdigit, word))}
