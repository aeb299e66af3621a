"""A plant at a glance: its risk matrix, SIFs, studies and actions."""

from collections import Counter
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.history.changes import consistent_read
from silapp.plants.calibration_display import screening_matrix
from silapp.plants.models import Calibration, Plant, Sif
from silapp.sheets.draft import DraftStudy
from silapp.sheets.summaries import overviews, sif_needs, summaries
from silapp.studies.action_views import VIEWS, in_view
from silapp.studies.models import Action, Study
from silapp.web import menus


@requires(Role.AUDITOR)
def show(request: Request, plant: Plant) -> HttpResponse:
    with consistent_read():
        studies = overviews(plant)
        needs = Counter((found.need, found.is_provisional, found.tone) for found in sif_needs(plant).values())
        actions = Action.objects.filter(study__plant=plant)
        latest = {study.id: study.revisions.last() for study in studies}
        context = {
            "plant": plant,
            "studies": [(study, summary, latest[study.id]) for study, summary in studies.items()],
            "matrices": _matrices(plant, studies),
            "needs": sorted(((*key, n) for key, n in needs.items()), key=lambda row: (-row[0].rank, row[1])),
            "unused_sifs": Sif.objects.filter(plant=plant).count() - needs.total(),
            "actions": [(key, VIEWS[key], in_view(actions, key, request.user).count()) for key in list(VIEWS)[:-1]],
            "is_adopted": plant.calibrations.exclude(adopted_at=None).exists(),
            "notices": menus.sections(request, plant, "notices"),
            "sections": menus.sections(request, plant),
        }
        return render(request, "studies/overview.html", context)


def _matrices(plant: Plant, studies: dict[Study, dict[str, Any]]) -> list[tuple[Calibration, Any]]:
    """One for each calibration in use, since a class means something only within its own."""
    matrices = []
    for calibration in plant.calibrations.filter(id__in={study.calibration_id for study in studies}):
        counts: Counter[str] = Counter()
        for study, summary in studies.items():
            counts.update(summary["matrix"] if study.calibration_id == calibration.id else {})
        matrix = screening_matrix(calibration.tables)
        for cell in matrix.cells:
            if count := counts[f"{cell.k}-{cell.s}"]:
                cell.note = str(count)
                cell.url = reverse("matrix-cell", args=[plant.code, calibration.version, cell.k, cell.s])
        matrices.append((calibration, matrix))
    return matrices


@requires(Role.AUDITOR)
def matrix_cell(request: Request, plant: Plant, version: int, k: int, s: int) -> HttpResponse:
    versions = dict(plant.calibrations.values_list("id", "version"))
    rows = [
        {"study": study, **row}
        for study, cells in summaries(plant, "placements", _placements).items()
        if versions[study.calibration_id] == version
        for row in cells.get(f"{k}-{s}", [])
    ]
    page = Paginator(rows, 100).get_page(request.GET.get("page"))
    return render(request, "studies/matrix_cell.html", {"k": k, "s": s, "page": page})


def _placements(study: DraftStudy) -> dict[str, list[dict[str, str]]]:
    cells: dict[str, list[dict[str, str]]] = {}
    sheets = [sheet for sheet in study.sheets if not sheet.kind.watches_plant]
    study.load(sheets)
    for sheet in sheets:
        for k, s, row, text in sheet.analysis.placements:
            place = {
                "sheet": sheet.id,
                "title": sheet.title,
                "row": row,
                "number": sheet.numbers.get(row, ""),
            }
            cells.setdefault(f"{k}-{s}", []).append(place | {"text": text})
    return cells
