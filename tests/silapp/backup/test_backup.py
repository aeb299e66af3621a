import os
import uuid
from contextlib import contextmanager
from io import BytesIO

import pytest
from django.core.management import call_command
from django.db import connection

from silapp.backup import envelope, schema
from silapp.calc.messages import Refusal
from silapp.calc.sil import MATRIX_SYMBOLS
from silapp.cli.main import main
from silapp.records.authority import own_certificates
from silapp.records.models import Revision
from silapp.reviews.models import Modification
from tests.stored.make import FOLDER, PASSPHRASE

KEPT = sorted(path.stem for path in FOLDER.glob("*.backup"))


@pytest.fixture
def new_installation(transactional_db, tmp_path, monkeypatch):
    """Points this process to a new database and data folder."""

    @contextmanager
    def new():
        name, usual = f"restored_{uuid.uuid4().hex}", connection.settings_dict["NAME"]
        with connection._nodb_cursor() as cursor:
            cursor.execute(f"CREATE DATABASE {name}")
        monkeypatch.setenv("SILAPP_DATA_DIR", str(tmp_path / name))
        connection.close()
        connection.settings_dict["NAME"] = name
        try:
            yield tmp_path / name
        finally:
            connection.close()
            connection.settings_dict["NAME"] = usual

    monkeypatch.setenv("SILAPP_BACKUP_PASSPHRASE", PASSPHRASE)
    return new


def contents(tables):
    with connection.cursor() as cursor:
        return {table: sorted(cursor.execute(f"SELECT t::text FROM {table} t").fetchall()) for table in tables}


def test_something_is_kept():
    assert KEPT


@pytest.mark.parametrize("name", KEPT)
def test_a_kept_protocol_still_verifies_and_recalculates(name, capsys):
    assert main(["verify", str(FOLDER / f"{name}.pdf"), "--trust", str(FOLDER / f"{name}.crt")]) == 0
    report = capsys.readouterr().out
    assert (report.count(": trusted"), "is as signed" in report) == (2, True)


def test_a_corrected_calculation_is_reported_apart_from_tampering(capsys, monkeypatch, tmp_path):
    monkeypatch.setitem(MATRIX_SYMBOLS, "2", MATRIX_SYMBOLS["3"])
    (as_windows_saves_it := tmp_path / "authority.pem").write_text(
        (FOLDER / "format-1.crt").read_text(), "utf-16", newline="\r\n"
    )
    assert main(["verify", str(FOLDER / "format-1.pdf"), "--trust", str(as_windows_saves_it)]) == 0
    report = capsys.readouterr().out
    for line in ("Intact: KEPT-1", ": trusted", "RESULTS DIFFER", "Trip: need.sil was signed as 2, and is now 3"):
        assert line in report


@pytest.mark.parametrize("name", KEPT)
def test_a_kept_backup_still_restores_and_can_be_saved_and_restored_again(name, new_installation, tmp_path, capsys):
    again = tmp_path / "again å.backup"
    with new_installation():
        assert main(["restore", str(FOLDER / f"{name}.backup")]) == 0
        assert Revision.objects.get().pdf() == (FOLDER / f"{name}.pdf").read_bytes()
        assert main(["restore", str(FOLDER / f"{name}.backup")]) == 2
        assert "is not empty" in capsys.readouterr().err
        # As an older version would have had it.
        call_command("migrate", "reviews", "zero", verbosity=0, skip_checks=True)
        assert main(["backup", str(again)]) == 0
        tables = [table for table in schema.saved_tables() if not table.startswith(("django_", "auth_"))]
        saved, certificates = contents(tables), own_certificates()
    assert b"ventiler" not in again.read_bytes()

    with new_installation() as folder:
        (tmp_path / "damaged").write_bytes(again.read_bytes()[:-1])
        assert (main(["restore", str(tmp_path / "damaged")]), schema.all_tables()) == (2, [])
        assert (main(["restore", str(again)]), main(["audit"])) == (0, 0)
        restored = contents(tables)
        (added,) = set(restored.pop("history_entry")) - set(saved.pop("history_entry"))
        assert (restored, own_certificates(), ",restored," in added[0]) == (saved, certificates, True)
        assert not Modification.objects.exists()
        if os.name == "posix":
            assert {path.stat().st_mode & 0o077 for path in (again, *(folder / "keys").iterdir())} == {0}


def test_any_damage_and_a_wrong_passphrase_are_refused(monkeypatch):
    monkeypatch.setattr(envelope, "_key", lambda passphrase, salt: (passphrase.encode() + salt).ljust(32))
    sealing = envelope.Sealing(file := BytesIO(), "right")
    sealing.write(content := os.urandom(40_000))
    sealing.finish()
    whole = file.getvalue()

    def opened(sealed, passphrase="right"):
        envelope.check_format(source := BytesIO(sealed))
        envelope.unseal(source, target := BytesIO(), passphrase)
        return target.getvalue()

    assert opened(whole) == content
    for place in [*range(120), *range(120, len(whole), 499)]:
        for damaged in (whole[:place], whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :]):
            with pytest.raises(Refusal):
                opened(damaged)
    for sealed, passphrase, cause in (
        (whole + b"\n", "right", "damaged"),
        (whole, "wrong", "passphrase is wrong"),
        (whole.replace(b"format 1", b"format 2"), "right", "has format 2"),
    ):
        with pytest.raises(Refusal, match=cause):
            opened(sealed, passphrase)
