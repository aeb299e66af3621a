from django.urls import path

from verification import views
from verification.log import views as log
from verification.sheet import views as sheet

urlpatterns = [
    path("plants/<plant>/verifications/", views.all_sifs, name="verifications"),
    path("plants/<plant>/sifs/<uuid:record>/log/", log.show, name="sif-log"),
    path("plants/<plant>/sifs/<uuid:record>/log/new/", log.add, name="new-log-entry"),
    path("plants/<plant>/log/<uuid:record>/edit/", log.edit, name="edit-log-entry"),
    path("plants/<plant>/log/<uuid:record>/delete/", log.delete, name="delete-log-entry"),
    path("sheets/<uuid:sheet>/fetch-causes/", sheet.fetch, name="fetch-causes"),
    path("sheets/<uuid:sheet>/rows/<uuid:row>/confirm-cause/", sheet.confirm, name="confirm-cause"),
]
