from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.comparing.studies import compare
from silapp.jobs.starting import Product, Running, start
from silapp.records import protocol, snapshots
from silapp.records.models import compared_with
from silapp.records.recalculating import deviations
from silapp.studies.models import Study

DRAFT = "draft"


@requires(Role.AUDITOR)
def show(request: Request, study: Study) -> HttpResponse:
    """Posting to it prints it."""
    editions = [*map(str, study.revisions.values_list("number", flat=True)), DRAFT]
    if len(editions) == 1:
        return redirect("revisions", study.code)
    old, new = _chosen(request, study, editions)
    if request.method == "POST":
        return redirect(start(print_comparison, study, request.user, _("Comparison"), old=old, new=new))
    before, after = snapshots.read(_content(study, old)), snapshots.read(_content(study, new))
    context = {
        "editions": editions,
        "old": old,
        "new": new,
        "comparison": compare(before, after),
        "deviations": deviations(before) + deviations(after),
        "on_page": True,
    }
    return render(request, "comparing/compare.html", context)


def _chosen(request: Request, study: Study, editions: list[str]) -> tuple[str, str]:
    """The earlier one first, so that "added" always means added later."""
    new = request.GET.get("to") or (editions[-2] if len(editions) > 2 else DRAFT)
    if new not in editions:
        raise Http404
    usual = compared_with(study, before=None if new == DRAFT else int(new))
    old = request.GET.get("from") or str(usual.number if usual else new)
    if old not in editions:
        raise Http404
    old, new = sorted([old, new], key=editions.index)
    return editions[-2] if old == DRAFT else old, new


def _content(study: Study, edition: str) -> dict[str, Any]:
    return snapshots.take(study) if edition == DRAFT else study.revisions.get(number=int(edition)).content


def print_comparison(running: Running, old: str, new: str) -> Product:
    study = running.study
    snapshot = snapshots.canonical(_content(study, new))
    return Product(f"{study.code}-changes-{old}-{new}.pdf", protocol.render_comparison(_content(study, old), snapshot))
