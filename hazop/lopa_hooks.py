"""Open-PHA files hold LOPA inputs, and this app knows no LOPA. The app that does adds itself here."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from hazop.reading.results import Lopa, Row
from silapp.sheets.data import StudyData

if TYPE_CHECKING:
    from hazop.importing.saving import Saver


class SavedRow(NamedTuple):
    row: Row
    lopa: Lopa
    id: str
    number: str
    sheet: dict[str, Any]
    """The columns of its sheet."""


class Analysed(NamedTuple):
    """What a detailed analysis has for one HAZOP row. The keys of the modifiers and the tolerable frequency are ""."""

    lopa: Lopa
    barriers: dict[str, float]
    """The PFD of each that counts, by its id."""


SAVERS: list[Callable[["Saver", list[SavedRow]], None]] = []
"""Each gets the imported rows that have LOPA inputs, and adds sheets for them to the saver's batch."""

SOURCES: list[Callable[[StudyData], dict[str, Analysed]]] = []
"""Each gives the inputs to export, by HAZOP row."""
