from django.urls import path

from silapp.sheets import endpoints, views

urlpatterns = [
    path("studies/<study>/sheets/new/<kind>/", views.add, name="new-sheet"),
    path("sheets/<uuid:sheet>/", views.show, name="sheet"),
    path("sheets/<uuid:sheet>/edit/", views.edit, name="edit-sheet"),
    path("sheets/<uuid:sheet>/delete/", views.delete, name="delete-sheet"),
    path("sheets/<uuid:sheet>/place/", views.place, name="place-sheet"),
    path("sheets/<uuid:sheet>/up/", views.move_up, name="move-sheet-up"),
    path("sheets/<uuid:sheet>/changes/", endpoints.changes, name="sheet-changes"),
    path("sheets/<uuid:sheet>/operation/", endpoints.operation, name="sheet-operation"),
    path("sheets/<uuid:sheet>/suggestions/", endpoints.suggestions, name="sheet-suggestions"),
    path("sheets/<uuid:sheet>/cursor/", endpoints.cursor, name="sheet-cursor"),
    path("sheets/<uuid:sheet>/rows/<uuid:row>/working/", endpoints.working, name="row-working"),
]
