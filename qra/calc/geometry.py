"""The site boundary as a polygon."""

import math
from collections.abc import Sequence
from itertools import pairwise

from qra.calc.inputs import Position
from silapp.calc.messages import Message, Refusal

Point = tuple[float, float]

MAX_PERIMETER_M = 200_000


def corners(boundary: Sequence[Position]) -> list[Point]:
    """The boundary, checked, with its first corner repeated at the end."""
    ring = [(corner.x_m, corner.y_m) for corner in (*boundary, *boundary[:1])]
    if abs(signed_area_m2(ring)) < 1:
        message = Message("The site boundary encloses no area. Give three or more corners, in order.")
        raise Refusal(message, "boundary")
    if sum(math.dist(*side) for side in pairwise(ring)) > MAX_PERIMETER_M:
        message = Message("The site boundary is longer than {limit} km.", limit=MAX_PERIMETER_M // 1000)
        raise Refusal(message, "boundary")
    return ring


def signed_area_m2(ring: Sequence[Point]) -> float:
    """Positive when the closed ring runs anticlockwise.

    >>> signed_area_m2([(0, 0), (4, 0), (4, 3), (0, 0)])
    6.0
    """
    return sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in pairwise(ring)) / 2


def along(ring: Sequence[Point], spacing_m: float) -> list[Point]:
    """The corners and points between them, at most this far apart and at least eight."""
    spacing_m = min(spacing_m, sum(math.dist(*side) for side in pairwise(ring)) / 8)
    points: list[Point] = []
    for (x0, y0), (x1, y1) in pairwise(ring):
        count = math.ceil(math.hypot(x1 - x0, y1 - y0) / spacing_m)
        points += [(x0 + (x1 - x0) * i / count, y0 + (y1 - y0) * i / count) for i in range(count)]
    return points
