import datetime
import json
import re

import pytest

from hazop.models import Safeguard
from hazop.reading.files import read_file
from silapp.plants.models import Barrier
from silapp.sheets.filling import add_sheet
from silapp.studies.models import Attendance, Meeting, Participant
from tests.shared_material import shared_file
from tests.support.exchange import exported
from tests.support.plants import HOSTILE


@pytest.fixture
def content(scribe, study):
    rated = {"severity": "352", "likelihood": "3", "safeguards": "+PSV\n+Alarm", "sif": "Trip"}
    scribe.add(variable="Pressure", guide_word="High", text=HOSTILE, consequence="Rupture", actions="Size it", **rated)
    scribe.fill(0, owners="Design 2026-05-06")
    scribe.add(0, level=2, consequence="Leak", severity="2,,1", safeguards="PSV")
    Barrier.objects.filter(name="PSV").update(kind="mechanical", pfd=0.01)
    Safeguard.objects.filter(is_credited=True).update(reason="Tested yearly")
    leader = Participant.objects.create(study=study, name="Leader")
    meeting = Meeting.objects.create(study=study, date=datetime.date(2026, 3, 4))
    Attendance.objects.create(study=study, meeting=meeting, participant=leader)
    add_sheet(study, "screening", title="First look")
    return exported(study, "opha")


def test_it_reads_back(content):
    contents = read_file(content, "a.opha")
    first, second = contents.sheets[0].rows
    assert (first.cause, first.consequence, second.starts_cause) == (HOSTILE, "Rupture", False)
    assert [(a.text, a.owner, a.due) for a in first.actions] == [("Size it", "Design", datetime.date(2026, 5, 6))]
    assert contents.study.meetings[0].attendance == {"Leader": "present"}
    assert not [warning for warning in contents.warnings if "leads nowhere" in str(warning.message)]


def test_only_what_counts_on_a_row_is_an_ipl_there(content):
    first, second = read_file(content, "a.opha").sheets[0].rows
    assert [(s.name, s.credited, s.pfd) for s in first.safeguards] == [("PSV", True, 0.01), ("Alarm", False, None)]
    assert [(s.name, s.credited) for s in second.safeguards] == [("PSV", False)]


def test_the_worst_category_is_the_severity_and_the_rest_is_told(content):
    contents = read_file(content, "a.opha")
    assert {name: [value[0] for value in values] for name, values in contents.scales.items()} == {
        "Environment severity": ["5"],
        "Likelihood": ["3"],
    }
    assert {"K: 3,5,2", "SIF: Trip", "PSV: Tested yearly"} <= set(contents.sheets[0].rows[0].comment.splitlines())
    assert "Screening: First look" in json.loads(content)["Overview"]["General_Notes"]


def test_it_keeps_the_conventions_of_the_format(content):
    text = content.decode()
    assert '_IDs":[]' not in text
    assert "&lt;img" in text
    assert '"05/06/2026"' in text
    assert all(re.fullmatch("empty|[0-9a-z]{22}", found) for found in re.findall('"ID":"(.*?)"', text))


def paths(value, above=""):
    if isinstance(value, list):
        return {path for item in value for path in paths(item, above)}
    if not isinstance(value, dict):
        return set()
    return {path for key, inner in value.items() for path in (f"{above}/{key}", *paths(inner, f"{above}/{key}"))}


def test_it_has_the_keys_of_the_real_template(content):
    ours = json.loads(content)
    template = json.loads(shared_file("data/worksheets/blank-template.opha").read_text(encoding="utf-8-sig"))
    assert list(ours) == list(template)
    del ours["Settings"]["Column_Widths"], template["Settings"]["Column_Widths"]
    assert paths(template) - paths(ours) == set()
    # The template has no deviations, but its settings name their columns.
    assert {path for path in paths(ours) - paths(template) if not path.startswith("/Nodes/Deviations/")} == set()
