import json

from silapp.cli.main import main
from tests.shared_material import shared_file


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
