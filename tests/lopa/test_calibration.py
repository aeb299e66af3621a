from dataclasses import replace

import pytest
from lxml import html

from lopa.calc.layouts import DETAILED, LAYOUTS
from silapp.calc.default_calibration import DEFAULT
from silapp.plants.models import Calibration
from tests.support.forms import sent_by_browser
from tests.support.plants import client_of

URL = "/plants/P/calibrations/1/"


def edit(client, key, url=URL, **changes):
    address = f"{url}tables/{key}/"
    return client.post(address, sent_by_browser(client.get(address)) | changes)


def stored(key="lopa"):
    return LAYOUTS[key].stored(Calibration.objects.latest("version").tables)


def test_saving_unchanged_changes_nothing_and_a_changed_cell_is_the_plants_own(manager):
    client = client_of(manager)
    for key, layout in LAYOUTS.items():
        assert edit(client, key).status_code == 302
        assert stored(key) == layout.start
    edit(client, "lopa", **{"cell-0-4-0": "1"})
    assert [(cell.value, cell.basis) for cell in stored().cells[12:14]] == [("1", "plant"), ("1", "printed")]
    assert "S1: –■" in client.get("/plants/P/history/").text
    edit(client, "classic_graph", is_confirmed="on")
    assert {cell.basis for cell in stored("classic_graph").cells} == {"plant"}


@pytest.mark.parametrize(
    ("key", "changes", "cause"),
    [
        ("lopa", {"cell-4-2-2": "1"}, "S5/K3/100\u00a0% is lower than S4/K3/100\u00a0%"),
        ("lopa", {"limit-1": "1"}, "a probability below 1"),
        ("risk_graph", {"cell-5-5": "3"}, "F/11–12 is lower than E/11–12"),
        ("risk_graph", {"limit-3": "1e-5"}, "above the one before"),
        ("classic_graph", {"cell-2-1-0-2": "1"}, "C3/F2/P1/W3 is lower than"),
    ],
)
def test_a_table_that_falls_is_refused(manager, key, changes, cause):
    assert cause in edit(client_of(manager), key, **changes).context["form"].errors.as_text()
    assert stored(key) == LAYOUTS[key].start


def test_a_version_in_use_keeps_its_route_and_a_gap_never_reads_no_sil(manager, study, new_lopa, sif_need):
    client, form = client_of(manager), new_lopa(per_year="0.005", consequence_class="1")
    client.post(f"{URL}copy/")
    address = "/plants/P/calibrations/2/tables/lopa/"
    sent = sent_by_browser(client.get(address)) | {"route": "numeric"}
    assert "cannot change" in client.post(f"{URL}tables/lopa/", sent).text
    client.post(address, sent)
    assert sif_need().need.sil == 1
    type(study).objects.update(calibration=Calibration.objects.get(version=2))
    assert (str(sif_need().need.label), sif_need().target_pfd) == ("Gap below SIL 1", pytest.approx(0.2))
    for path in ("/plants/P/", "/plants/P/sifs/", study.get_absolute_url()):
        page = client.get(path).text
        assert ("Gap below SIL 1" in page, "No SIL" in page) == (True, False)
    assert form.findings("gap_open") == ["A risk reduction of 5 is still needed."]


def test_figure_16_follows_a_change_of_size_as_unconfirmed(manager):
    client = client_of(manager)
    sent = sent_by_browser(client.get(f"{URL}edit/")) | {"classes": "3", "detailed_from_class": "3"}
    assert client.post(f"{URL}edit/", sent_by_browser(client.post(f"{URL}edit/", sent))).url == URL
    assert (stored().shape, {cell.basis for cell in stored().cells}) == ((5, 3, 3), {"unconfirmed"})
    assert stored().cell((3, 2, 0)).value == DETAILED.start.cell((3, 4, 0)).value
    assert client.get(URL).status_code == 200


def test_a_stored_calibration_without_the_table_is_not_given_the_default(plant, study, new_lopa):
    bare = plant.calibrations.create(version=2, name="Bare", data=replace(DEFAULT, parts={}).to_json())
    type(study).objects.update(calibration=bare)
    form = new_lopa()
    assert "make a new version" in form.findings("incomplete")[0]
    assert form.subject.client.get(form.sheet.get_absolute_url()).status_code == 200
    assert "no such table" in form.subject.client.get(bare.get_absolute_url()).text


def test_the_check_marks_the_cells_that_fall_short(auditor):
    def one_barrier(against):
        page = html.fromstring(client_of(auditor).get(URL, {"against": against}).text)
        table = page.xpath("//h2[@id='check']/following::table[caption='1 barrier']")[0]
        return [[" ".join(cell.text_content().split()) for cell in row.xpath("td")] for row in table.xpath(".//tr")]

    # K4/S4 with one barrier is SIL 2: once a year × 0.1 × 0.01.
    assert one_barrier(0)[1][2:] == ["1 0.01", "2 0.001 ▲ short", "*"]
    assert one_barrier(2)[1][3] == "2 0.001 meets"
