from collections.abc import Sequence
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from silapp.accounts.access import Request, administrator, logged_in, requires
from silapp.accounts.models import Membership, Role
from silapp.caching.parts import Stage
from silapp.caching.reading import current
from silapp.plants.forms import PlantForm
from silapp.plants.founding import found
from silapp.plants.models import Plant, Sif
from silapp.sheets.demands import sif_needs
from silapp.web.pages import form_page


@logged_in
def home(request: Request) -> HttpResponse:
    memberships = request.user.memberships.order_by("plant__name").prefetch_related("plant__studies")
    return render(request, "plants/home.html", {"memberships": memberships})


@administrator
def add(request: Request) -> HttpResponse:
    def done(plant: Plant) -> str:
        Membership.objects.create(user=request.user, plant=found(plant), role=Role.MANAGER)
        return plant.get_absolute_url()

    intro = _("You become its safety manager. Give others their roles under Users.")
    return form_page(request, None, PlantForm, title=_("New plant"), back=reverse("home"), done=done, intro=intro)


@requires(Role.MANAGER)
def edit(request: Request, plant: Plant) -> HttpResponse:
    return form_page(
        request,
        plant,
        lambda *sent: PlantForm(*sent, instance=Plant.objects.get(id=plant.id)),
        role=Role.MANAGER,
        title=_("Edit “%(name)s”") % {"name": plant},
        back=plant.get_absolute_url(),
    )


def required_sil_columns(request: Request, sifs: Sequence[Sif]) -> dict[str, list[Any]]:
    needs = sif_needs(request.plant, [sif.id for sif in sifs])
    found = [{"sif_need": needs.get(str(sif.id))} for sif in sifs]
    return {
        _("Required SIL"): [render_to_string("plants/sif_need.html", context) for context in found],
        _("Governed by"): [render_to_string("plants/sif_governing.html", context) for context in found],
    }


def requirements_section(request: Request, sif: Sif) -> str:
    with current(sif.plant, Stage.DEMANDS):
        need = sif_needs(sif.plant, [sif.id]).get(str(sif.id))
    return render_to_string("plants/sif_requirements.html", {"sif_need": need})
