"""The examples against Johansson's printed protocols. The acceptance tests check that they are signed."""

from hazop import examples
from hazop.node import GRID
from silapp.accounts.models import Role
from silapp.examples import Demo
from silapp.sheets.draft import DraftStudy
from silapp.studies.models import Study

# Row number, barriers and SIL, for every row where the protocol has a reading.
PRINTED = {
    "Bilaga 3": [("2", "1", "2"), ("3", "1", "1"), ("4", "2", "3"), ("7", "1", "2"), ("9", "2", "2")],
    "KLOR-LEDNING": [("2", "1", "2"), ("3", "1", "1"), ("4.1", "2", "-"), ("7", "1", "2"), ("9", "2", "2")],
    "KLOR-UPPARBETNING": [("2", "1", "1"), ("4", "1", "2"), ("6", "0", "1"), ("8", "0", "1")],
    "PVC-AUTOKLAV": [("1", "1", "1"), ("9", "1", "2")],
}


def table(study):
    (node,) = (sheet for sheet in DraftStudy(study).sheets if sheet.kind.key == "hazop")
    return [tuple(GRID.column(key).cell(row).text for key in ("number", "barriers", "sil")) for row in GRID.rows(node)]


def test_the_calculated_sils_are_the_printed_ones(member, manager, monkeypatch):
    signed = []
    monkeypatch.setattr(Demo, "sign", lambda self, study, reason: signed.append(table(study)))
    monkeypatch.setattr(Demo, "announce", lambda *_: None)
    examples.add_examples(Demo({Role.TEAM: member, Role.MANAGER: manager}))
    tables = {"Bilaga 3": signed[0], **{study.code: table(study) for study in Study.objects.all()}}
    assert {name: [row for row in rows if row[2] not in ("", "?")] for name, rows in tables.items()} == PRINTED
    assert signed[1] == tables["KLOR-LEDNING"]
    assert [row[0] for row in tables["PVC-AUTOKLAV"] if row[2] == "?"] == ["2", "3", "4", "6", "7", "8", "10", "11"]
    assert [row[0] for row in tables["KLOR-UPPARBETNING"]].count("4") == 2
