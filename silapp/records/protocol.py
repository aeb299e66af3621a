"""The protocol: a PDF made from a snapshot alone, with that snapshot embedded."""

import json
from collections.abc import Callable, Iterator
from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from silapp.calc.barriers import CRITERIA, unmet_criteria
from silapp.comparing.studies import compare
from silapp.plants.models import Barrier
from silapp.plants.ordering import natural
from silapp.records import pdf, snapshots
from silapp.records.models import STATE_LABELS, Meaning, Revision, Signature
from silapp.records.recalculating import deviations, read_unchanged
from silapp.records.tables import grid_html
from silapp.records.typesetting.pages import bind, paint_part, paint_parts
from silapp.sheets.checks import open_points
from silapp.sheets.data import StudyData
from silapp.studies.models import Action, Drawing, Meeting, ParkedQuestion, Study

ATTACHMENT = "revision.json"
STYLESHEETS = ("risk.css", "sheets/cells.css", "records/protocol.css", "comparing/changes.css")

Part = tuple[str, str, dict[str, Any]]
"""A title, a template and its context."""

CLOSING_PARTS: list[Callable[[StudyData], Part | None]] = []
"""An app adds its own from its `registration.py`."""

_PAGE_HEIGHT_PX = 210 / 25.4 * 96


def render(
    snapshot: str,
    language: str,
    report: Callable[[float], None] = lambda _: None,
    earlier: Revision | None = None,
) -> tuple[bytes, dict]:
    """The PDF, and the box of each signature. Each part is laid out alone and counts its own pages.

    `earlier` is the revision that its changes are counted from.
    """
    study = read_unchanged(snapshot)
    own_styles = dict.fromkeys(sheet.kind.stylesheet for sheet in study.sheets if sheet.kind.stylesheet)
    with translation.override(language), pdf.printer([*STYLESHEETS, *own_styles]) as printer:
        common = _common(study, snapshot)
        parts = _parts(study)
        if earlier:
            parts.insert(1, _changes(snapshots.read(earlier.content), study))
        pages = paint_parts(printer, _contexts(parts, common), report)
        contents = [(part[0], len(own)) for part, own in zip(parts, pages, strict=True)]
        cover = paint_part(
            printer, "records/protocol/cover.html", {**common, "title": _("Protocol"), "contents": contents}
        )
        attachment = pdf.weasyprint().Attachment(
            string=snapshot.encode(),
            name=ATTACHMENT,
            description=_("The study as data"),
            relationship="Source",
        )
        return bind(printer, [cover, *pages], common, [attachment]), _boxes(cover)


def html_parts(snapshot: str, report: Callable[[float], None]) -> Iterator[str]:
    """What follows the cover, in the active language, for formats that are laid out elsewhere."""
    study = read_unchanged(snapshot)
    parts = _contexts(_parts(study), _common(study, snapshot))
    for number, (template, context) in enumerate(parts, start=1):
        yield render_to_string(template, context)
        report(number / (len(parts) + 1))


def render_comparison(earlier: dict[str, Any], snapshot: str) -> bytes:
    study = snapshots.read(json.loads(snapshot))
    title, template, context = _changes(snapshots.read(earlier), study)
    common = _common(study, snapshot)
    with pdf.printer(STYLESHEETS) as printer:
        pages = paint_part(printer, template, {**common, **context, "title": title})
        return bind(printer, [pages], common)


def _contexts(parts: list[Part], common: dict[str, Any]) -> list[tuple[str, dict[str, Any]]]:
    return [
        (template, {**common, **context, "part": number, "title": title})
        for number, (title, template, context) in enumerate(parts, start=1)
    ]


def _changes(earlier: StudyData, study: StudyData) -> Part:
    title = _("Changes since revision %(number)d") % {"number": earlier.content["revision"]["number"]}
    return (
        title,
        "records/protocol/changes.html",
        {"comparison": compare(earlier, study), "deviations": deviations(earlier) + deviations(study)},
    )


def render_stamp(signature: Signature, box: dict[str, Any]) -> bytes:
    left, bottom, right, top = box["rectangle"]
    context = {"signature": signature, "width": str(right - left), "height": str(top - bottom)}
    with translation.override(signature.revision.language), pdf.printer([]) as printer:
        document = printer.lay_out(render_to_string("records/protocol/stamp.html", context))
        return bytes(document.write_pdf(pdf_variant="pdf/a-3b"))


def _common(study: StudyData, snapshot: str) -> dict[str, Any]:
    content = study.content
    return {
        "data": study,
        "is_print": True,
        "revision": content["revision"],
        "earlier": [(earlier, STATE_LABELS[earlier["state"]]) for earlier in content["earlier_revisions"]],
        "sha256": snapshots.sha256(snapshot),
        "made_at": timezone.now(),
        "kind": Study.Kind(study.study["kind"]).label,
        "meanings": Meaning.choices,
        "open_points": open_points(study),
    }


def _parts(study: StudyData) -> list[Part]:
    rows: dict[str, list[str]] = {}
    for sheet in study.sheets:
        for row, actions in sheet.actions.items():
            for action in actions:
                rows.setdefault(action["id"], []).append(f"{sheet.title} {sheet.numbers.get(row, '')}")
    actions_shown = [(a, Action.Status(a["status"]).label, rows.get(a["id"], [])) for a in study.records(Action)]
    lists = {"meetings": Meeting, "drawings": Drawing, "parked": ParkedQuestion}
    return [
        (_("Summary"), "records/protocol/summary.html", {"actions": actions_shown}),
        (
            _("Team and documents"),
            "records/protocol/team.html",
            {n: study.records(m) for n, m in lists.items()},
        ),
        *(
            (
                f"{sheet.kind.label}: {sheet.title}",
                "records/protocol/sheet.html",
                {
                    "sheet": sheet,
                    "tabs": [(t, [grid_html(g, sheet) for g in t.grids if g.is_printed]) for t in sheet.kind.all_tabs],
                },
            )
            for sheet in study.sheets
        ),
        (_("Barriers and calibration"), "records/protocol/basis.html", {"barriers": _barriers(study)}),
        *filter(None, (part(study) for part in CLOSING_PARTS)),
    ]


def _barriers(study: StudyData) -> list[dict[str, Any]]:
    barriers = study.content["registers"].get(Barrier._meta.label_lower, {}).values()
    return [
        {
            **barrier,
            "kind": dict(Barrier.Kind.choices).get(barrier["kind"], ""),
            "pfd": barrier["pfd"] and float(barrier["pfd"]),
            "unmet": [CRITERIA[criterion] for criterion in unmet_criteria(barrier)],
        }
        for barrier in sorted(barriers, key=lambda barrier: natural(barrier["name"]))
    ]


def _boxes(cover: list[pdf.Page]) -> dict[str, dict[str, Any]]:
    boxes = {}
    for index, page in enumerate(cover):
        for meaning in Meaning.values:
            if anchor := page.anchors.get(f"signature-{meaning}"):
                left, top, right, bottom = anchor
                corners = (left, _PAGE_HEIGHT_PX - bottom, right, _PAGE_HEIGHT_PX - top)
                boxes[meaning] = {"page": index, "rectangle": [round(pdf.POINTS_PER_PIXEL * c) for c in corners]}
    return boxes
