"""A draft or a revision as a file. An app adds a format from its `registration.py`."""

import json
from collections.abc import Callable
from dataclasses import dataclass, field

from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from silapp.calc.messages import Message, Refusal
from silapp.jobs.starting import Product, Running
from silapp.records import protocol, snapshots
from silapp.records.models import Revision
from silapp.sheets.data import StudyData
from silapp.studies.models import Study


@dataclass(frozen=True)
class Source:
    """What is being exported. The language is the active one."""

    snapshot: str
    revision: Revision | None
    report: Callable[[float], None] = field(default=lambda _: None)

    def data(self) -> StudyData:
        return snapshots.read(json.loads(self.snapshot))


@dataclass(frozen=True)
class Format:
    label: StrOrPromise
    write: Callable[[Source], bytes]


def _pdf(source: Source) -> bytes:
    if source.revision is None:
        return protocol.render(source.snapshot, get_language(), source.report)[0]
    if (stored := source.revision.pdf()) is None:
        raise Refusal(Message("The protocol is still being made. Try again in a moment."))
    return stored


FORMATS = {
    "pdf": Format(_("Protocol (PDF)"), _pdf),
    "json": Format(_("Data (JSON)"), lambda source: source.snapshot.encode()),
}
"""By file ending."""


def export(running: Running, ending: str, number: int | None = None) -> Product:
    study: Study = running.study
    revision = None if number is None else study.revisions.filter(number=number).first()
    if number is not None and revision is None:
        raise Refusal(Message("{study} has no revision {number}.", study=study.code, number=number))
    snapshot = revision.snapshot if revision else snapshots.canonical(snapshots.take(study))
    stem = revision.file_stem if revision else f"{study.code}-draft"
    return Product(f"{stem}.{ending}", FORMATS[ending].write(Source(snapshot, revision, running.report)))
