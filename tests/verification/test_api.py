import uuid

import pytest

from silapp.history.models import Entry
from silapp.plants.devices import Device
from silapp.plants.models import Sif
from tests.support.api import Caller
from verification.models import LogEntry

TEST = {"date": "2026-01-02", "result": "passed"}


@pytest.fixture
def log(plant):
    Device.named(plant, "LT-1")
    return f"plants/P/sifs/{Sif.named(plant, 'Trip').id}/log"


def test_a_proof_test_that_is_sent_twice_is_logged_once(log, member):
    caller, sent = Caller(member), TEST | {"id": str(uuid.uuid4()), "device": "lt-1"}
    assert [caller.call("post", log, sent).status_code for _ in range(2)] == [201, 200]
    assert caller.call("post", log, sent | {"result": "failed"}).json()["field"] == "id"
    (entry,) = caller.get(log)["items"]
    assert (entry["kind"], entry["device"], entry["result"]) == ("proof_test", "LT-1", "passed")
    assert Entry.objects.get(subject="verification.logentry").user_id == member.id


@pytest.mark.parametrize(
    "fault", [{"result": ""}, {"date": "2999-01-01"}, {"device": "LT-2"}, {"device": "\x00"}, {"kind": "x"}]
)
def test_a_bad_entry_names_its_key(log, member, fault):
    response = Caller(member).call("post", log, TEST | fault)
    assert (response.status_code, [response.json()["field"]], LogEntry.objects.count()) == (422, list(fault), 0)


def test_the_sif_of_another_plant_cannot_be_reached_through_ones_own(log, outsider):
    assert Caller(outsider).call("post", log.replace("/P/", "/Q/"), TEST).status_code == 404
