"""Risk contours for a GIS."""

import math
from collections.abc import Iterable
from typing import Any

from qra.calc.contours import Contour
from qra.calc.geometry import Point
from qra.calc.inputs import Origin

EQUATOR_RADIUS_M = 6_378_137.0
ECCENTRICITY_SQUARED = 0.00669437999014


def contours_as_geojson(contours: Iterable[Contour], origin: Origin | None) -> dict[str, Any]:
    """Longitude and latitude (RFC 7946) when the site has an origin, and otherwise its own metres."""
    features = [
        {
            "type": "Feature",
            "properties": {
                "individual_risk_per_year": contour.level_per_year,
                "farthest_m": round(contour.farthest_m),
                "cut_off_by_grid": contour.cut_off,
                "coordinates": "WGS 84" if origin else "metres east and north of the site's origin",
            },
            "geometry": {
                "type": "MultiPolygon",
                "coordinates": [
                    [[on_earth(point, origin) if origin else list(point) for point in ring] for ring in rings]
                    for rings in contour.polygons
                ],
            },
        }
        for contour in contours
        if contour.polygons
    ]
    return {"type": "FeatureCollection", "features": features}


def on_earth(point: Point, origin: Origin) -> list[float]:
    """On the plane that touches the ellipsoid at the origin. At 60° N a degree is 55.80 and 111.41 km:

    >>> [round(x, 4) for x in on_earth((558.0, 1114.1), Origin(latitude_deg=60, longitude_deg=12))]
    [12.01, 60.01]
    """
    latitude = math.radians(origin.latitude_deg)
    flattening = 1 - ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
    parallel_m = EQUATOR_RADIUS_M / math.sqrt(flattening) * math.cos(latitude)
    meridian_m = EQUATOR_RADIUS_M * (1 - ECCENTRICITY_SQUARED) / flattening**1.5
    return [
        round(origin.longitude_deg + math.degrees(point[0] / parallel_m), 6),
        round(origin.latitude_deg + math.degrees(point[1] / meridian_m), 6),
    ]
