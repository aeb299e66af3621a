"""The file has 0.1 a year × filling 0.25 × PSV 0.01 × ignition 0.5 = 1.25e-4 a year, against a TMEL of 1e-4."""

import json

import pytest

from hazop.importing import imports
from hazop.reading.files import read_file
from hazop.reading.results import Factor
from lopa.detailed.analysis import reading_of
from lopa.models import Measure, Mitigation
from silapp.jobs.starting import Running
from silapp.plants.models import Barrier
from silapp.sheets.draft import DraftStudy
from tests.hazop.reading.test_open_pha import CAUSE, cause_first, consequence_first
from tests.support.exchange import bring_in, exported


def analysed(study, data=None):
    if data:
        bring_in(study, json.dumps(data).encode(), "a.opha")
    (sheet,) = [sheet for sheet in DraftStudy(study).sheets if sheet.kind.key == "lopa"]
    return reading_of(sheet)


def answer_for_the_barriers():
    Mitigation.objects.update(justification="Sized and tested")


@pytest.mark.parametrize("data", [cause_first(), consequence_first()])
def test_the_inputs_become_an_analysis_whose_barriers_count_once_they_are_answered_for(study, data):
    assert analysed(study, data).decision.accident_per_year == pytest.approx(1.25e-2)
    answer_for_the_barriers()
    decision = analysed(study).decision
    assert (decision.accident_per_year, decision.risk_reduction) == pytest.approx((1.25e-4, 1.25))


def test_causes_under_one_consequence_are_summed_each_with_its_own_credit(study):
    data = consequence_first()
    data["Nodes"][0]["Deviations"][0]["Consequences"][0]["Causes"].append({"ID": "c2", "Frequency": "2E-3"})
    analysed(study, data)
    answer_for_the_barriers()
    assert analysed(study).decision.accident_per_year == pytest.approx(1.25e-4 + 2e-3 * 0.5)


def test_a_hidden_factor_is_kept_without_credit(study):
    data = cause_first(Column_Visibility={"Nodes_Children": {"Conditional_Modifiers": False}})
    assert analysed(study, data).decision.accident_per_year == pytest.approx(2.5e-2)
    assert "Ignition: 0.5" in Measure.objects.values_list("text", flat=True)


def test_a_blank_frequency_is_incomplete(study):
    decision = analysed(study, cause_first({"Frequency": ""}, {"Mel": "0", "Recommended_Sil": "NoSil"})).decision
    assert (decision.accident_per_year, decision.need.outcome) == (None, "incomplete")


def test_a_better_pfd_in_the_register_gives_no_more_credit_than_the_file(study):
    Barrier.objects.create(plant=study.plant, name="PSV", pfd=1e-4)
    analysed(study, cause_first())
    answer_for_the_barriers()
    assert analysed(study).decision.accident_per_year == pytest.approx(1.25e-4)


def test_a_tmel_alone_is_no_analysis(study):
    data = cause_first(
        dict.fromkeys(CAUSE.keys() - {"ID", "Cause"}, ""), {"Conditional_Modifiers": [], "Safeguard_IDs": []}
    )
    bring_in(study, json.dumps(data).encode(), "a.opha")
    assert [sheet.kind for sheet in study.sheets.all()] == ["hazop"]


def test_the_inputs_are_exported_as_they_count(study):
    analysed(study, cause_first())
    answer_for_the_barriers()
    (row,) = read_file(exported(study, "opha"), "a.opha").sheets[0].rows
    assert (row.lopa.frequency_per_year, row.lopa.enabling_events) == (0.1, [Factor("Filling", 0.25, True)])
    assert (row.lopa.modifiers, row.lopa.tolerable_per_year) == ({"": [Factor("Ignition", 0.5, True)]}, {"": 1e-4})
    assert [(s.name, s.pfd) for s in row.safeguards if s.credited] == [("PSV", 0.01)]


def test_undo_takes_the_analyses_too(study):
    upload = bring_in(study, json.dumps(cause_first()).encode(), "a.opha")
    imports.undo(Running(study, None), str(upload.id))
    assert not study.sheets.exists()
