import json
from datetime import date

import pytest

from hazop.reading.corrections import Corrections
from hazop.reading.files import read_file
from hazop.reading.results import Factor, Level
from silapp.calc.messages import Refusal
from tests.shared_material import shared_file


def links(*ids):
    return [{"ID": id} for id in ids]


def study(deviation, **settings):
    blank = {
        "ID": "empty",
        "Deviation": "",
        "Causes": [{"ID": "empty", "Cause": "", "Cause_Hackable": "null"}],
    }
    deviation = {
        "ID": "d",
        "Deviation": "High pressure",
        "Parameter": "Pressure",
        "Guide_Word": "More",
        **deviation,
    }
    return {
        "Overview": {"Study_Name": "Tank farm", "Facility": "North"},
        "Settings": {"Ds_Rev": 42, "Lopa_Mode": "Explicit", **settings},
        "Team_Members": [{"ID": "m", "Name": "Leader", "Company": "Owner", "Title": "Engineer"}],
        "Sessions": [{"ID": "s", "Session": "First", "Date": "03/04/2026", "Facilitator_ID": "m"}],
        "Team_Members_Sessions": [{"ID": "a", "Team_Member_ID": "m", "Session_ID": "s", "Value": "Partial"}],
        "Drawings": [{"ID": "p", "Drawing": "P&amp;ID 1", "Revision": "B"}],
        "Nodes": [
            {
                "ID": "n",
                "Node_Description": "Tank",
                "Intention": "Store",
                "Drawing_IDs": links("p"),
                "Session_IDs": links("s"),
                "Deviations": [deviation, blank],
            }
        ],
        "Safeguards": [
            {"ID": "psv", "Safeguard": "PSV", "Is_Ipl": "true", "Pfd": "1.0E-2"},
            {"ID": "alarm", "Safeguard": "Alarm", "Is_Ipl": "null", "Pfd": "TBD"},
            {"ID": "spare", "Safeguard": "Dike"},
        ],
        "Pha_Recommendations": [
            {
                "ID": "r",
                "Pha_Recommendation": "Size the PSV",
                "Pha_Recommendation_Responsible_Party": "Design",
                "Pha_Recommendation_Due_Date": "05/06/2026",
                "Pha_Recommendation_Status": "Under Review",
            }
        ],
        "Parking_Lot": [{"ID": "x", "Parking_Lot_Issue": "Check winter case"}],
        "Risk_Criteria": {
            "Likelihoods": [{"ID": "l", "Code": "2", "RM_Description": "Rare", "Frequency": "1E-2"}],
            "Severities": [{"ID": "k", "Code": "4", "RM_Description": "Death", "Severity_Type": "Safety"}],
            "Risk_Rankings": [{"ID": "rank", "Code": "III"}],
            "Intersections": [{"ID": "i", "Severity_ID": "k", "Likelihood_ID": "l", "Risk_Rank_ID": "rank"}],
        },
    }


CAUSE = {
    "ID": "c",
    "Cause": "Inlet &gt; 6 bar",
    "Frequency": "1E-1",
    "Enabling_Events": [{"ID": "e", "EE_Description": "Filling", "EE_Probability": "0.250"}],
}
CONSEQUENCE = {
    "ID": "q",
    "Consequence": "Rupture",
    "Pha_Recommendation_IDs": links("r"),
    "Likelihood_ID_Before_Safeguards": "l",
}
GUARDED = {"Safeguard_IDs": links("psv", "alarm", "empty")}


def cause_first(cause=(), consequence=(), **settings):
    own = {
        "Consequence_Severity_ID_Before_Safeguards": "k",
        "Consequence_Severity_ID": None,
        "Tmel": "1E-4",
        "Conditional_Modifiers": [{"ID": "cm", "CM_Description": "Ignition", "CM_Probability": "0.5"}],
    }
    return study(
        {"Causes": [CAUSE | dict(cause) | {"Consequences": [CONSEQUENCE | GUARDED | own | dict(consequence)]}]},
        **settings,
    )


def consequence_first():
    own = {
        "Safety_Severity_ID_Before_Safeguards": "k",
        "Tmel_Safety": "1E-4",
        "Conditional_Modifiers_Safety": [{"ID": "cm", "CM_S_Description": "Ignition", "CM_S_Probability": "0.5"}],
        "Causes": [CAUSE | GUARDED],
    }
    return study({"Consequences": [CONSEQUENCE | own]}, Analysis_Mode="ConsequenceCause")


def read(data, **corrections):
    contents = read_file(json.dumps(data).encode("utf-8-sig"), "a.opha", corrections=Corrections(**corrections))
    (row,) = contents.sheets[0].rows
    return row, "\n".join(str(warning.message) for warning in contents.warnings), contents


@pytest.mark.parametrize("data", [cause_first(), consequence_first()])
def test_both_trees(data):
    row, warnings, _ = read(data)
    assert (row.number, row.deviation, row.cause, row.consequence) == (
        "1.1.1.1",
        "High pressure",
        "Inlet > 6 bar",
        "Rupture",
    )
    assert [(s.name, s.credited, s.pfd) for s in row.safeguards] == [
        ("PSV", True, 0.01),
        ("Alarm", False, None),
    ]
    assert [(a.text, a.owner, a.due) for a in row.actions] == [("Size the PSV", "Design", date(2026, 5, 6))]
    assert row.actions[0].notes[0].text == "Under Review"
    assert (row.lopa.frequency_per_year, row.lopa.tolerable_per_year) == (0.1, {"Safety": 1e-4})
    assert row.lopa.enabling_events == [Factor("Filling", 0.25, True)]
    assert row.lopa.modifiers == {"Safety": [Factor("Ignition", 0.5, True)]}
    assert (row.classes, row.likelihood) == ({}, None)
    assert "“TBD” cannot be used as Pfd" in warnings
    row, _, _ = read(data, scales={"Safety severity": {"4 - Death": 4}, "Likelihood": {"2 - Rare": 3}})
    assert (row.classes, row.likelihood) == ({"health": 4}, 3)


def test_the_study_around_the_worksheet():
    _, _, contents = read(cause_first())
    (sheet,), found = contents.sheets, contents.study
    assert (sheet.title, sheet.design_intent, sheet.documents, sheet.date) == (
        "Tank",
        "Store",
        "P&ID 1",
        date(2026, 3, 4),
    )
    assert (found.title, found.team[0].role, found.meetings[0].attendance) == (
        "Tank farm",
        "Engineer",
        {"Leader": "partial"},
    )
    assert (found.matrix.likelihoods, found.matrix.cells) == (
        [Level("2", "Rare", 0.01)],
        [("Safety", "4", "2", "III")],
    )
    assert [safeguard.name for safeguard in found.unlinked_safeguards] == ["Dike"]
    assert [note.text for note in found.notes] == ["North", "Parking Lot Issue: Check winter case"]


def test_hidden_factors_get_no_credit():
    hidden = {
        "Nodes_Children": {"Deviations_Children": {"Causes_Children": {"Enabling_Events": False}}},
        "Safeguards_Children": {"Pfd": False},
    }
    row, warnings, _ = read(cause_first(Column_Visibility=hidden))
    assert row.lopa.enabling_events == [Factor("Filling", 0.25, False)]
    assert (row.safeguards[0].credited, row.lopa.modifiers["Safety"][0].credited) == (False, True)
    assert "Enabling_Events is hidden" in warnings


@pytest.mark.parametrize("frequency", ["", "null", None, "often", "0"])
def test_no_frequency_is_incomplete(frequency):
    row, warnings, _ = read(cause_first({"Frequency": frequency}, {"Mel": "0", "Rrf": "0", "Recommended_Sil": "NoSil"}))
    assert (row.lopa.frequency_per_year, row.file_sil, "incomplete" in warnings) == (None, None, True)


def test_a_likelihood_with_safeguards_is_never_mapped():
    data = cause_first((), {"Likelihood_ID_Before_Safeguards": "null", "Likelihood_ID": "l"})
    row, warnings, _ = read(data, scales={"Likelihood": {"2 - Rare": 3}})
    assert (row.likelihood, "take credit for safeguards" in warnings) == (None, True)
    assert ("Likelihood with safeguards", "2 - Rare") in row.notes


def test_implicit_lopa_is_kept_as_notes():
    row, warnings, _ = read(cause_first(Lopa_Mode="Implicit"))
    assert (row.lopa, row.safeguards[0].pfd, "in credits" in warnings) == (None, None, True)
    assert ("Frequency", "1E-1") in row.notes


def test_a_broken_link_is_told():
    assert "Safeguards leads nowhere: gone" in read(cause_first((), {"Safeguard_IDs": links("gone")}))[1]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"QUJD" * 30, "encrypted"),
        (b'{"a": 1}', "not an Open-PHA"),
        (b'{"Nodes": [', "not valid JSON"),
        (b'{"Nodes": [1]}', "not laid out"),
    ],
)
def test_refusals(content, cause):
    with pytest.raises(Refusal, match=cause):
        read_file(content, "a.opha")


def test_the_real_template():
    contents = read_file(shared_file("data/worksheets/blank-template.opha").read_bytes(), "a.opha")
    assert (contents.sheets, contents.study.team) == ([], [])
    # Of its 196 intersections, 56 belong to deleted classes and 5 have no rank.
    assert len(contents.study.matrix.cells) == 196 - 56 - 5
