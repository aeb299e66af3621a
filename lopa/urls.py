from django.urls import path
from django.utils.translation import gettext_lazy as _

from lopa.assessments import views as assessments
from lopa.calibration import views as calibration
from lopa.detailed import views as detailed
from lopa.library import LibraryValueForm
from lopa.risk_graph import views as risk_graph
from silapp.web.listings import Listing

LIBRARY = Listing(
    LibraryValueForm,
    "library",
    ["name", "kind", "value", "source"],
    add_label=_("New library value"),
    empty_text=_("Frequencies and probabilities added here are offered in every detailed analysis."),
)

_ROW = "sheets/<uuid:sheet>/rows/<uuid:row>/"

urlpatterns = [
    *LIBRARY.urls(),
    path(_ROW + "analyse/", detailed.analyse_row, name="analyse-row"),
    path(_ROW + "move-layer/", detailed.move_layer, name="move-layer"),
    path(_ROW + "conditions/", risk_graph.conditions, name="hazard-conditions"),
    path(_ROW + "answers/", assessments.answers, name="assessment-answers"),
    path("plants/<plant>/calibrations/<int:version>/tables/<key>/", calibration.edit, name="edit-calibration-table"),
]
