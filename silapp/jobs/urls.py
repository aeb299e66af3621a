from django.urls import path

from silapp.jobs import views

urlpatterns = [
    path("studies/<study>/jobs/<uuid:job>/", views.show, name="job"),
    path("studies/<study>/jobs/<uuid:job>/file/", views.file, name="job-file"),
    path("studies/<study>/jobs/<uuid:job>/cancel/", views.cancel, name="cancel-job"),
]
