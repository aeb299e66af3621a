from django.urls import path

from silapp.history import views

urlpatterns = [
    path("users/history/", views.of_installation, name="installation-history"),
    path("plants/<plant>/history/", views.of_plant, name="plant-history"),
    path("studies/<study>/history/", views.of_study, name="study-history"),
    path("sheets/<uuid:sheet>/rows/<uuid:row>/history/", views.of_row, name="row-history"),
]
