"""A study with everything it uses, as one JSON document. docs/evidence.md describes the format."""

import hashlib
import json
from typing import Any

from silapp import __version__
from silapp.calc.messages import Message, Refusal
from silapp.calc.working import as_json
from silapp.history.changes import consistent_read
from silapp.records.models import Revision
from silapp.sheets.checks import study_findings
from silapp.sheets.data import StudyData
from silapp.sheets.draft import DraftStudy
from silapp.studies.models import Study

FORMAT = 1


def take(study: Study) -> dict[str, Any]:
    """The draft as it stands. Freezing it adds the `revision`."""
    with consistent_read():
        data = DraftStudy(study)
        findings = [
            {
                "code": placed.finding.code,
                "is_open": placed.finding.is_open,
                "sheet": placed.sheet and placed.sheet.id,
                "row": placed.finding.row,
                "text": str(placed.finding.message),
            }
            for placed in study_findings(data)
        ]
        for sheet in data.sheets:
            sheet.head |= {"linked": sheet.linked, "results": sheet.analysis.results}
        earlier = study.revisions.select_related("rejection").prefetch_related("signatures")
        return {
            **data.content,
            "format": FORMAT,
            "silapp": __version__,
            "revision": None,
            "earlier_revisions": [_earlier(revision) for revision in earlier],
            "requirements": as_json(data.requirements),
            "findings": findings,
        }


def _earlier(revision: Revision) -> dict[str, Any]:
    return {
        "number": revision.number,
        "reason": revision.reason,
        "frozen_by": revision.frozen_by,
        "frozen_at": revision.frozen_at.isoformat(),
        "sha256": revision.sha256,
        "state": revision.state,
        "signatures": [
            {
                "meaning": signature.meaning,
                "name": signature.name,
                "signed_at": signature.signed_at.isoformat(),
            }
            for signature in revision.signatures.all()
        ],
    }


def canonical(content: dict[str, Any]) -> str:
    return json.dumps(content, sort_keys=True, ensure_ascii=False, separators=(",", ":"), allow_nan=False)


def sha256(content: str | bytes) -> str:
    return hashlib.sha256(content.encode() if isinstance(content, str) else content).hexdigest()


def read(content: dict[str, Any]) -> StudyData:
    if content.get("format") != FORMAT:
        message = Message(
            "The data has format {format}, which this version of silapp cannot read.",
            format=content.get("format"),
        )
        raise Refusal(message)
    return StudyData(content)
