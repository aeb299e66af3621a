"""Walks every operation in the OpenAPI description, so that a new one cannot be left open."""

import re

import pytest
from django.urls import reverse
from lxml import html

from silapp.accounts.models import Membership, User
from silapp.api.models import Token
from silapp.api.routes import description
from silapp.history.models import Entry
from silapp.plants.models import Sif
from silapp.records import freezing
from tests.silapp.accounts.test_routes import routes
from tests.support.api import Caller
from tests.support.plants import client_of

BODIES = {"close": {"evidence": "Done"}, "log": {"date": "2026-01-02", "result": "passed"}, "hazop": []}


@pytest.fixture
def walk(scribe, study, member, node):
    scribe.add(sif="Trip", actions="Do it")
    freezing.freeze(member, study, "First", "en")
    known = {
        "plant": "P",
        "study": "S-1",
        "sheet": node.id,
        "sif": Sif.objects.get().id,
        "number": 1,
        "method": "hazop",
    }

    def walk(caller, wanted=lambda method, path: True):
        statuses = {}
        for template, operations in description()["paths"].items():
            path = template.format_map(known)
            for method in filter(lambda method: wanted(method, template), operations):
                statuses[method, template] = caller.call(method, path, BODIES.get(path.split("/")[-1])).status_code
        assert statuses
        return statuses

    return walk


def in_a_plant(method, path):
    return "{plant}" in path or "{study}" in path


def writes(method, path):
    return method != "get" and in_a_plant(method, path)


def test_the_description_covers_every_route_that_takes_a_token():
    found = {"/" + re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", route) for route, _ in routes(lambda access: access == "token")}
    assert found == {*description()["paths"], "/api/v1/openapi.json"}
    unscoped = {path for path in description()["paths"] if not in_a_plant("", path)}
    assert unscoped == {"/api/v1/plants", "/api/v1/calc", "/api/v1/calc/{method}"}


def test_no_token_a_wrong_one_and_a_session_get_401(walk, member):
    logged_in = Caller()
    logged_in.client.force_login(member)
    for caller in (Caller(), Caller(secret="silapp_wrong"), logged_in):
        assert set(walk(caller).values()) == {401}
    assert Caller().call("get", "openapi.json").status_code == 401


def test_an_outsider_and_an_administrator_without_a_role_get_404(walk, outsider, administrator):
    for user, plants in ((outsider, ["Q"]), (administrator, [])):
        assert set(walk(caller := Caller(user), in_a_plant).values()) == {404}
        assert [plant["code"] for plant in caller.get("plants")["items"]] == plants


def test_an_auditor_and_a_token_that_only_reads_can_read_all_and_change_nothing(walk, auditor, member):
    for caller in (Caller(auditor), Caller(member, may_write=False)):
        assert set(walk(caller, writes).values()) == {403}
        reads = walk(caller, lambda method, path: not writes(method, path))
        # The revision's protocol has not been rendered.
        assert [(path[-4:], status) for (_, path), status in reads.items() if status != 200] == [(".pdf", 422)]


def test_a_team_member_can_write(walk, member):
    statuses = {path.split("/")[-1]: status for (_, path), status in walk(Caller(member), writes).items()}
    # No one verifies what they closed themselves.
    assert statuses == {"{number}": 200, "close": 200, "verify": 422, "reopen": 200, "log": 201}


def test_a_token_is_shown_once_stored_hashed_and_can_be_revoked(member, auditor):
    client = client_of(member)
    secret = html.fromstring(client.post(reverse("tokens"), {"name": "Reports"}).text).get_element_by_id("secret").text
    token, caller = Token.objects.get(), Caller(secret=secret)
    assert caller.get("plants")["items"][0]["role"] == "team"
    history = str(list(Entry.objects.values()))
    assert secret not in client.get(reverse("tokens")).text + str(Token.objects.values().get()) + history
    assert token.sha256 not in history
    assert client_of(auditor).post(reverse("revoke-token", args=[token.id])).status_code == 404
    client.post(reverse("revoke-token", args=[token.id]))
    assert caller.call("get", "plants").status_code == 401


def test_a_token_follows_its_user(member):
    caller = Caller(member)
    Membership.objects.filter(user=member).delete()
    assert caller.call("get", "plants/P").status_code == 404
    User.objects.update(is_active=False)
    assert caller.call("get", "plants").status_code == 401


def test_the_docs_page_shows_every_operation(member):
    page = client_of(member).get(reverse("api-docs")).text
    assert all(path in page for path in description()["paths"])
    ids = set(re.findall(r' id="(\w+)"', page))
    assert set(re.findall(r'href="#(\w+)"', page)) <= ids
