import csv
from datetime import timedelta
from io import StringIO

from django.test import Client
from django.utils import timezone

from silapp.history.models import Entry
from silapp.sheets.filling import add_sheet, clear
from tests.support.plants import HOSTILE, PASSWORD, client_of
from tests.support.records import past_the_triggers, text_of
from tests.support.sheets import Scribe

URL = "/studies/S-1/history/"


def consequences(client, **query):
    told = [one for found in client.get(URL, query).context["changes"] for one in found]
    return [d.after for one in told for d in one.differences if d.name == "consequence"]


def test_history_is_filtered_by_person_date_sheet_and_field(scribe, manager, auditor, study, node):
    scribe.add(consequence="Old")
    past_the_triggers("UPDATE history_entry SET at = at - interval '3 days'")
    other = Scribe(manager, clear(add_sheet(study, "hazop", title="Other")))
    other.add(consequence="Elsewhere")
    scribe.fill(0, consequence="New", likelihood="2")
    client, today = client_of(auditor), timezone.localdate()
    assert consequences(client) == ["New", "Elsewhere", "Old"]
    assert consequences(client, person=manager.id) == ["Elsewhere"]
    assert consequences(client, sheet=node.id) == ["New", "Old"]
    assert consequences(client, since=today - timedelta(days=1)) == ["New", "Elsewhere"]
    assert consequences(client, since=today - timedelta(days=3), until=today - timedelta(days=3)) == ["Old"]
    assert consequences(client, since="0001-01-01", until="9999-12-31", sheet=node.id) == ["New", "Old"]
    ((told,),) = client.get(URL, {"field": "hazop.scenario:likelihood"}).context["changes"]
    assert [(d.before, d.after) for d in told.differences] == [("", "2")]
    for nonsense in ({"since": "yesterday"}, {"person": "x"}, {"field": "hazop.scenario:'; --"}):
        response = client.get(URL, nonsense)
        assert (response.context["changes"], len(response.context["filter"].errors)) == ([], 1)


def test_the_export_holds_every_filtered_change_as_text(scribe, auditor, monkeypatch):
    monkeypatch.setattr("silapp.history.exporting._CHUNK", 2)
    texts = [HOSTILE, "=1+1", "Two\nlines"]
    for text in texts:
        scribe.add(consequence=text, likelihood="1")
    response = client_of(auditor).get(URL, {"field": "hazop.scenario:consequence", "export": "csv"})
    lines = list(csv.DictReader(StringIO(b"".join(response.streaming_content).decode("utf-8-sig"))))
    assert [(line["Person"], line["Row"], line["After"]) for line in lines] == [
        ("Member (member)", "1", HOSTILE),
        ("Member (member)", "2", "'=1+1"),
        ("Member (member)", "3", "Two\nlines"),
    ]
    assert Entry.objects.filter(subject="downloaded", user_id=auditor.id).count() == 1


def test_each_cell_tells_who_last_changed_it(scribe, manager, auditor, node):
    scribe.add(text="Valve shut", consequence="Leak", likelihood="2", safeguards="PSV", actions="Check")
    Scribe(manager, node).fill(0, text="Valve closed", severity="-", safeguards="+PSV", owners="Process")
    scribe.fill(0, comment="Last")
    url = f"/sheets/{node.id}/rows/{scribe.target(0)}/last-changes/?grid=scenarios"
    texts = client_of(auditor).get(url).json()["texts"]
    by = {name: {column for column, text in texts.items() if name in text} for name in ("Manager", "Member")}
    assert by == {
        "Manager": {"text", "severity", "safeguards", "owners"},
        "Member": {"number", "consequence", "likelihood", "actions", "comment"},
    }


def test_logins_are_shown_to_the_plant_and_a_mistyped_name_is_not_kept(member, auditor, outsider):
    for username, password in (("member", "wrong"), ("my secret", "x"), ("member", PASSWORD), ("outsider", PASSWORD)):
        Client().post("/login/", {"username": username, "password": password})
    response = client_of(auditor).get("/plants/P/history/logins/", {"person": member.id})
    assert [told.what for (told,) in response.context["changes"]] == ["Logged in", "A login under this name failed"]
    assert "Outsider" not in text_of(client_of(auditor).get("/plants/P/history/logins/"))
    assert Entry.objects.filter(subject="login_failed").count() == 1
