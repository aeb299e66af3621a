"""Tampers as the database's superuser, who can switch the triggers off."""

from django.db import transaction

from silapp.history.models import Entry
from silapp.history.sealing import CHECKSUM
from silapp.records import signing
from silapp.records.auditing import audit
from silapp.records.freezing import freeze
from silapp.records.models import Meaning
from tests.support.plants import client_of
from tests.support.records import past_the_triggers, text_of

RECOMPUTED = (
    "UPDATE history_entry e SET previous = (SELECT coalesce(max(id), 0) FROM history_entry WHERE id < e.id)",
    f"UPDATE history_entry SET checksum = {CHECKSUM}",
)


def first_break(*statements):
    with transaction.atomic():
        past_the_triggers(*statements)
        found = audit().breaks
        transaction.set_rollback(True)
    return str(found[0]) if found else None


def copy_of(entry, number):
    columns = (
        "at, change, user_name, reason, action, subject, plant_id, study_id, after, only_column, previous, checksum"
    )
    return f"INSERT INTO history_entry (id, {columns}) SELECT {number}, {columns} FROM history_entry WHERE id = {entry}"


def test_every_kind_of_tampering_with_the_history_is_named(scribe, member, study):
    scribe.add(consequence="Leak", likelihood="4")
    with transaction.atomic():
        scribe.add()
        unused = Entry.objects.latest("id").id
        transaction.set_rollback(True)
    scribe.client.get("/studies/S-1/history/?export=csv")
    event = Entry.objects.get(subject="downloaded").id
    sealed = Entry.objects.get(after__likelihood=4).id
    freeze(member, study, "First", "en")
    freeze(member, study, "Second", "en")
    scribe.fill(0, likelihood="3")
    scribe.fill(0, likelihood="2")
    unsealed, login = Entry.objects.get(after__likelihood=3).id, Entry.objects.filter(subject="logged_in").first().id
    blame = "UPDATE history_entry SET user_name = 'Someone else' WHERE id = {}".format
    delete = "DELETE FROM history_entry WHERE id = {}".format
    broken_seal = "S-1, revision 1: The history that it sealed"
    rewritten = "UPDATE records_revision SET snapshot = replace(snapshot, 'Leak', 'Drip') WHERE number = 1"
    rehashed = (
        "UPDATE records_revision SET sha256 = encode(sha256(convert_to(snapshot, 'UTF8')), 'hex')",
        """UPDATE history_entry SET after = after || jsonb_build_object('sha256', sha256)
        FROM records_revision WHERE object_id = records_revision.id""",
    )
    assert first_break() is None
    for statements, expected in [
        ([blame(sealed)], f"entry {sealed} (hazop.scenario) has been altered"),
        ([blame(unsealed)], f"entry {unsealed} (hazop.scenario) has been altered"),
        ([delete(event)], f"entry {event} has been deleted"),
        ([delete(unsealed + 1)], "in hazop_scenario is not as its history left it"),
        ([copy_of(event, unused)], f"entry {unused} (downloaded) has been altered or inserted"),
        # Someone who knows the format makes the checksums again, but cannot reach the seals.
        ([blame(sealed), *RECOMPUTED], broken_seal),
        ([blame(login), *RECOMPUTED], broken_seal),
        ([delete(event), *RECOMPUTED], broken_seal),
        ([copy_of(event, unused), *RECOMPUTED], broken_seal),
        ([delete(unsealed), *RECOMPUTED], f"entry {unsealed + 1} (hazop.scenario) does not begin where"),
        (["UPDATE hazop_scenario SET likelihood = 1"], "in hazop_scenario is not as its history left it"),
        (["DELETE FROM records_revision WHERE number = 2"], "in records_revision has been deleted"),
        (["INSERT INTO plants_plant VALUES (gen_random_uuid(), 'X', 'X', '')"], "in plants_plant has been inserted"),
        (["INSERT INTO studies_storedfile VALUES ('abc', '', 'x')"], "attached file abc has been altered"),
        ([rewritten], "revision 1: Its data does not match its SHA-256"),
    ]:
        assert expected in str(first_break(*statements)), statements
    with transaction.atomic():
        past_the_triggers(rewritten, *rehashed, *RECOMPUTED)
        assert "S-1, revision 2: The revision before it is not the one that it sealed." in map(str, audit().breaks)


def test_signed_bytes_are_checked_against_the_installations_own_keys(revision, member, auditor, tmp_path, monkeypatch):
    signing.sign(member, revision, Meaning.PREPARED)
    assert "The record is whole" in text_of(client_of(auditor).post("/plants/P/audit/"))
    assert "A stored PDF has been altered" in first_break("UPDATE records_signature SET pdf = set_byte(pdf, 900, 0)")
    renamed = (
        "UPDATE records_signature SET name = 'Manager'",
        """UPDATE history_entry SET after = after || '{"name": "Manager"}' WHERE subject = 'records.signature'""",
    )
    assert "are not those on record" in first_break(*renamed, *RECOMPUTED)
    monkeypatch.setenv("SILAPP_DATA_DIR", str(tmp_path))
    assert "not this installation's" in text_of(client_of(auditor).post("/plants/P/audit/"))
