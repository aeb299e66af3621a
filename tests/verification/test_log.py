from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.utils import timezone
from lxml import html

from silapp.calc.messages import Refusal
from silapp.plants.devices import Device
from silapp.plants.models import Sif
from tests.support.forms import sent_by_browser
from tests.support.plants import client_of
from verification.log.recording import log_event
from verification.models import LogEntry


def ago(days):
    return timezone.localdate() - timedelta(days=days)


@pytest.fixture
def log(sif, member):
    def add(kind, days, result="", tag=""):
        device = Device.objects.filter(name=tag).first()
        log_event(member, Sif.objects.get(), kind, ago(days), result=result, device=device)

    return add


def text_of(response):
    return " ".join(html.fromstring(response.text).text_content().split())


def test_the_overview_shows_what_is_due_and_only_a_passed_test_counts(sif, log):
    def overview():
        return text_of(sif.client.get("/plants/P/"))

    assert "No date to count from" in overview()
    log("in_service", 400)
    log("proof_test", 350, "passed", "PT-1")
    log("proof_test", 10, "failed", "XV-1")
    log("demand", 5, "passed")
    assert f"Overdue {ago(35)} Proof test: PLC-1, XV-1" in overview()
    assert f"Due soon {ago(-15)} Proof test: PT-1" in overview()
    assert sif.findings("failure_not_retested") == [f"XV-1 failed on {ago(10)}, and has not passed a test since."]
    log("proof_test", 4, "passed")
    assert "No test is due." in overview()
    assert not sif.findings("failure_not_retested")


def test_more_demands_and_failures_than_assumed(sif, log):
    """In ten years the analysis expects 0.1 demands and 0.26 failures."""

    def raised():
        return {found.code: found.is_open for found in sif.basis.data().findings if "exceeded" in found.code}

    log("in_service", 3650)
    log("proof_test", 0, "passed")
    assert raised() == {}
    log("demand", 900, "passed")
    assert raised() == {"demands_exceeded": False}
    log("demand", 800, "failed", "XV-1")
    log("proof_test", 700, "failed", "XV-1")
    assert raised() == dict.fromkeys(["demands_exceeded", "failures_exceeded", "device_failures_exceeded"], True)
    assert "Demands: 2 in 10 years, where the analysis assumed 0.1." in text_of(
        sif.client.get(Sif.objects.get().get_absolute_url())
    )


def test_an_entry_is_made_corrected_and_deleted_in_the_browser(sif, auditor):
    page = Sif.objects.get().get_absolute_url()
    blank = sent_by_browser(sif.client.get(f"{page}log/new/")) | {"notes": "Slow to close"}
    refused = sif.client.post(f"{page}log/new/", blank)
    assert (list(refused.context["form"].errors), sent_by_browser(refused)["notes"]) == (["result"], "Slow to close")
    sif.client.post(f"{page}log/new/", blank | {"result": "passed"})
    edit = f"/plants/P/log/{LogEntry.objects.get().id}/edit/"
    sif.client.post(edit, sent_by_browser(sif.client.get(edit)) | {"result": "failed"})
    assert "Dangerous failure Slow to close" in text_of(client_of(auditor).get(f"{page}log/"))
    assert "The SIF failed on" in sif.client.get("/plants/P/verifications/").text
    sif.client.post(edit.replace("edit", "delete"))
    assert not LogEntry.objects.exists()


def test_what_cannot_be_logged(plant, other_plant, member, auditor):
    trip, theirs = Sif.named(plant, "Trip"), Device.named(other_plant, "XV-1")
    right = {"kind": "proof_test", "date": ago(0), "result": "passed"}
    for field, value in [
        ("date", ago(-1)),
        ("date", date(25, 1, 1)),
        ("kind", "party"),
        ("result", "fine"),
        ("device", theirs),
        ("performed_by", "x" * 201),
        ("notes", "\x00"),
    ]:
        with pytest.raises(Refusal) as refused:
            log_event(member, trip, **right | {field: value})
        assert refused.value.field == field
    with pytest.raises(PermissionDenied):
        log_event(auditor, trip, **right)
    assert not LogEntry.objects.exists()
