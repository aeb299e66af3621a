import pytest
from django.db import DatabaseError, transaction

from silapp.calc.calibration import Basis, check
from silapp.calc.default_calibration import DEFAULT
from silapp.plants.calibration_parts import fitted
from silapp.plants.models import Calibration
from silapp.sheets.filling import add_sheet
from tests.support.forms import sent_by_browser
from tests.support.plants import client_of, make_study
from tests.support.sheets import Scribe

URL = "/plants/P/calibrations/1/"


def edit(client, url=URL, **changes):
    return client.post(f"{url}edit/", sent_by_browser(client.get(f"{url}edit/")) | changes)


def test_the_default_passes_its_own_check_and_has_twelve_readings_from_the_protocols():
    check(DEFAULT)
    assert sum(cell.basis is Basis.PROTOCOL for matrix in DEFAULT.matrices for row in matrix for cell in row) == 12


@pytest.mark.parametrize(
    ("per_year", "expected"),
    [(0.00099, 1), (0.1 * 0.1 * 0.1, 2), (0.01, 3), (0.3 / 3, 4), (0.618, 4), (1.0, 4), (1.001, 5)],
)
def test_likelihood_classes_at_their_edges(per_year, expected):
    assert DEFAULT.likelihood_class(per_year) == expected


def test_saving_unchanged_changes_nothing_and_a_changed_cell_is_the_plants_own(manager):
    client = client_of(manager)
    assert edit(client).status_code == 302
    assert Calibration.objects.get().tables == fitted(DEFAULT)
    edit(client, **{"sil2-k5-s2": "1"})
    tables = Calibration.objects.get().tables
    assert (tables.cell(5, 2, 2).value, tables.cell(5, 2, 2).basis, tables.cell(5, 3, 2).basis) == (
        "1",
        "plant",
        "protocol",
    )


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"sil0-k3-s4": "1"}, "K3/S4 is lower than K3/S3"),
        ({"sil1-k5-s1": "-", "sil1-k4-s1": "1"}, "K5/S1 is lower than K4/S1"),
        ({"sil2-k3-s5": "3", "sil2-k4-s5": "3"}, "A barrier cannot raise"),
        ({"screening-k1-s5": "low"}, "never reach the HAZOP"),
        ({"s1-upper": "0,0001"}, "class 2 needs an upper limit above 0.001"),
        ({"s3-upper": "1,000"}, "two ways"),
        ({"t0-per-year": "0"}, "above 0"),
        ({"c0-k1-en": "", "c0-k1-sv": ""}, "at least one language"),
    ],
)
def test_a_calibration_that_could_mislead_is_refused_and_the_typing_stays(manager, changes, cause):
    response = edit(client_of(manager), name="Typed", **changes)
    assert cause in response.context["form"].errors.as_text()
    assert sent_by_browser(response).items() >= {"name": "Typed", **changes}.items()
    assert Calibration.objects.get().tables == fitted(DEFAULT)


def test_a_calibration_of_another_size_is_used_by_a_study(manager, plant):
    client = client_of(manager)
    resized = edit(client, categories="4", classes="6", likelihoods="3", matrices="1", tolerables="0")
    assert Calibration.objects.get().tables == fitted(DEFAULT)
    sent = sent_by_browser(resized)
    sent |= {name: "Text" for name, value in sent.items() if name.endswith("-en") and not value}
    assert (
        client.post(f"{URL}edit/", sent | {"c3-letter": "R", "sil0-k2-s3": "1", "screening-k2-s3": "medium"}).url == URL
    )
    scribe = Scribe(manager, add_sheet(make_study(plant, "S-1"), "hazop", title="Node"))
    scribe.fill(0, severity="1112", likelihood="3")
    assert scribe.cell(0, "sil").text == "1"
    scribe.fill(0, severity="1116")
    assert scribe.cell(0, "sil").text == "*"
    assert "Use 1 to 3" in scribe.set(0, "likelihood", "4")["error"]


def test_a_version_in_use_never_changes_but_can_be_copied(manager, plant):
    client = client_of(manager)
    sent = sent_by_browser(client.get(f"{URL}edit/"))
    make_study(plant, "S-1").delete()
    assert "cannot change" in client.post(f"{URL}edit/", sent).text
    with pytest.raises(DatabaseError, match="cannot change"), transaction.atomic():
        Calibration.objects.update(data={})
    client.post(f"{URL}copy/")
    assert edit(client, "/plants/P/calibrations/2/", name="Stricter").status_code == 302
    assert [str(found) for found in plant.calibrations.all()] == [
        "Stricter, version 2",
        "After Johansson 2006, version 1",
    ]


def test_a_manager_adopts_only_what_was_on_the_page(manager):
    client = client_of(manager)
    seen = client.get(URL).context["seen"]
    edit(client, **{"sil2-k5-s2": "1"})
    client.post(f"{URL}adopt/", {"seen": seen})
    assert Calibration.objects.get().adopted_at is None
    client.post(f"{URL}adopt/", {"seen": client.get(URL).context["seen"]})
    assert Calibration.objects.get().adopted_by == "Manager (manager)"
    assert "2 or more barriers, S 2: – – – – 1" in client.get("/plants/P/history/").text
