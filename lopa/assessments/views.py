import uuid

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from lopa.assessments.questions import AnswersForm
from lopa.models import Assessment
from silapp.accounts.access import Request, requires
from silapp.accounts.models import Role
from silapp.studies.models import Sheet
from silapp.web.pages import form_page

_Method = Assessment.Method

INTRODUCTIONS = {
    _Method.UNIFORM: gettext_lazy("Every SIF gets the SIL that the calibration sets, so there is nothing to answer."),
    _Method.CONSEQUENCE: gettext_lazy("The consequence alone sets the SIL, however rare or frequent the event is."),
    _Method.JUDGEMENT: gettext_lazy("The team sets the SIL from its experience, and writes down why."),
    _Method.MATRIX_2D: gettext_lazy("The likelihood is judged with the barriers in place, so none is counted again."),
    _Method.MATRIX_3D: gettext_lazy("The event is judged as if no barrier existed. Their number picks the matrix."),
    _Method.CLASSIC_GRAPH: gettext_lazy("Four parameters lead to a SIL. Judge them with the other barriers working."),
    _Method.ALARP: gettext_lazy("Two limits give three regions. A risk between them needs a justification."),
    _Method.FINANCIAL: gettext_lazy(
        "Finds the SIL with the lowest yearly sum of expected loss and cost, all in one currency. It may raise a "
        "SIF's SIL, never lower it."
    ),
}


@requires(Role.AUDITOR)
def answers(request: Request, sheet: Sheet, row: uuid.UUID) -> HttpResponse:
    def find() -> Assessment:
        return get_object_or_404(Assessment, sheet=sheet, id=row)

    found = find()
    return form_page(
        request,
        sheet.study,
        lambda *sent: AnswersForm(*sent, assessment=find()),
        title=f"{found.number}. {found.get_method_display()}",
        template="lopa/dialog.html",
        intro=INTRODUCTIONS[_Method(found.method)] if found.method else _("Choose the method first."),
        is_wide=found.method == _Method.FINANCIAL,
    )
