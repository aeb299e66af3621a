"""The individual risk on a grid, and the lines where it has a given value."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qra.calc.dispersion.cloud import Array
from qra.calc.geometry import Point, signed_area_m2
from qra.calc.individual import RiskField
from qra.calc.inputs import ReleasePoint
from qra.calc.settings import Grid
from silapp.calc.messages import Message, Refusal

MAX_GRID_POINTS = 1_000_000


@dataclass(frozen=True)
class Contour:
    """The ground where the risk is at least the level."""

    level_per_year: float
    polygons: list[list[list[Point]]]
    """Each is its outer ring, anticlockwise, and then its holes."""
    farthest_m: float
    """From the nearest release point. 0 when the level is reached nowhere on the grid."""
    area_m2: float
    cut_off: bool
    """It goes on beyond the grid."""


class RiskMap:
    def __init__(self, field: RiskField, points: Sequence[ReleasePoint], grid: Grid) -> None:
        self._field, self._points, self._step_m = field, points, grid.step_m
        self.x_m = _axis([point.x_m for point in points], grid)
        self.y_m = _axis([point.y_m for point in points], grid)
        if len(self.x_m) * len(self.y_m) > MAX_GRID_POINTS:
            message = Message("The grid has over {limit} points. Use a longer step.", limit=MAX_GRID_POINTS)
            raise Refusal(message, "grid")
        self.east_m, self.north_m = np.meshgrid(self.x_m, self.y_m)
        self.risk = field.at(self.east_m, self.north_m)

    def contour(self, level: float) -> Contour:
        from contourpy import FillType, contour_generator

        # Traced halfway between the nodes on either side, and then moved to where the level really is.
        inside = self.risk >= level
        tracer = contour_generator(z=inside.astype(float), fill_type=FillType.OuterOffset)
        polygons = [
            [self._placed(ring, level) for ring in np.split(corners, offsets[1:-1])]
            for corners, offsets in zip(*tracer.filled(0.5, 2.0), strict=True)
        ]
        rings = [ring for polygon in polygons for ring in polygon]
        return Contour(
            level_per_year=level,
            polygons=polygons,
            farthest_m=max((float(self._from_source_m(*np.array(ring).T).max()) for ring in rings), default=0.0),
            area_m2=sum(map(signed_area_m2, rings), 0.0),
            cut_off=bool(inside[[0, -1]].any() or inside[:, [0, -1]].any()),
        )

    def profile(self, reach_m: float) -> list[tuple[float, float]]:
        """The highest risk at each distance from the nearest release point."""
        distances_m, turn = np.linspace(0, reach_m, 201)[1:, None], np.radians(np.arange(0, 360, 3))
        highest = np.zeros(len(distances_m))
        for point in self._points:
            x_m, y_m = point.x_m + distances_m * np.sin(turn), point.y_m + distances_m * np.cos(turn)
            is_nearest = self._from_source_m(x_m, y_m) >= distances_m * (1 - 1e-6)
            if is_nearest.any():
                risk = np.zeros_like(x_m)
                risk[is_nearest] = self._field.at(x_m[is_nearest], y_m[is_nearest])
                highest = np.maximum(highest, risk.max(axis=1))
        return list(zip(distances_m[:, 0].tolist(), highest.tolist(), strict=True))

    def _placed(self, ring: Array, level: float) -> list[Point]:
        corner = np.array([self.x_m[0], self.y_m[0]])
        start, end = (corner + self._step_m * snap(ring.round(3)) for snap in (np.floor, np.ceil))
        start_inside = self._field.at(*start.T) >= level
        for _ in range(8):
            middle = (start + end) / 2
            as_start = ((self._field.at(*middle.T) >= level) == start_inside)[:, None]
            start, end = np.where(as_start, middle, start), np.where(as_start, end, middle)
        return [(x, y) for x, y in ((start + end) / 2).round(1).tolist()]

    def _from_source_m(self, x_m: Array, y_m: Array) -> Array:
        return np.asarray(np.min([np.hypot(x_m - p.x_m, y_m - p.y_m) for p in self._points], axis=0))


def _axis(positions_m: list[float], grid: Grid) -> Array:
    before = math.ceil(grid.reach_m / grid.step_m)
    after = math.ceil((max(positions_m) - min(positions_m) + grid.reach_m) / grid.step_m)
    return min(positions_m) + grid.step_m * np.arange(-before, min(after, MAX_GRID_POINTS) + 1.0)
