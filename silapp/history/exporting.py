"""The history as CSV, a line for each field changed, made while it is being sent."""

import csv
from collections.abc import Iterable, Iterator
from io import StringIO

from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from silapp.history.models import Entry
from silapp.history.words import Difference, Names, Told, tell
from silapp.web.wording import decimal_sign

_CHUNK = 2000
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def as_csv(entries: QuerySet[Entry], language: str) -> Iterator[bytes]:
    """Oldest first. The language is given, since the request is over by the time this runs."""
    with translation.override(language):
        headings = [_("Entry"), _("Time"), _("Person"), _("Reason"), _("What"), _("Sheet"), _("Row"), _("Field")]
        head = _encoded([[*headings, _("Before"), _("After")]])
    # The mark tells Excel that it is UTF-8.
    yield "\ufeff".encode() + head
    last = 0
    while chunk := list(entries.filter(id__gt=last).order_by("id")[:_CHUNK]):
        names, last = Names(chunk), chunk[-1].id
        with translation.override(language):
            text = _encoded(line for entry in chunk if (told := tell(entry, names)) for line in _lines(told))
        yield text


def _lines(told: Told) -> Iterator[list[str]]:
    entry = told.entry
    at = timezone.localtime(entry.at).isoformat(" ", "seconds")
    common = [str(entry.id), at, entry.user_name, entry.reason, told.what, told.sheet, told.row]
    for difference in told.differences or [Difference("", "", "", "")]:
        yield [*common, difference.label, difference.before, difference.after]


def _encoded(lines: Iterable[list[str]]) -> bytes:
    writer = csv.writer(output := StringIO(), delimiter=";" if decimal_sign() == "," else ",")
    writer.writerows([f"'{text}" if text.startswith(_FORMULA_STARTS) else text for text in line] for line in lines)
    return output.getvalue().encode()
