from django.urls import path

from qra.views import exports, inputs, results

_SHEET = "sheets/<uuid:sheet>/qra"

urlpatterns = [
    path(f"{_SHEET}/plan/", inputs.plan, name="qra-plan"),
    path(f"{_SHEET}/plan/<sha256>.jpg", inputs.plan_picture, name="qra-plan-picture"),
    path(f"{_SHEET}/settings/<group>/", inputs.choices, name="qra-choices"),
    path(f"{_SHEET}/register/", inputs.from_register, name="qra-register"),
    path(f"{_SHEET}/import/<table>/", inputs.import_table, name="qra-import"),
    path(f"{_SHEET}/source/", inputs.source, name="qra-source"),
    path(f"{_SHEET}/source/<uuid:row>/", inputs.source, name="qra-source"),
    path(f"{_SHEET}/override/", inputs.override, name="qra-override"),
    path(f"{_SHEET}/comparison/", inputs.comparison, name="qra-comparison"),
    path(f"{_SHEET}/prepare/", results.prepare, name="qra-prepare"),
    path(f"{_SHEET}/calculate/", results.calculate, name="qra-calculate"),
    path(f"{_SHEET}/compare/", results.compare, name="qra-compare"),
    path(f"{_SHEET}/ranking/", results.ranking, name="qra-ranking"),
    path(f"{_SHEET}/scenario/", results.scenario, name="qra-scenario"),
    path(f"{_SHEET}/export.<ending>", exports.of_draft, name="qra-export"),
    path("studies/<study>/revisions/<int:number>/qra/<int:part>.<ending>", exports.of_revision, name="qra-revision"),
]
