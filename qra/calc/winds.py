"""How often a cloud drifts towards each bearing. Within a sector every direction is equally likely."""

import numpy as np

from qra.calc.dispersion.cloud import Array
from qra.calc.weather import Climate

BEARINGS = 720
BIN_DEG = 360 / BEARINGS


class Winds:
    def __init__(self, climate: Climate, day_share: float) -> None:
        """`share[weather][period, bin]` is a share of the year. The weather None is all classes together."""
        spread = _spread(climate.wind_from_deg)
        periods = np.array([[day_share], [1 - day_share]])
        by_class = [periods * np.array([rose.day, rose.night]) @ spread for rose in climate.roses]
        self.share: dict[int | None, Array] = {None: np.sum(by_class, axis=0), **dict(enumerate(by_class))}
        self._cumulative = {
            weather: np.concatenate([[0], np.cumsum(np.tile(share.sum(axis=0), 3))])
            for weather, share in self.share.items()
        }

    def within(self, weather: int | None, bearing_deg: Array, half_angle_deg: Array) -> Array:
        """The share of the year with this weather and a drift within the half-angle of the bearing."""
        cumulative = self._cumulative[weather]
        edges_deg = np.arange(len(cumulative)) * BIN_DEG - 360
        upper = np.interp(bearing_deg + half_angle_deg, edges_deg, cumulative)
        return np.asarray(upper - np.interp(bearing_deg - half_angle_deg, edges_deg, cumulative))


def polar(east_m: Array, north_m: Array) -> tuple[Array, Array]:
    """The distance, and the bearing clockwise from north."""
    return np.hypot(east_m, north_m), np.degrees(np.arctan2(east_m, north_m)) % 360


def _spread(wind_from_deg: tuple[float, ...]) -> Array:
    """The share of each sector that drifts towards each bin."""
    width = 360 / len(wind_from_deg)
    starts = (wind_from_deg[0] + 180 + width * (np.arange(len(wind_from_deg))[:, None] - 0.5)) % 360
    edges = np.arange(2 * BEARINGS + 1) * BIN_DEG
    two_turns = np.diff(np.clip((edges - starts) / width, 0, 1))
    return np.asarray(two_turns[:, :BEARINGS] + two_turns[:, BEARINGS:])
