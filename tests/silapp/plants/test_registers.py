import pytest

from silapp.plants.models import Barrier, Equipment, Sif, Unit
from silapp.plants.ordering import natural
from tests.support.forms import sent_by_browser
from tests.support.plants import HOSTILE, client_of


def test_an_entry_shows_where_it_is_used_and_cannot_be_deleted_until_it_is_not(scribe):
    scribe.add(safeguards=HOSTILE)
    url = Barrier.objects.get().get_absolute_url()
    for response in (scribe.client.get(url), scribe.client.post(f"{url}delete/")):
        assert "S-1: Node, row 1" in response.text
        assert "<img src=x" not in response.text
    scribe.fill(0, safeguards="")
    scribe.client.post(f"{url}delete/")
    assert not Barrier.objects.exists()


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"name": "DIKE"}, "name"),
        ({"pfd": "2"}, "pfd"),
        ({"pfd": "0"}, "pfd"),
        ({"pfd": "1,000"}, "pfd"),
        ({"pfd": "0,1", "is_effective": "on"}, "is_effective"),
        ({"kind": "sif"}, "sif"),
    ],
)
def test_bad_input_is_refused_at_its_field(member, plant, values, field):
    Barrier.objects.create(plant=plant, name="Dike")
    response = client_of(member).post("/plants/P/barriers/new/", {"name": "PSV", "description": "Typed", **values})
    assert list(response.context["form"].errors) == [field]
    assert sent_by_browser(response)["description"] == "Typed"


def test_a_record_of_another_plant_can_be_neither_linked_nor_opened(member, other_plant):
    theirs, client = Unit.objects.create(plant=other_plant, name="Theirs"), client_of(member)
    assert "unit" in client.post("/plants/P/equipment/new/", {"name": "Pump", "unit": theirs.id}).context["form"].errors
    assert client.get(f"/plants/P/units/{theirs.id}/").status_code == 404
    assert not Equipment.objects.exists()


def test_a_stale_form_keeps_what_others_saved_and_asks_before_replacing_it(member, plant):
    barrier, client = Barrier.objects.create(plant=plant, name="PSV", pfd=0.01), client_of(member)
    url = f"{barrier.get_absolute_url()}edit/"
    stale = sent_by_browser(client.get(url))
    client.post(url, stale | {"pfd": "1/10", "tag": "Theirs", "is_auditable": "on"})
    asked = client.post(url, stale | {"description": "Mine", "tag": "Mine"})
    assert "“Theirs”" in asked.context["form"].errors["tag"][0]
    client.post(url, sent_by_browser(asked))
    barrier.refresh_from_db()
    assert (barrier.pfd, barrier.is_auditable, barrier.tag, barrier.description) == (0.1, True, "Mine", "Mine")


@pytest.mark.parametrize("status", [404, 403])
def test_text_sent_to_an_entry_that_is_gone_or_out_of_reach_is_shown_to_its_writer(member, auditor, plant, status):
    unit = Unit.objects.create(plant=plant, name="Store")
    url = f"{unit.get_absolute_url()}edit/"
    sent = sent_by_browser(client_of(member).get(url)) | {"description": "Half an hour of writing"}
    unit.delete()
    response = client_of(member if status == 404 else auditor).post(url, sent)
    assert (response.status_code, "Half an hour of writing" in response.text) == (status, True)


def test_numbers_in_names_are_in_their_order_in_the_database_and_out_of_it(plant):
    names = ["psv-2", "PSV-003", "PSV-10", "PSV-10 b2", "PSV-10 B11", "PSV-4000000000", "Valve"]
    for name in reversed(names):
        Sif.objects.create(plant=plant, name=name)
    assert [sif.name for sif in Sif.objects.filter(plant=plant)] == names
    assert sorted(set(names), key=natural) == names
