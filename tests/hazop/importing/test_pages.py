"""From upload to undo, through the requests that a browser makes."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from lxml import html

from hazop.models import Import, Safeguard, Scenario
from silapp.history.models import Entry
from silapp.jobs.models import Job
from silapp.plants.models import Barrier, Unit
from silapp.studies.models import Action, Sheet
from tests.support.exchange import as_shown
from tests.support.forms import sent_by_browser
from tests.support.plants import client_of, make_study
from tests.support.sheets import Scribe, run_jobs

FOREIGN = """Unit: Tank farm
Deviation;Cause;Consequence;Severity;Likelihood;Safeguards;Recommendations;Dept
High level;Valve stuck;Overflow;S2 - minor;B;Level alarm;Test the alarm;Operations
;Wrong tank;Overflow;S4 - major;B;level  ALARM;;
"""
OURS = """Nr,Variabel,Nyckelord,Orsaker,Konsekvenser,K (H M E),S,Skydd,Antal barriärer,SIL
2,Flöde,Högt,Brott på ledning,Stort klorutsläpp,"5,3,2",1,Rörbrottsventil,1,2
"""


class Importer:
    def __init__(self, user, study):
        self.client, self.study = client_of(user), study

    def upload(self, text, name="tank.csv"):
        file = SimpleUploadedFile(name, text.encode())
        self.page = self.client.post(reverse("imports", args=[self.study.code]), {"file": file}, follow=True)
        return self

    def press(self, button="", chosen=None, **more):
        """`chosen` gives values by the label of their field."""
        fields = {
            field.get("aria-label"): field.name for field in html.fromstring(self.page.text).xpath("//input | //select")
        }
        sent = sent_by_browser(self.page) | {fields[label]: value for label, value in (chosen or {}).items()}
        address = self.page.request["PATH_INFO"]
        self.page = self.client.post(address, sent | more | ({button: ""} if button else {}), follow=True)
        return self.wait()

    def wait(self):
        if "/jobs/" in (address := self.page.request["PATH_INFO"]):
            run_jobs()
            self.page = self.client.get(address, follow=True)
        return self

    def undo(self):
        address = reverse("undo-import", args=[self.study.code, Import.objects.first().id])
        self.page = self.client.post(address, follow=True)
        return self.wait()


@pytest.fixture
def importer(member, study):
    return Importer(member, study)


MAPPING = {"Dept": "owner", "Severity: S2 - minor": "2", "Severity: S4 - major": "4,3,2", "Likelihood: B": "3"}


def test_a_file_is_previewed_mapped_and_imported(importer):
    assert "kept as notes: Dept" in importer.upload(FOREIGN).page.text
    importer.press(chosen=MAPPING)
    assert not Sheet.objects.exists()
    importer.press("confirm")
    assert list(Scenario.objects.values_list("number", "severity", "likelihood")) == [
        ("1", {"health": 2, "environment": 2, "property": 2}, 3),
        ("2", {"health": 4, "environment": 3, "property": 2}, 3),
    ]
    assert (Sheet.objects.get().unit.name, Action.objects.get().owner) == ("Tank farm", "Operations")
    assert list(Safeguard.objects.values_list("barrier__name", "is_credited")) == [("Level alarm", False)] * 2


def test_unmapped_ratings_and_columns_are_kept_as_notes(importer, member):
    importer.upload(FOREIGN).press("confirm")
    row = Scenario.objects.first()
    assert (row.severity, row.likelihood) == ({}, None)
    notes = "Severity: S2 - minor\nLikelihood: B\nDept: Operations"
    link = Scribe(member, row.sheet).cell(0, "comment").lines[-1]
    assert notes in importer.client.get(link.href).text


def test_a_mapping_that_has_not_been_previewed_is_not_imported(importer):
    assert "nothing is imported yet" in importer.upload(FOREIGN).press("confirm", MAPPING).page.text
    assert not Job.objects.exists()


def test_a_class_that_does_not_exist_is_refused_at_its_field(importer):
    assert "There is no class 9" in importer.upload(FOREIGN).press(chosen={"Severity: S2 - minor": "9"}).page.text


def test_the_mapping_is_remembered_for_the_same_form_in_the_same_plant(importer, outsider, other_plant):
    importer.upload(FOREIGN).press(chosen=MAPPING).press("confirm")
    next_file = FOREIGN.replace("Overflow", "Spill")
    assert "last used for a file with these headings" in importer.upload(next_file).page.text
    assert Import.objects.first().preview["rows"][0]["likelihood"] == 3
    importer.upload(next_file.replace("Dept", "Area"))
    assert Import.objects.first().mapping is None
    Importer(outsider, make_study(other_plant, "OTHER")).upload(next_file)
    assert Import.objects.first().mapping is None


def test_unknown_headings_can_be_mapped(importer):
    assert "No worksheet was found" in importer.upload("Syy;Seuraus\nVuoto;Palo\n").page.text
    importer.press(chosen={"Syy": "cause", "Seuraus": "consequence"}).press("confirm")
    assert Scenario.objects.values_list("cause__text", "consequence").get() == ("Vuoto", "Palo")


def test_the_same_file_is_noticed_under_another_name_in_another_study(importer, member, plant):
    importer.upload(FOREIGN).press("confirm")
    second = Importer(member, make_study(plant, "S-2")).upload(FOREIGN, "copy.csv")
    assert "This file was imported into S-1" in second.page.text
    second.press("confirm")
    assert Sheet.objects.count() == 1
    second.press("confirm", again="on")
    assert Sheet.objects.count() == 2


def test_confirming_twice_imports_once(importer):
    address, sent = importer.upload(FOREIGN).page.request["PATH_INFO"], sent_by_browser(importer.page)
    for _ in range(2):
        importer.client.post(address, sent | {"confirm": ""})
    run_jobs()
    assert (Job.objects.filter(state="done").count(), Sheet.objects.count()) == (2, 1)


def test_a_file_that_cannot_be_read_names_the_place_and_leaves_nothing(importer):
    assert "“tank”, row 2: a quotation mark" in importer.upload('Cause,Consequence\n"a,b\nc,d\n').page.text
    assert not Import.objects.exists()


def test_a_large_file_is_read_in_a_job(importer):
    importer.upload("Cause,Consequence\n" + "".join(f"Cause {n},{'x' * 1000}\n" for n in range(101)))
    assert Job.objects.get().state == "waiting"
    assert "The first 100 of 101 rows" in importer.wait().page.text


def test_an_auditor_can_look_but_not_import(importer, auditor, study):
    address = importer.upload(FOREIGN).page.request["PATH_INFO"]
    assert Importer(auditor, study).upload(FOREIGN).page.status_code == 403
    assert client_of(auditor).get(address).status_code == 200
    assert client_of(auditor).post(address, sent_by_browser(importer.page) | {"confirm": ""}).status_code == 403


def test_an_import_is_one_change_and_one_entry_and_can_be_undone(importer, member, study):
    kept = Barrier.named(study.plant, "Level alarm")
    before = Entry.objects.latest("id").id
    importer.upload(FOREIGN).press("confirm")
    assert set(Entry.objects.filter(id__gt=before).values_list("change", "user_id")) == {
        (Import.objects.get().id, member.id)
    }
    history = importer.client.get(reverse("study-history", args=[study.code])).text
    assert ("Imported tank.csv" in history, "Valve stuck" in history) == (True, False)
    assert "Valve stuck" in importer.client.get(reverse("study-history", args=[study.code]) + "?all").text
    importer.undo()
    assert not any(model.objects.exists() for model in (Sheet, Scenario, Action, Unit))
    assert list(Barrier.objects.all()) == [kept]
    assert "was imported into" not in importer.upload(FOREIGN).page.text


@pytest.mark.parametrize("work", [lambda s: s.fill(0, comment="Seen"), lambda s: s.add(variable="Flow")])
def test_undo_never_discards_later_work(importer, member, study, work):
    importer.upload(FOREIGN).press("confirm")
    work(Scribe(member, Sheet.objects.get()))
    before = as_shown(study)
    assert "cannot be undone" in importer.undo().page.text
    assert (as_shown(study), Import.objects.get().state) == (before, "done")


def test_credit_is_a_claim_and_the_differences_are_findings_until_it_is_answered_for(importer, member):
    """Row 2 of Bilaga 3 is SIL 2 with its one barrier."""
    importer.upload(OURS).press("confirm")
    scribe = Scribe(member, Sheet.objects.get())
    assert scribe.column("barriers") == ["0"]
    assert {"barrier_unanswered", "file_sil_differs", "file_barriers_differ"} <= {code for _, code in scribe.findings()}
    Barrier.objects.update(kind="mechanical")
    Safeguard.objects.update(reason="Counted in the source")
    assert scribe.column("sil") == ["2"]
    assert not [code for _, code in scribe.findings() if code.startswith("file_")]


def test_the_team_can_accept_our_reading_but_only_the_one_it_saw(importer, member, study):
    importer.upload(OURS).press("confirm")
    address = reverse("import-differences", args=[study.code])

    def shown():
        return html.fromstring(importer.client.get(address).text).xpath("//input[@name='row']/@value")

    seen = shown()
    Scribe(member, Sheet.objects.get()).fill(0, severity="311")
    importer.client.post(address, {"row": seen})
    assert len(shown()) == 1
    importer.client.post(address, {"row": shown()})
    assert shown() == []
