import pytest
from hypothesis import given
from hypothesis import strategies as st

from qra.calc.inputs import Equipment, PopulationCell
from qra.calc.tables import read_rows
from silapp.calc.messages import Refusal

HEADINGS = ["x_m", "y_m", "day", "night"]


def test_a_table_as_people_type_it_reads_like_a_clean_one():
    typed = [
        [],
        [" Tag", "Kind", "Count", "Volume (m³)", "Phase", None],
        [4.0, "HX shell", "2", "0,35", "Two-phase"],
    ]
    clean = Equipment(tag="4", kind="hx_shell", count=2, volume_m3=0.35, phase="two_phase", substance="chlorine")
    assert read_rows(Equipment, typed, substance="chlorine") == [clean]


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ([HEADINGS], "row of values"),
        ([["x_m", "y_m", "dya"], [1, 2, 3]], "“dya” is not a column"),
        ([HEADINGS[:3], [1, 2, 3]], "lacks the columns night"),
        ([[*HEADINGS, "Day"], [1, 2, 3, 4, 5]], "given twice"),
        ([HEADINGS, [1, 2, "", 4]], "Row 2, column day: A value is needed"),
        ([HEADINGS, [], [1, 2, "1,000", 4]], "Row 3, column day: “1,000” can be read two ways"),
        ([HEADINGS, [1, 2, -3, 4]], "Row 2, column day"),
        ([HEADINGS, [1, 2, 3, 4, 5]], "under no heading"),
    ],
)
def test_a_bad_table_is_refused_at_its_cell(table, cause):
    with pytest.raises(Refusal, match=cause):
        read_rows(PopulationCell, table)


@given(st.lists(st.one_of(st.none(), st.text("019.,e-/ x", max_size=5), st.floats()), max_size=5))
def test_any_row_is_read_or_refused(row):
    try:
        cells = read_rows(PopulationCell, [HEADINGS, row])
    except Refusal:
        return
    assert cells[0].day >= 0
