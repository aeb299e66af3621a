import datetime
import io
import re
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from silapp.calc.messages import Refusal
from silapp.tabular import limits
from silapp.tabular.files import read_grids
from silapp.tabular.grid import cell_number
from tests.spreadsheets import WITH_MERGES, WRITERS, as_csv, as_ods, as_xlsx, ods_of, zipped

ROWS = [["Nr", "Orsak", "K"], ["1", 'Ventil "A" stängd;\nför hög nivå', "5,3,2"], ["2", "<b> & å", ""]]


def rows_of(content):
    return read_grids(content, "file")[0].rows


@pytest.mark.parametrize("write", WRITERS)
def test_every_format_gives_the_same_cells(write):
    assert rows_of(write({"A": ROWS})) == ROWS


@pytest.mark.parametrize("write", WITH_MERGES)
def test_merges(write):
    rows = [["a", "", "b"], ["c", "d", ""], ["", "e", "f"]]
    merges = [(0, 0, 0, 1), (1, 0, 2, 0)]
    (grid,) = read_grids(write({"A": rows}, merges))
    assert (grid.rows, grid.merges) == (rows, merges)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize(("separator", "line_end"), [(",", "\r\n"), (";", "\n"), ("\t", "\r\n"), ("|", "\n")])
def test_encodings_and_separators(encoding, separator, line_end):
    (grid,) = read_grids(as_csv({"A": ROWS}, (), separator, encoding, line_end))
    assert grid.rows == ROWS
    assert bool(grid.warnings) == (not encoding.startswith("utf"))


def test_cyrillic_code_page():
    rows = [["Cause", "Consequence"], ["Отказ насоса подачи воды", "Повышение давления в аппарате и разрыв"]]
    assert rows_of(as_csv({"A": rows}, encoding="cp1251")) == rows


def test_one_stray_byte_does_not_spoil_the_rest():
    (grid,) = read_grids("Flöde,Högt,L".encode() + b"\xe5gt")
    assert (grid.rows, len(grid.warnings)) == ([["Flöde", "Högt", "Lågt"]], 1)


def test_commas_in_the_values_do_not_hide_semicolons():
    assert rows_of(b"Tag;K\nA;5,3,2\nB;4,2,1\nC;1,1,1\n")[1] == ["A", "5,3,2"]


@given(
    st.lists(st.lists(st.text('ab,;"\n åß', max_size=6), min_size=2, max_size=2), max_size=5),
    st.sampled_from(",;\t"),
)
def test_delimited_text_comes_back(body, separator):
    rows = [["x", "y", "z"], *(["n", *(cell.strip() for cell in row)] for row in body)]
    assert rows_of(as_csv({"A": rows}, separator=separator)) == rows


def test_guard_against_formulas_is_taken_off():
    assert rows_of(b"'=1+1,'-5 C,''=x,'plain") == [["=1+1", "-5 C", "'=x", "'plain"]]


@pytest.mark.parametrize("rest", [b"3,c\n", b'3,"c, d"\n'])
def test_stray_quote_does_not_swallow_rows(rest):
    with pytest.raises(Refusal, match="row 2: a quotation mark"):
        read_grids(b'1,a\n2,"b\n' + rest)


def test_stored_numbers_and_dates():
    (row,) = rows_of(as_xlsx({"A": [[12.0, 1.125, "1.125", datetime.date(2026, 3, 1)]]}))
    assert row == ["12", "1.125", "1.125", "2026-03-01"]
    assert cell_number(row[1]) == 1.125
    with pytest.raises(Refusal, match="two ways"):
        cell_number(row[2])


def test_formulas_errors_comments_and_hidden_rows():
    def also(book, sheet):
        sheet.write_formula("A2", "=A1")
        sheet.write_formula("A3", "=$A$2", None, "")
        sheet.write_formula("B1", "=UPPER(A1)", None, "")
        sheet.write_formula("B2", "=Z9/0", None, "#DIV/0!")
        sheet.write_formula("B3", "=1+1", None, 2)
        sheet.write_comment("A1", "Ask the vendor")
        sheet.set_row(1, options={"hidden": True})

    (grid,) = read_grids(as_xlsx({"A": [["a"]]}, also=also))
    assert grid.rows == [["a", "=UPPER(A1)"], ["a", "#DIV/0!"], ["a", "2"]]
    assert grid.comments == {(0, 0): "Ask the vendor"}
    assert [str(warning)[:11] for warning in grid.warnings] == ["Hidden rows", "Formulas wi"]


def test_struck_text_is_told():
    def also(book, sheet):
        sheet.write("A2", "Removed valve", book.add_format({"font_strikeout": True}))

    assert "struck-through" in str(read_grids(as_xlsx({"A": ROWS}, also=also))[0].warnings[0])


def test_empty_formatted_cells_do_not_count():
    def also(book, sheet):
        sheet.write_blank("XFD1048576", None, book.add_format({"border": 1}))

    assert rows_of(as_xlsx({"A": ROWS}, also=also)) == ROWS


def repeated_ods(text):
    return ods_of(
        '<table:table table:name="A"><table:table-row><table:table-cell>'
        '<text:p>a<text:s text:c="2"/>b</text:p>'
        '</table:table-cell></table:table-row><table:table-row table:number-rows-repeated="1048575">'
        f'<table:table-cell table:number-columns-repeated="1024"><text:p>{text}</text:p></table:table-cell>'
        "</table:table-row></table:table>"
    )


def test_repeats_in_ods():
    assert rows_of(repeated_ods("")) == [["a  b"]]
    with pytest.raises(Refusal, match="100000 rows"):
        read_grids(repeated_ods("x"))


def test_tables_within_cells():
    page = b"""<h2>Node 1</h2><table><tr><th>A<th>B<th>C</tr><tr><td>a</td><td colspan=2><table>
        <tr><td>b1<td><table><tr><td>1<td>x</tr><tr><td>2<td>y</tr></table></tr><tr><td>b2<td>z</tr>
        </table></td></tr></table>"""
    (grid,) = read_grids(page)
    assert grid.rows == [["Node 1", "", ""], ["A", "B", "C"], ["a", "b1", "1 x\n2 y"], ["", "b2", "z"]]
    assert grid.merges == [(2, 0, 3, 0)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "empty"),
        (b"%PDF-1.7", "not a spreadsheet"),
        (b"\x89PNG" + bytes(range(256)), "not a spreadsheet"),
        (zipped({"word/document.xml": ""}), "not a spreadsheet"),
        (as_xlsx({"A": ROWS})[:2000], "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"<html><p>Log in</p></html>", "no table"),
        (b"a,b\n" + b"\n" * 100_000 + b"c,d", "100000 rows"),
        (b"a," * 300, "256 columns"),
        (b"a,b\nc," + b"x" * 40_000, "row 2: a cell is longer"),
        (as_xlsx({"A": ROWS}, also=lambda _, sheet: sheet.write("XFD1048576", "x")), "100000 rows"),
        (as_xlsx({"A": ROWS}, also=lambda _, sheet: sheet.write("IV99999", "x")), "5000000 cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(content, cause):
    with pytest.raises(Refusal, match=cause):
        read_grids(content)


def test_small_file_that_unpacks_to_a_huge_one(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_MB", 1)
    with pytest.raises(Refusal, match="unpacks"):
        read_grids(zipped({"content.xml": " " * 2_000_000}))


def test_cells_with_no_address():
    def without_addresses(last_row):
        with zipfile.ZipFile(io.BytesIO(as_xlsx({"A": ROWS[:2]}))) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        sheet = re.sub(rb'<c r="\w+"', b"<c", parts["xl/worksheets/sheet1.xml"])
        return zipped(parts | {"xl/worksheets/sheet1.xml": sheet.replace(b'<row r="2"', b'<row r="%d"' % last_row)})

    assert rows_of(without_addresses(2)) == ROWS[:2]
    with pytest.raises(Refusal, match="100000 rows"):
        read_grids(without_addresses(1_000_000))


def test_one_long_text_used_in_many_cells():
    with pytest.raises(Refusal, match="characters of text"):
        read_grids(as_xlsx({"A": [["x" * 32_000] * 100] * 70}))


@settings(max_examples=60)
@given(st.sampled_from([as_xlsx({"A": ROWS}), as_ods({"A": ROWS})]), st.integers(0, 10_000), st.integers(1, 255))
def test_damage_is_refused_or_harmless(content, place, change):
    damaged = bytearray(content)
    damaged[4 + place % (len(content) - 4)] ^= change
    try:
        rows = rows_of(bytes(damaged))
    except Refusal:
        return
    assert rows == ROWS
