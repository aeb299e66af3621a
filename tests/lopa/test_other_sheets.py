from django.urls import reverse

from silapp.plants.models import Sif
from silapp.sheets.filling import add_sheet
from tests.support.forms import sent_by_browser
from tests.support.plants import client_of
from tests.support.sheets import Scribe


def answer(scribe, route, row, **values):
    address = reverse(route, args=[scribe.sheet.id, scribe.target(row)])
    return scribe.client.post(address, sent_by_browser(scribe.client.get(address)) | values)


def test_a_risk_graph_row_takes_w_from_a_lopa_without_its_occupancy_and_injury(member, study, new_lopa, sif_need):
    form = new_lopa("Rupture", per_year="0.5")
    for role in ("ignition", "occupancy", "injury"):
        form.after.add(role=role, probability="0.1")
    graph = Scribe(member, add_sheet(study, "risk_graph", title="Graph"))
    graph.fill(0, sif="Trip", severity="e c c", occupancy="2")
    assert sif_need().need.outcome == "incomplete"
    graph.fill(0, demand="@rupture")
    assert graph.cell(0, "demand").shown == "6\n0.05 per year, from “Rupture”"
    assert (graph.cell(0, "sum").shown, sif_need().need.sil) == ("9\n8\n8", 3)
    assert (
        answer(graph, "hazard-conditions", 0, avoidance="escape", is_alerted="on", has_an_hour="on").status_code == 204
    )
    assert (sif_need().need.sil, graph.findings()) == (3, [("1", "avoidance_unmet")])
    answer(graph, "hazard-conditions", 0, has_independent_means="on")
    assert (graph.cell(0, "avoidance").shown, sif_need().need.sil) == ("0\n1\n1", 2)
    assert "from A to F" in graph.set(0, "severity", "G")["error"]


def test_a_financial_analysis_may_raise_a_sil_but_never_sets_or_lowers_one(member, auditor, study, sif_need):
    sheet = Scribe(member, add_sheet(study, "assessment", title="Methods"))
    sheet.fill(0, sif="Trip", method="financial")
    money = dict.fromkeys(["loss_people", "loss_environment", "loss_production"], "0") | {"loss_property": "1000"}
    money |= {f"cost_sil_{sil}": f"{sil}000" for sil in range(1, 5)} | {"accident_per_year": "0,01"}
    assert "two ways" in answer(sheet, "assessment-answers", 0, **money | {"loss_people": "1,000"}).text
    answer(sheet, "assessment-answers", 0, **money)
    assert (sheet.cell(0, "sil").text, sif_need().need.outcome) == ("No SIL", "incomplete")
    sheet.add(sif="Trip", method="team")
    answer(sheet, "assessment-answers", 1, judged_sil="1", reason="As on line 2")
    assert sif_need().need.sil == 1
    answer(sheet, "assessment-answers", 0, loss_property="1e8")
    assert sif_need().need.sil == 3
    page = client_of(auditor).get(Sif.objects.get().get_absolute_url()).text
    assert ["Financial analysis" in page, "Team judgement" in page, "May raise, never lower" in page] == [True] * 3
    assert "Loss in one accident: property: 1e8" in sheet.client.get(f"/studies/{study.code}/history/").text
