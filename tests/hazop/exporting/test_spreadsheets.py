"""Our own Excel and CSV come back the same, also after someone has worked in them."""

from io import BytesIO

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hazop.models import Safeguard, Scenario
from hazop.reading.files import read_file
from silapp.plants.models import Barrier, Calibration
from silapp.studies.models import Action
from tests.support.exchange import as_shown, bring_in, exported, fill_at_random, taken_back
from tests.support.plants import make_study


def test_a_study_comes_back_with_the_same_content_credit_and_sils(study, other_plant):
    def actions(of):
        return list(Action.objects.filter(study=of).values("number", "text", "owner", "due", "status", "evidence"))

    @settings(max_examples=10)
    @given(st.data(), st.sampled_from(["xlsx", "csv"]), st.sampled_from(["en", "sv"]))
    def check(data, ending, language):
        with taken_back():
            fill_at_random(study, data.draw)
            copy = make_study(other_plant, "COPY")
            bring_in(copy, exported(study, ending, language=language), f"study.{ending}")
            for new, old in zip(as_shown(copy), as_shown(study), strict=True):
                for new_row, old_row in zip(new.pop("rows"), old.pop("rows"), strict=True):
                    assert new_row == old_row
                assert new == old
            assert actions(copy) == actions(study)

    check()


@pytest.fixture
def workbook(scribe, study):
    rated = {"severity": "532", "likelihood": "3", "safeguards": "+PSV\n+Disc\nDike", "actions": "Size it"}
    scribe.add(variable="Pressure", guide_word="High", text="Fire", consequence="Rupture", **rated)
    Barrier.objects.update(kind="mechanical")
    Safeguard.objects.update(reason="Tested yearly")
    Action.objects.update(status="closed", evidence="Done")
    return openpyxl.load_workbook(BytesIO(exported(study, "xlsx")))


def find(workbook, text):
    return next(cell for row in workbook.active.iter_rows() for cell in row if text in str(cell.value))


def saved(workbook):
    workbook.save(file := BytesIO())
    return file.getvalue()


def test_what_is_changed_in_the_spreadsheet_gains_no_credit_and_is_not_closed(workbook, other_plant):
    find(workbook, "• PSV").value = "• PSV\n• (Disc)\n• Dike\n• New valve"
    find(workbook, "Size it").value = "Replace it"
    copy = make_study(other_plant, "COPY")
    bring_in(copy, saved(workbook))
    claims = Safeguard.objects.filter(sheet__study=copy).values_list("barrier__name", "is_credited")
    assert list(claims) == [("PSV", True), ("Disc", False), ("Dike", False), ("New valve", False)]
    assert Action.objects.get(study=copy).status == "open"
    assert ("1", "file_barriers_differ") in as_shown(copy)[0]["findings"]


def test_a_row_and_a_column_added_in_the_spreadsheet_come_in(workbook):
    sheet, cause = workbook.active, find(workbook, "Fire")
    sheet.cell(cause.row + 1, cause.column, "Blocked outlet")
    sheet.cell(cause.row - 1, 20, "Budget")
    sheet.cell(cause.row, 20, "2027")
    first, second = read_file(saved(workbook), "a.xlsx").sheets[0].rows
    assert (second.variable, second.cause, second.starts_deviation) == ("Pressure", "Blocked outlet", False)
    assert [str(note) for note in first.notes] == ["Budget: 2027"]


def test_ratings_made_with_other_classes_are_not_read_as_ours(workbook, other_plant):
    data = other_plant.calibrations.get().data
    data["likelihoods"][0]["upper_per_year"] /= 10
    Calibration.objects.filter(plant=other_plant).update(data=data)
    upload = bring_in(copy := make_study(other_plant, "COPY"), saved(workbook))
    row = Scenario.objects.get(sheet__study=copy)
    assert (row.severity, row.likelihood, row.file_notes) == ({}, None, "K H,M,E: 5,3,2\nS: 3")
    assert "other classes" in upload.preview["warnings"][0]


def test_without_its_hidden_column_the_workbook_is_read_like_any_other(workbook):
    workbook.active.delete_cols(find(workbook, "silapp:").column)
    row = read_file(saved(workbook), "a.xlsx").sheets[0].rows[0]
    assert (row.cause, row.classes["health"], row.likelihood) == ("Fire", 5, 3)
    assert [(s.name, s.credited) for s in row.safeguards] == [("PSV", True), ("Disc", True), ("Dike", False)]
