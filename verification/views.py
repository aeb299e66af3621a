"""The plant's page of verifications, and the sections that this app adds to other pages."""

from collections import Counter
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils import timezone

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.history.changes import consistent_read
from silapp.plants.models import Plant, Sif
from silapp.sheets.draft import DraftStudy
from silapp.sheets.summaries import sif_needs
from verification.calc.follow_up import Standing
from verification.calc.requirement import Verdict
from verification.models import Basis, LogEntry
from verification.sheet.analysis import events
from verification.sheet.linking import log_records
from verification.standing import SifStanding, verifications

_TESTS_ON_OVERVIEW = 8
_LOG_ENTRIES_SHOWN = 10


@requires(Role.AUDITOR)
def all_sifs(request: Request, plant: Plant) -> HttpResponse:
    with consistent_read():
        needs = sif_needs(plant)
        rows = [(sif, needs.get(str(sif.id)), standing) for sif, standing in _standings(plant).items()]
        return render(request, "verification/plant.html", {"rows": rows})


def overview_section(request: Request, plant: Plant) -> str:
    standings = _standings(plant)
    if not standings:
        return ""
    verdicts = Counter(standing.verdict for standing in standings.values())
    tests = [(sif, test) for sif, found in standings.items() for test in found.next_tests]
    urgent = sorted((pair for pair in tests if pair[1].standing is not Standing.IN_TIME), key=lambda p: p[1].urgency)
    context = {
        "plant": plant,
        "verdicts": [(verdict, verdicts[verdict]) for verdict in (*reversed(Verdict), None) if verdicts[verdict]],
        "failures": [(sif, failure) for sif, found in standings.items() for failure in found.failures],
        "has_tests": bool(tests),
        "tests": urgent[:_TESTS_ON_OVERVIEW],
        "more": len(urgent[_TESTS_ON_OVERVIEW:]),
    }
    return render_to_string("verification/overview.html", context, request)


def sif_section(request: Request, sif: Sif) -> str:
    with consistent_read():
        bases = Basis.objects.filter(sif=sif).select_related("sheet__study").order_by("sheet__study__code", "id")
        entries = LogEntry.objects.filter(sif=sif).select_related("device")
        context: dict[str, Any] = {
            "sif": sif,
            "sheets": [DraftStudy(basis.sheet.study).sheet(basis.sheet_id) for basis in bases],
            "studies": sif.plant.studies.all(),
            "standing": _standings(sif.plant)[sif],
            "entries": entries[:_LOG_ENTRIES_SHOWN],
            "count": entries.count(),
        }
        return render_to_string("verification/sif.html", context, request)


def _standings(plant: Plant) -> dict[Sif, SifStanding]:
    sheets, logs, today = verifications(plant), log_records(plant), timezone.localdate()
    return {
        sif: SifStanding(sheets[str(sif.id)], events(logs[str(sif.id)]), today)
        for sif in Sif.objects.filter(plant=plant).select_related("plant")
    }
