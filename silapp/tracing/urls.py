from django.urls import path

from silapp.tracing import views

urlpatterns = [
    path("plants/<plant>/trace/", views.trace, name="trace"),
    path("plants/<plant>/trace/<uuid:entry>/", views.trace, name="trace-entry"),
    path("plants/<plant>/barriers/<uuid:barrier>/without/", views.without_barrier, name="without-barrier"),
]
