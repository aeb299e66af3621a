from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.template.loader import render_to_string

from lopa.calc.layouts import DETAILED, LAYOUTS
from lopa.calc.shortfall import BARRIER_PFD, TOP_CLASS_SPAN, tolerable_by_class
from lopa.calibration.check import checked_tables
from lopa.calibration.display import table_view
from lopa.calibration.forms import TableForm
from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.plants.models import Calibration, Plant
from silapp.web.pages import form_page
from silapp.web.wording import say


def tables_section(request: Request, calibration: Calibration) -> str:
    tables = [(layout, table_view(layout, calibration.tables)) for layout in LAYOUTS.values()]
    context = {"calibration": calibration, "tables": tables, "request": request}
    return render_to_string("lopa/calibration/tables.html", context)


def check_section(request: Request, calibration: Calibration) -> str:
    tables = calibration.tables
    general = sorted((t for t in tables.tolerable if not t.consequence_class), key=lambda t: t.per_year)
    asked = {str(index): tolerable for index, tolerable in enumerate(general)}
    chosen = asked.get(request.GET.get("against", ""), asked.get("0"))
    tolerable = tolerable_by_class(tables, DETAILED.stored(tables), float(chosen.per_year) if chosen else None)
    views = checked_tables(tables, tolerable)
    tones = [cell.tone for view in views for cell in view.cells]
    context = {
        "general": general,
        "chosen": chosen,
        "tolerable": tolerable,
        "tables": views,
        "short": tones.count("fail"),
        "checked": len(tones) - tones.count("none"),
        "barrier_pfd": say(BARRIER_PFD),
        "span": TOP_CLASS_SPAN,
    }
    return render_to_string("lopa/calibration/check.html", context)


@requires(Role.MANAGER)
def edit(request: Request, plant: Plant, version: int, key: str) -> HttpResponse:
    def find() -> Calibration:
        return get_object_or_404(Calibration, plant=plant, version=version)

    calibration = find()
    if key not in LAYOUTS:
        raise Http404
    if calibration.is_locked and request.method != "POST":
        return redirect(calibration)
    return form_page(
        request,
        plant,
        lambda *sent: TableForm(*sent, calibration=find(), layout=LAYOUTS[key]),
        role=Role.MANAGER,
        title=f"{calibration}: {say(LAYOUTS[key].title)}",
        back=f"{calibration.get_absolute_url()}#table-{key}",
        template="lopa/calibration/form.html",
    )
