"""The one way into the log, for forms and programs alike."""

import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from silapp.accounts.models import User
from silapp.calc.messages import Message, Refusal
from silapp.history.changes import change
from silapp.plants.devices import Device
from silapp.plants.models import Sif
from verification.models import LogEntry

EARLIEST_YEAR = 1950
MAX_NOTES_LENGTH = 10_000
_WITH_A_RESULT = (LogEntry.Kind.PROOF_TEST, LogEntry.Kind.PARTIAL_STROKE, LogEntry.Kind.DEMAND)


def log_event(
    user: User | None,
    sif: Sif,
    kind: str,
    date: datetime.date,
    *,
    result: str = "",
    device: Device | None = None,
    performed_by: str = "",
    notes: str = "",
) -> LogEntry:
    """Log a test, a demand or another event. No device means the whole SIF."""
    entry = LogEntry(plant=sif.plant, sif=sif, kind=kind, date=date, result=result, device=device)
    entry.performed_by, entry.notes = performed_by, notes
    with change(user, sif.plant):
        return save_entry(entry)


def save_entry(entry: LogEntry) -> LogEntry:
    """Inside a change. A `Refusal` names the field at fault."""
    try:
        entry.clean_fields()
    except ValidationError as error:
        field, reasons = next(iter(error.message_dict.items()))
        raise Refusal(Message("{reason}", reason=reasons[0]), field) from None
    for field in ("performed_by", "notes"):
        if "\x00" in (text := getattr(entry, field)) or len(text) > MAX_NOTES_LENGTH:
            raise Refusal(Message("Use plain text of at most {limit} characters.", limit=MAX_NOTES_LENGTH), field)
    if entry.date > timezone.localdate():
        raise Refusal(Message("The date is in the future. Log only what has happened."), "date")
    if entry.date.year < EARLIEST_YEAR:
        raise Refusal(Message("The date is before {year}.", year=str(EARLIEST_YEAR)), "date")
    if entry.kind in _WITH_A_RESULT and not entry.result:
        raise Refusal(Message("Say whether it worked."), "result")
    if entry.kind not in _WITH_A_RESULT and entry.result:
        raise Refusal(Message("Only a test or a demand has a result."), "result")
    if entry.device and entry.device.plant_id != entry.plant_id:
        raise Refusal(Message("The device belongs to another plant."), "device")
    entry.save()
    return entry
