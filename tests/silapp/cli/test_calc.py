import json

import pytest

from silapp.cli.main import main

CASE = {"consequence": {"health": 5, "environment": 3, "property": 2}, "likelihood": 1, "barriers": 1}


@pytest.fixture
def calc(tmp_path, capsys):
    def run(content, method="hazop"):
        (tmp_path / "case.json").write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
        return main(["calc", method, str(tmp_path / "case.json")]), *capsys.readouterr()

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_an_object_gives_an_object_and_a_list_a_list(calc, encoding):
    assert json.loads(calc(json.dumps(CASE).encode(encoding))[1])["sil"] == 2
    assert [
        result["sil"] for result in json.loads(calc([CASE | {"likelihood": 1.0}, CASE | {"barriers": None}])[1])
    ] == [2, None]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ([CASE, CASE | {"likelihood": 6}], "case 2: likelihood: There is no class 6"),
        (CASE | {"barriers": -1}, "barriers:"),
        (CASE | {"barriers": True}, "barriers:"),
        (CASE | {"barrier": 2}, "barrier: unknown key"),
        (CASE | {"consequence": {"helth": 5}}, "“helth” is not a category"),
        (b'{"barriers": 0, "barriers": 2}', "given twice"),
        (b'{"likelihood": NaN}', "likelihood:"),
        (b"{", "line 1, column 2"),
        (b"[" * 100_000, "nested too deeply"),
        (b"", "is empty"),
    ],
    ids=range(10),
)
def test_a_refusal_is_one_line_on_standard_error_and_status_2(calc, content, cause):
    status, output, error = calc(content)
    assert (status, output, error.count("\n")) == (2, "", 1)
    assert cause in error
