import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import translation

from qra import models
from qra.calc.inputs import Equipment, PopulationCell
from qra.importing import read_file
from qra.reading import read
from silapp.calc.messages import Refusal
from silapp.plants import models as plants
from tests.spreadsheets import as_csv, as_xlsx, table

PEOPLE = [["x", "y", "day", "night"], [1, 2, 3, 4]]
SWEDISH = table("""
    Utrustningslista |           |       |            |             |              |
    Tagg             | Typ       | Ämne  | Fas        | Tryck (barg) | Diameter (m) | Längd (m)
    P-1              | Rör       | Klor  | vätska     | 6,5          | 0,05         | 120
""")


def upload(site, name, content, **options):
    return site.client.post(site.url("import", name), {"file": SimpleUploadedFile("list", content), **options})


def test_a_swedish_list_with_a_title_reads_like_a_clean_one():
    (item,) = read_file("equipment", as_csv({"": SWEDISH}, separator=";", encoding="utf-8-sig"), "a.csv").rows
    assert item == Equipment(
        tag="P-1", kind="pipe", substance="chlorine", phase="liquid", pressure_barg=6.5, diameter_m=0.05, length_m=120
    )


def test_a_column_of_remarks_is_passed_over_and_named():
    found = read_file("population", as_csv({"": [[*PEOPLE[0], "Kommentar"], [*PEOPLE[1], "Skola"]]}), "a.csv")
    assert (len(found.rows), list(map(str, found.notes))) == (1, ["These columns were left out: Kommentar."])


def test_a_stored_number_is_never_taken_for_thousands_and_a_merged_cell_holds_for_its_rows():
    rows = [["x", "y", "day", "night", "size_m"], [1.125, 2, 3, 4, 50], [5, 6, 7, 8]]
    found = read_file("population", as_xlsx({"Notes": [["About"]], "People": rows}), "a.xlsx").rows
    assert found[0] == PopulationCell(x_m=1.125, y_m=2, day=3, night=4, size_m=50)
    assert read_file("population", as_xlsx({"People": rows}, [(1, 4, 2, 4)]), "a.xlsx").rows[1].size_m == 50


@pytest.mark.parametrize(
    ("name", "sheets", "cause"),
    [
        ("population", {"North": PEOPLE, "South": PEOPLE}, "North, South all hold such a table"),
        ("population", {"A": [PEOPLE[0], *[PEOPLE[1]] * 10_001]}, "at most 10000 rows"),
        ("equipment", {"A": [["tag", "kind", "substance", "Antal st"], ["T", "pump", "klor", 4]]}, "“Antal st” is not"),
        ("equipment", {"A": [["tag", "Typ", "substance"], ["T", "silo", "klor"]]}, "Row 2, column Typ: “silo” is not"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(name, sheets, cause):
    with pytest.raises(Refusal, match=cause):
        read_file(name, (as_xlsx if len(sheets) > 1 else as_csv)(sheets), "a")


def test_weather_that_does_not_sum_to_one_changes_nothing(site):
    rows = [["period", "stability", "wind_m_s", "wind_from_deg", "probability"], ["day", "D", 5, 0, 0.9]]
    assert "for the day sum to 0.9" in upload(site, "weather", as_csv({"": rows})).text
    assert models.WeatherRow.objects.count() == 48


def test_imported_equipment_is_linked_to_the_register_and_skipped_columns_are_named(site, plant):
    entry = plants.Equipment.objects.create(plant=plant, name="Feed pump", tag="p-1")
    content = as_csv({"": [["Tag", "Kind", "Colour"], ["P-1", "Pump", "red"]]})
    page = site.client.get(upload(site, "equipment", content, substance="chlorine", skips_unknown="on").url).text
    assert "Imported 1 row. These columns were left out: Colour." in page
    assert list(models.Item.objects.values_list("equipment", "substance", "count")) == [(entry.id, "chlorine", None)]


@pytest.mark.parametrize("language", ["en", "sv"])
def test_an_exported_workbook_imports_as_the_same_inputs(site, language):
    upload(site, "equipment", as_csv({"": SWEDISH}))
    before = read(site.data()).analysis
    site.client.cookies["django_language"] = language
    content = site.client.get(site.url("export", "xlsx")).content
    for name in ("equipment", "weather", "population"):
        assert upload(site, name, content, replaces="on").status_code == 302
    with translation.override("en"):
        after = read(site.data()).analysis
    assert (after.equipment, after.population) == (before.equipment, before.population)
    assert [row.probability for row in after.weather] == pytest.approx([1 / 24] * 48)
