"""What an exported row carries beside its cells, so that its credit and its actions come back as they were."""

import datetime
import zlib
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from silapp.tabular.grid import clean

_Tag = Annotated[str, Field(max_length=60)]


def digest(text: str) -> str:
    """Ties details to a text, so that they lapse if someone rewrites it in the spreadsheet."""
    return f"{zlib.crc32(' '.join(clean(text).split()).encode()):x}"


class _Part(BaseModel):
    model_config = ConfigDict(extra="forbid", str_max_length=32_767)


class BarrierFacts(_Part):
    kind: str = ""
    tag: _Tag = ""
    system: _Tag = ""
    sif: str = ""
    pfd: Annotated[float, Field(gt=0, le=1)] | None = None
    pfd_source: Annotated[str, Field(max_length=300)] = ""
    description: str = ""
    meets: list[str] = []
    """Keys of the criteria."""


class SafeguardDetails(_Part):
    text: str
    """The digest of the line as it was printed."""
    credit: Literal["", "claimed", "counted"] = ""
    reason: str = ""
    barrier: BarrierFacts | None = None
    """Given where a sheet first lists the barrier."""


class ActionDetails(_Part):
    text: str
    number: Annotated[int, Field(gt=0, lt=10**9)]
    status: Literal["open", "closed", "verified"] = "open"
    evidence: str = ""
    closed_on: datetime.date | None = None
    verified_on: datetime.date | None = None


class Details(_Part):
    kind: str = ""
    sheet: int | None = None
    is_empty: bool = False
    """These three are for CSV, where sheets share a table and one with no rows still needs a line."""
    starts: int | None = None
    """The highest level that begins on the row."""
    is_control_failure: bool | None = None
    failed_system: _Tag = ""
    sif_tag: _Tag = ""
    file_notes: str = ""
    waiver: str = ""
    waived_reading: Annotated[str, Field(max_length=40)] = ""
    safeguards: list[SafeguardDetails] = Field(default_factory=list)
    actions: list[ActionDetails] = Field(default_factory=list)
