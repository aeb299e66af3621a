"""What a user states about a site, and what has been calculated from it. A column is named as its input."""

from qra.models.releases import (
    DimensioningCase,
    ExpertRelease,
    Holding,
    Installation,
    Item,
    Override,
    Release,
    Substance,
)
from qra.models.site import Calculation, Corner, Place, PopulationCell, ReleasePoint, Site, WeatherRow

__all__ = [
    "Calculation",
    "Corner",
    "DimensioningCase",
    "ExpertRelease",
    "Holding",
    "Installation",
    "Item",
    "Override",
    "Place",
    "PopulationCell",
    "Release",
    "ReleasePoint",
    "Site",
    "Substance",
    "WeatherRow",
]
