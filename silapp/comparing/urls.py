from django.urls import path

from silapp.comparing import views

urlpatterns = [path("studies/<study>/revisions/compare/", views.show, name="compare")]
