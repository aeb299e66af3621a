"""The part of `silapp import` that needs Django. All the files of one command come in, or none does."""

from pathlib import PurePath
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from hazop.importing import imports
from hazop.reading.files import read_file
from hazop.reading.results import Contents
from silapp.accounts.models import Membership, Role, User
from silapp.calc.messages import Refusal
from silapp.exchange import documents, receiving
from silapp.history.changes import change
from silapp.jobs.starting import Running
from silapp.office import flat_csv
from silapp.plants.founding import found
from silapp.plants.models import Plant, Registered
from silapp.records import snapshots
from silapp.studies.forms import StudyForm
from silapp.studies.models import Study


@transaction.atomic
def worksheets(files: dict[str, bytes], plant: str | None, code: str, mapping: Any, again: bool) -> dict[str, Any]:
    study = Study.objects.filter(code__iexact=code).first() or _new_study(plant, code, PurePath(next(iter(files))).stem)
    if plant and plant.upper() != study.plant.code.upper():
        raise Refusal(f"the study {study.code} belongs to the plant {study.plant.code}, not to {plant}")
    sheets, warnings = [], []
    for name, content in files.items():
        try:
            preview = _worksheet(study, PurePath(name).name, content, mapping, again)
        except Refusal as refusal:
            raise Refusal(f"{name}: {refusal}") from None
        sheets += preview["sheets"]
        warnings += [f"{name}: {warning}" if len(files) > 1 else warning for warning in preview["warnings"]]
    return {"study": study.code, "sheets": sheets, "warnings": warnings}


def _worksheet(study: Study, name: str, content: bytes, mapping: Any, again: bool) -> Any:
    upload = imports.receive(study, None, name, content)
    if not again and (earlier := imports.same_file(upload).first()):
        raise Refusal(f"it has already been imported into {earlier.study.code}. Use --again to import it again")
    imports.carry_out(Running(study, None), str(upload.id), mapping, again)
    upload.refresh_from_db(fields=["preview"])
    return upload.preview


def _new_study(plant_code: str | None, code: str, title: str) -> Study:
    if not plant_code:
        codes = ", ".join(Study.objects.values_list("code", flat=True)[:20]) or "none"
        raise Refusal(f"there is no study “{code}”. Give --plant to make it. Studies here: {codes}")
    plant = Plant.objects.filter(code__iexact=plant_code).first()
    if plant is None:
        codes = ", ".join(Plant.objects.values_list("code", flat=True)[:20]) or "none"
        raise Refusal(f"there is no plant “{plant_code}”. Plants here: {codes}")
    initial = StudyForm(instance=Study(plant=plant)).initial
    values = {"code": code, "title": title[:200], "kind": initial["kind"], "calibration": initial["calibration"].id}
    form = StudyForm(values, instance=Study(plant=plant))
    if not form.is_valid():
        raise Refusal("; ".join(f"{field}: {errors[0]!s}" for field, errors in form.errors.items()))
    with change(None, plant):
        return form.save()  # type: ignore[no-any-return]


@transaction.atomic
def whole_study(name: str, content: bytes, plant_code: str | None, code: str | None) -> dict[str, Any]:
    try:
        document = documents.read(content)
        plant = _plant(plant_code or document["plant"]["code"], document)
        received = receiving.receive(None, plant, document, PurePath(name).name, code or "")
    except Refusal as refusal:
        raise Refusal(f"{name}: {refusal.message}") from None
    sheets = list(received.study.sheets.values("title", "kind"))
    return {"study": received.study.code, "sheets": sheets, "warnings": list(map(str, received.warnings))}


def _plant(code: str, document: dict[str, Any]) -> Plant:
    """A plant that is not here is made, with the administrators as its safety managers."""
    if plant := Plant.objects.filter(code__iexact=code).first():
        return plant
    given = document["plant"]
    plant = Plant(code=code.upper(), name=given["name"], description=given.get("description", ""))
    try:
        plant.full_clean()
    except ValidationError as error:
        raise Refusal(f"the plant “{code}” cannot be made: {error.messages[0]}") from None
    with change(None, None):
        found(plant)
        # What a new plant starts with gives way to the study's own entries of the same names.
        for model, entry in documents.records_in(document | {"records": {}, "sheets": []}):
            if issubclass(model, Registered):
                model.objects.filter(plant=plant, name__iexact=entry["name"]).delete()
        for user in User.objects.filter(is_superuser=True):
            Membership.objects.create(user=user, plant=plant, role=Role.MANAGER)
    return plant


def preview_of_study(content: bytes, name: str) -> Contents:
    """Its screening and HAZOP rows. It needs no database."""
    with receiving.refusing_what_does_not_fit():
        study = snapshots.read(documents.read(content))
        table = flat_csv.table_of(study)
    return read_file(table, PurePath(name).with_suffix(".csv").name, study.calibration)
