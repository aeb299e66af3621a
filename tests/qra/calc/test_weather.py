import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qra.calc.weather import check_weather
from qra.calc.winds import Winds
from silapp.calc.messages import Refusal
from tests.qra.calc.sites import FROM_WEST, weather


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (weather([0.1] * 8), "for the day sum to 0.8"),
        (weather()[:8], "for the night sum to 0"),
        ([], "sum to 0"),
        (weather([1 / 16] * 8) * 2, "given twice"),
        ([row for row in weather([0.5, 0.5, 0, 0]) if row.probability], "not evenly spaced"),
    ],
)
def test_bad_weather_is_refused_with_the_cause(rows, cause):
    with pytest.raises(Refusal, match=cause):
        check_weather(rows)


def test_coarse_weather_is_pointed_out():
    assert "three stability classes" in str(check_weather(weather()).warnings[0])


def test_a_west_wind_carries_the_cloud_east():
    winds = Winds(check_weather(FROM_WEST), day_share=0.44)
    assert winds.within(0, np.array([90.0, 270.0]), np.array([22.5, 90.0])) == pytest.approx([1, 0])


@given(st.lists(st.integers(1, 9), min_size=1, max_size=36), st.floats(0, 360))
def test_a_full_turn_holds_the_whole_year(weights, bearing):
    winds = Winds(check_weather(weather([weight / sum(weights) for weight in weights])), day_share=0.44)
    assert winds.within(None, np.array(bearing), np.array(180.0)) == pytest.approx(1)
