import uuid

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from lopa.models import Hazard
from lopa.risk_graph.analysis import CONDITIONS
from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.studies.models import Sheet
from silapp.web.forms import RecordForm
from silapp.web.pages import form_page


class ConditionsForm(RecordForm):
    class Meta:
        model = Hazard
        fields = ["avoidance", *CONDITIONS, "occupancy", "is_occupancy_in_severity", "draws_people"]

    def prepare(self) -> None:
        self.fields["avoidance"].choices = [("", _("It is not avoided")), *Hazard.Avoidance.choices]  # type: ignore[attr-defined]
        self.fields["avoidance"].help_text = _("P is 0 only if all three conditions below hold.")
        self.fields["occupancy"].help_text = _("F is 2 if either of the two below holds.")


@requires(Role.AUDITOR)
def conditions(request: Request, sheet: Sheet, row: uuid.UUID) -> HttpResponse:
    def find() -> Hazard:
        return get_object_or_404(Hazard, sheet=sheet, id=row)

    title = _("Row %(number)s: avoidance P and occupancy F") % {"number": find().number}
    return form_page(
        request,
        sheet.study,
        lambda *sent: ConditionsForm(*sent, instance=find()),
        title=title,
        template="lopa/dialog.html",
    )
