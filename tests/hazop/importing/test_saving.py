import datetime
import json
import re

from hypothesis import given
from hypothesis import strategies as st

from hazop.importing.row_numbers import numbers_for
from hazop.models import Deviation, Event, Node, Safeguard, Scenario, StudyNote
from silapp.calc.references import ROW_NUMBER
from silapp.plants.models import Barrier
from silapp.records import protocol
from silapp.studies.models import Action, Attendance, Sheet
from tests.hazop.reading.test_open_pha import CAUSE, CONSEQUENCE, cause_first, links
from tests.hazop.reading.test_open_pha import study as open_pha_study
from tests.support.exchange import bring_in, exported


@given(
    st.lists(st.sampled_from(["", "", "1", "1.1", "2", "7.2.1", "1.2.3.4", "N-4", "999999", "1234567"]), max_size=12)
)
def test_every_row_gets_a_valid_number_and_a_new_one_is_unique(given_numbers):
    numbers = numbers_for(given_numbers)
    assert all(re.fullmatch(ROW_NUMBER, number) for number in numbers)
    for old, new in zip(given_numbers, numbers, strict=True):
        assert numbers.count(new) == 1 or old.endswith(new)


def test_the_numbers_of_the_file_are_kept_where_they_can_be():
    assert numbers_for(["1", "", "2", "N-4", "2"]) == ["1", "1.1", "2", "3", "2"]
    assert numbers_for(["3.1.1.1", "3.2.1.1"]) == ["1.1.1", "2.1.1"]


def test_texts_that_are_too_long_for_their_fields_are_kept_in_full(study):
    long = "word " * 70
    rows = f"N-1;No flow;a;b;{long}one;Do it;{long}\nN-2;;c;d;{long}two;;\n"
    bring_in(study, f"Node: {long}\nID;Deviation;Cause;Consequence;Safeguards;Actions;Owner\n{rows}".encode(), "a.csv")
    assert sorted(Barrier.objects.values_list("description", flat=True)) == [f"{long}one", f"{long}two"]
    assert Node.objects.get().notes == f"Title: {long.strip()}"
    assert Scenario.objects.first().file_notes == f"No. in the file: N-1\nA1, Owner: {long.strip()}"
    assert Deviation.objects.get().variable == "No flow"


def test_what_a_screening_row_has_no_column_for_goes_in_its_comment(study):
    text = "Team: Everyone\nWhat if;Consequence;Safeguards;Action;Status\nPower is lost;Trip;UPS;Test it;Done\n"
    bring_in(study, text.encode(), "a.csv")
    assert Event.objects.values_list("comment", "file_notes").get() == ("Safeguards: UPS", "A1, Status: Done")
    assert Action.objects.get().status == "closed"


def test_a_second_import_adds_to_the_study(study):
    for name in ("a.csv", "b.csv"):
        bring_in(study, b"Cause;Consequence;Safeguards;Actions\na;b;PSV;Do it\n", name)
    assert list(Sheet.objects.values_list("title", "position")) == [("a", 1), ("b", 2)]
    assert (list(Action.objects.values_list("number", flat=True)), Barrier.objects.count()) == ([1, 2], 1)


def test_an_open_pha_study_brings_its_team_meetings_matrix_and_notes(study):
    scales = {"Safety severity": {"4 - Death": 4}, "Likelihood": {"2 - Rare": 2}}
    bring_in(study, json.dumps(cause_first()).encode(), "a.opha", scales=scales)
    row = Scenario.objects.get()
    assert (row.number, row.severity, row.likelihood) == ("1.1.1", {"health": 4}, 2)
    assert Attendance.objects.values_list("participant__name", "meeting__date").get() == (
        "Leader",
        datetime.date(2026, 3, 4),
    )
    assert dict(Barrier.objects.values_list("name", "pfd")) == {"PSV": 0.01, "Alarm": None, "Dike": None}
    notes = "\n".join(StudyNote.objects.values_list("text", flat=True))
    assert all(text in notes for text in ("Check winter case", "Facility: North", "Safety 4 – Death: 2 → III"))


def test_the_notes_of_rows_and_of_the_study_are_in_the_protocol(study):
    bring_in(study, json.dumps(cause_first()).encode(), "a.opha")
    pages = "".join(protocol.html_parts(exported(study, "json").decode(), lambda _: None))
    assert all(text in pages for text in ("Safety severity: 4 - Death", "Check winter case"))


def test_in_open_pha_a_shared_recommendation_is_one_action_and_two_tags_are_two_barriers(study):
    consequences = [CONSEQUENCE | {"ID": key, "Safeguard_IDs": links(key)} for key in ("a", "b")]
    data = open_pha_study({"Causes": [{"ID": "c", "Cause": CAUSE["Cause"], "Consequences": consequences}]})
    data["Safeguards"] = [{"ID": key, "Safeguard": "Relief valve", "Ipl_Tag": f"PSV-{key}"} for key in ("a", "b")]
    bring_in(study, json.dumps(data).encode(), "a.opha")
    assert Action.objects.get().links.count() == 2
    assert set(Safeguard.objects.values_list("barrier__name", flat=True)) == {
        "Relief valve (PSV-a)",
        "Relief valve (PSV-b)",
    }


def test_the_register_is_not_changed_by_a_file_that_says_otherwise(study):
    Barrier.objects.create(plant=study.plant, name="psv", pfd=0.1)
    upload = bring_in(study, json.dumps(cause_first()).encode(), "a.opha")
    assert Barrier.objects.get(name="psv").pfd == 0.1
    assert "The file says: PFD: 0.01" in upload.preview["warnings"][0]
