from django.urls import path
from django.views.i18n import set_language

from silapp.accounts.access import public
from silapp.web import views

urlpatterns = [
    path("healthz", views.health, name="health"),
    path("language/", public(set_language), name="language"),
]
