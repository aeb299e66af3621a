from django.urls import path

from silapp.office import views

urlpatterns = [
    path("plants/<plant>/actions.xlsx", views.plant_actions, name="plant-actions-excel"),
    path("plants/<plant>/sifs.xlsx", views.sifs, name="sifs-excel"),
    path("studies/<study>/actions.xlsx", views.study_actions, name="study-actions-excel"),
]
