"""A draft or a revision as a file. An app adds a format from its `registration.py`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from django.utils.module_loading import import_string
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from silapp.calc.messages import Message, Refusal
from silapp.history.changes import consistent_read
from silapp.jobs.starting import Product, Running
from silapp.records import protocol, snapshots
from silapp.records.models import Revision, compared_with
from silapp.records.recalculating import read_unchanged
from silapp.sheets.data import StudyData
from silapp.sheets.draft import DraftStudy
from silapp.studies.models import Study


@dataclass(frozen=True)
class Source:
    """What is being exported. The language is the active one."""

    study: Study
    revision: Revision | None
    report: Callable[[float], None] = field(default=lambda _: None)

    @cached_property
    def snapshot(self) -> str:
        return self.revision.snapshot if self.revision else snapshots.canonical(snapshots.take(self.study))

    def data(self) -> StudyData:
        """Of a draft it is quicker than the snapshot, which calculates every sheet once more."""
        if self.revision:
            return read_unchanged(self.snapshot)
        with consistent_read():
            draft = DraftStudy(self.study)
            draft.load(draft.sheets)
            for sheet in draft.sheets:
                sheet.head["linked"] = sheet.linked
        return StudyData(draft.content | {"revision": None})


@dataclass(frozen=True)
class Format:
    label: StrOrPromise
    write: Callable[[Source], bytes]


def imported_when_used(writer: str) -> Callable[[Source], bytes]:
    """By its dotted path, so that its libraries do not slow the start of every command."""
    return lambda source: import_string(writer)(source)


def _pdf(source: Source) -> bytes:
    if source.revision is None:
        earlier = compared_with(source.study)
        return protocol.render(source.snapshot, get_language(), source.report, earlier)[0]
    if (stored := source.revision.pdf()) is None:
        raise Refusal(Message("The protocol is still being made. Try again in a moment."))
    return stored


FORMATS = {
    "pdf": Format(_("Protocol (PDF)"), _pdf),
}
"""By file ending."""


def export(running: Running, ending: str, number: int | None = None) -> Product:
    study: Study = running.study
    revision = None if number is None else study.revisions.filter(number=number).first()
    if number is not None and revision is None:
        raise Refusal(Message("{study} has no revision {number}.", study=study.code, number=number))
    stem = revision.file_stem if revision else f"{study.code}-draft"
    return Product(f"{stem}.{ending}", FORMATS[ending].write(Source(study, revision, running.report)))
