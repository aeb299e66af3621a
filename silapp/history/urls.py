from django.urls import path

from silapp.history import views
from silapp.history.restore_views import restore

urlpatterns = [
    path("users/history/", views.of_installation, name="installation-history"),
    path("plants/<plant>/history/", views.of_plant, name="plant-history"),
    path("plants/<plant>/history/logins/", views.of_logins, name="plant-logins"),
    path("plants/<plant>/history/<int:entry>/restore/", restore, name="restore-in-plant"),
    path("studies/<study>/history/", views.of_study, name="study-history"),
    path("studies/<study>/history/<int:entry>/restore/", restore, name="restore-in-study"),
    path("sheets/<uuid:sheet>/rows/<uuid:row>/history/", views.of_row, name="row-history"),
    path("sheets/<uuid:sheet>/rows/<uuid:row>/last-changes/", views.last_changes, name="row-last-changes"),
]
