from django.urls import path

from lopa.trees import views

urlpatterns = [
    path("sheets/<uuid:sheet>/tree/solve/", views.solve, name="solve-tree"),
    path("sheets/<uuid:sheet>/tree/propose/", views.propose, name="propose-tree"),
    path("sheets/<uuid:sheet>/tree/sequences/", views.add_sequences, name="add-sequences"),
    path("sheets/<uuid:sheet>/tree/drawing/", views.drawing, name="tree-drawing"),
    path("sheets/<uuid:sheet>/tree/open-psa/", views.export, name="export-tree"),
]
