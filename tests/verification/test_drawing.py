"""The charts, read back from their SVG."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from tests.verification.calc.builders import YEAR, device, like, needing, sif
from verification.calc.verify import verify
from verification.drawing.blocks import block_diagram
from verification.sheet.figures import Figures


def height_of(svg, label):
    """Of a tick on the left axis, whose text stands 4 below it."""
    return float(etree.fromstring(svg).xpath(f"text[@text-anchor='end'][.='{label}']/@y")[0]) - 4


def test_the_pfd_peaks_at_the_rate_times_the_interval():
    svg = Figures(verify(sif(device("XV-1", 1e-3 / YEAR)), needing(1))).pfd_chart
    curve = max(etree.fromstring(svg).xpath("polyline/@points"), key=len)
    heights = [float(point.split(",")[1]) for point in curve.split()]
    assert min(heights) == pytest.approx(height_of(svg, "0.001"), abs=0.2)


def test_the_sif_is_marked_at_its_hazard_rate():
    """In Lundteigen's chain, a demand at half the test interval meets half of all failures."""
    svg = Figures(verify(sif(device("XV-1", 2e-6)), needing(1, per_year=2))).hazard_chart
    assert float(etree.fromstring(svg).find("circle").get("cy")) == pytest.approx(height_of(svg, "1e-6"), abs=0.5)


def test_no_two_devices_of_a_diagram_overlap():
    design = sif(*(like(2, 8, tag=letter) for letter in "ABCDEFGHIJ"))
    boxes = etree.fromstring(block_diagram(design, {})).xpath("rect[@fill='#fff']")
    corners = [[float(box.get(key)) for key in ("x", "y", "width", "height")] for box in boxes]
    assert len(corners) == 82
    for index, (x, y, width, height) in enumerate(corners):
        assert all(a >= x + width or a + w <= x or b >= y + height or b + h <= y for a, b, w, h in corners[:index])


@settings(max_examples=40)
@given(
    rate=st.sampled_from([0.0, 1e-300, 1e-30, 1e-6, 1e-2]),
    hours=st.sampled_from([0.01, 24.0, YEAR, 1e7]),
    tests=st.sampled_from([1, 3]),
    per_year=st.sampled_from([None, 0.0, 1e-12, 1.0, 3e7]),
    channels=st.sampled_from([1, 8]),
)
def test_extreme_designs_are_drawn_within_the_picture(rate, hours, tests, per_year, channels):
    interval = {"du": rate, "test_interval_hours": max(0.01, hours / tests)}
    parts = {"sensors": (device("PT-1", **interval),), "logic": (device("PLC", **interval),)}
    design = sif(like(1, channels, **interval), **parts, mission_time_hours=hours)
    figures = Figures(verify(design, needing(1, per_year)))
    points = re.findall(r'points="([^"]*)"', figures.pfd_chart + figures.hazard_chart)
    assert points
    assert all(0 <= float(number) <= 640 for number in re.split("[ ,]", " ".join(points)))
    assert per_year is None or 0 <= figures.last_link.value <= per_year
