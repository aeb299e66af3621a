from django.urls import include, path
from django.utils.translation import gettext_lazy as _

from hazop import views
from hazop.forms import VariableForm
from silapp.web.listings import Listing

GUIDE_WORDS = Listing(
    VariableForm,
    "guide-words",
    ["name", "guide_words"],
    add_label=_("New variable"),
    empty_text=_("Variables and their guide words are offered while a deviation is typed."),
)

urlpatterns = [
    *GUIDE_WORDS.urls(),
    path("", include("hazop.importing.urls")),
    path("sheets/<uuid:sheet>/rows/<uuid:row>/barriers/", views.barriers, name="row-barriers"),
    path("sheets/<uuid:sheet>/rows/<uuid:row>/reading/", views.reading, name="row-reading"),
    path("sheets/<uuid:sheet>/rows/<uuid:row>/carry-on/", views.carry_on, name="carry-on"),
]
