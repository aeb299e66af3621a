from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from silapp.tabular.dates import order_of, read_date

SPELLINGS = ["%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d.%m.%Y", "%d.%m.%y", "%d %b %Y", "%d-%b-%y", "%B %d, %Y"]
SPELLINGS += ["%A, %d %B %Y", "%Y-%m-%dT08:30:00Z", "%Y-%m-%d 00:00:00"]


@given(st.dates(date(1990, 1, 1), date(2060, 1, 1)), st.sampled_from(SPELLINGS))
def test_spellings_with_one_reading(day, spelling):
    assert read_date(day.strftime(spelling)) == day


@pytest.mark.parametrize(
    "text", ["3. März 2026", "3 maart 2026", "den 3 mars 2026", "March 3rd, 2026", "46084", "3/3/26"]
)
def test_other_spellings(text):
    assert read_date(text) == date(2026, 3, 3)


@pytest.mark.parametrize("text", ["01/02/2024", "06-01-03", "Q3 2026", "2026-02-30", "before start-up", "2026"])
def test_unclear_dates_are_not_guessed(text):
    assert read_date(text) is None


def test_the_column_settles_the_order():
    assert read_date("01/02/2024", order_of(["01/02/2024", "12/31/2024"])) == date(2024, 1, 2)
    assert order_of(["31/12/2024", "12/31/2024"]) == ""
