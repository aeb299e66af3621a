from django.urls import path
from django.utils.translation import gettext_lazy as _

from hazop.importing import views
from hazop.importing.forms import StudyNoteForm
from silapp.web.listings import Listing

NOTES = Listing(
    StudyNoteForm,
    "notes",
    ["title", "text"],
    add_label=_("New note"),
    empty_text=_("Parts of an imported Open-PHA study that have no other home are kept here."),
)

_IMPORT = "studies/<study>/imports/<uuid:upload>/"

urlpatterns = [
    *NOTES.urls(),
    path("studies/<study>/imports/", views.upload, name="imports"),
    path("studies/<study>/imports/differences/", views.differences, name="import-differences"),
    path("sheets/<uuid:sheet>/file-notes/", views.file_notes, name="file-notes"),
    path(_IMPORT, views.show, name="import"),
    path(_IMPORT + "file/", views.file, name="import-file"),
    path(_IMPORT + "discard/", views.discard, name="discard-import"),
    path(_IMPORT + "undo/", views.undo, name="undo-import"),
]
