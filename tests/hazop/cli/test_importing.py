import json

import pytest

from silapp.cli.main import main
from silapp.studies.models import Sheet, Study
from tests.shared_material import shared_file
from tests.support.exchange import exported


def preview(capsys, *arguments):
    assert main(["import", "--preview", *map(str, arguments)]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_mapping_of_a_preview_can_be_corrected_and_passed_back(tmp_path, capsys):
    file, mapping = tmp_path / "tank.csv", tmp_path / "mapping.json"
    file.write_text("Deviation;Cause;Consequence;L;Safeguards;Actions\nNo flow;a;b;C;PSV;Test it\n")
    first = preview(capsys, file)
    expected = {"node": "tank", "deviation": "No flow", "safeguards": ["PSV"], "recommendations": ["Test it"]}
    assert first["rows"][0] | expected | {"likelihood": None} == first["rows"][0]
    first["mapping"]["scales"]["L"]["C"] = 3
    mapping.write_text(json.dumps(first["mapping"]))
    assert preview(capsys, file, "--mapping", mapping)["rows"][0]["likelihood"] == 3


def test_a_refusal_names_the_file_and_prints_no_rows(tmp_path, capsys):
    (tmp_path / "good.csv").write_text("Cause,Consequence\na,b\n")
    (tmp_path / "bad.csv").write_text("Tag,Price\na,1\n")
    assert main(["import", "--preview", str(tmp_path / "good.csv"), str(tmp_path / "bad.csv")]) == 2
    output = capsys.readouterr()
    assert (output.out, "bad.csv: No worksheet" in output.err) == ("", True)


def test_chlorine_line(capsys):
    result = preview(capsys, shared_file("data/worksheets/chlorine-line.csv"))
    assert (len(result["rows"]), result["warnings"]) == (10, [])
    assert result["rows"][4]["credited"] == ["Mekanisk överströmning", "Sprängbleck"]


def test_dosing_module(capsys):
    rows = preview(capsys, shared_file("data/worksheets/dosing-module.xlsx"))["rows"]
    assert len(rows) == 16
    assert (rows[0]["guide_word"], rows[0]["deviation"][:14], rows[0]["cause"][:11]) == (
        "Mehr",
        "Überschreitung",
        "Zugeführtes",
    )
    assert not any(row["classes"] or row["likelihood"] or row["credited"] for row in rows)


@pytest.fixture
def run(db, capsys, monkeypatch):
    monkeypatch.setattr("hazop.cli.importing.open_database", lambda: None)

    def run(*arguments):
        status, output = main(["import", *map(str, arguments)]), capsys.readouterr()
        return json.loads(output.out) if status == 0 else output.err

    return run


def test_files_come_into_a_study_all_or_none_and_only_once(run, tmp_path, plant):
    (good := tmp_path / "good.csv").write_text("Cause,Consequence\na,b\n")
    (bad := tmp_path / "bad.csv").write_text("Tag,Price\na,1\n")
    assert "--study" in run(good)
    assert "--plant" in run(good, "--study", "new")
    assert "bad.csv: No worksheet" in run(good, bad, "--study", "new", "--plant", "p")
    assert not Study.objects.exists()
    assert run(good, "--study", "new", "--plant", "p")["sheets"] == [{"title": "good", "kind": "hazop", "rows": 1}]
    assert "already been imported into NEW" in run(good, "--study", "new")
    run(good, "--study", "new", "--again")
    assert Sheet.objects.count() == 2


def test_a_whole_study_is_previewed_and_comes_into_a_new_plant(run, tmp_path, scribe, study, administrator):
    scribe.add(text="Fire", consequence="Rupture")
    (file := tmp_path / "study.json").write_bytes(exported(study, "json"))
    assert [row["cause"] for row in run(file, "--preview")["rows"]] == ["Fire"]
    assert "already a study S-1" in run(file)
    assert run(file, "--study", "S-2", "--plant", "NEW")["study"] == "S-2"
    assert administrator.role_in(Study.objects.get(code="S-2").plant) == "manager"
