"""What a file turned out to hold. None and "" are blanks."""

import datetime
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from hazop.reading.own_details import ActionDetails, BarrierFacts, Details
from silapp.calc.messages import Message


class Note(NamedTuple):
    """Text with no home of its own, under the file's own heading for it."""

    label: str
    text: str

    def __str__(self) -> str:
        return f"{self.label}: {self.text}" if self.label else self.text


@dataclass(slots=True)
class Safeguard:
    name: str
    credited: bool = False
    tag: str = ""
    kind: str = ""
    pfd: float | None = None
    notes: tuple[Note, ...] = ()
    reason: str = ""
    facts: BarrierFacts | None = None
    """This and the reason come only from our own export."""


@dataclass(slots=True)
class Action:
    text: str
    owner: str = ""
    due: datetime.date | None = None
    number: str = ""
    """Its number in the file's list."""
    notes: tuple[Note, ...] = ()
    identity: str = ""
    """The same wherever the file links to one and the same action."""
    details: ActionDetails | None = None


@dataclass
class Factor:
    name: str
    probability: float | None
    credited: bool


@dataclass
class Lopa:
    """Explicit LOPA inputs. Modifiers and tolerable frequencies go by the file's name for the category."""

    frequency_per_year: float | None
    enabling_events: list[Factor]
    modifiers: dict[str, list[Factor]]
    tolerable_per_year: dict[str, float]
    consequence: int = 0
    """The same for rows that are causes of one consequence in the file."""


@dataclass(slots=True)
class Row:
    """A HAZOP scenario or a screening event, with "as above" written out."""

    source_row: int | None = None
    number: str = ""
    variable: str = ""
    guide_word: str = ""
    description: str = ""
    """The deviation in the file's own words, if it has a column for that."""
    starts_deviation: bool = True
    starts_cause: bool = True
    event: str = ""
    cause: str = ""
    consequence: str = ""
    classes: dict[str, int] = field(default_factory=dict)
    """The consequence class by category key. A blank category is left out."""
    too_small: bool = False
    likelihood: int | None = None
    safeguards: list[Safeguard] = field(default_factory=list)
    sif: str = ""
    actions: list[Action] = field(default_factory=list)
    comment: str = ""
    notes: list[Note] = field(default_factory=list)
    file_sil: str | None = None
    """A key of MATRIX_SYMBOLS."""
    file_barriers: int | None = None
    lopa: Lopa | None = None
    node: str = ""
    """The title of the HAZOP node that a screening row was carried on to."""
    details: Details | None = None

    @property
    def deviation(self) -> str:
        return self.description or f"{self.variable} {self.guide_word}".strip() or self.event


@dataclass
class Sheet:
    """A HAZOP node or a screening sheet."""

    kind: Literal["hazop", "screening"]
    source: str
    """The name of its sheet in the file."""
    title: str = ""
    unit: str = ""
    equipment: str = ""
    documents: str = ""
    date: datetime.date | None = None
    signature: str = ""
    boundaries: str = ""
    design_intent: str = ""
    notes: list[Note] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


@dataclass
class Column:
    index: int
    heading: str
    """Unique within its table. A correction names the column by it."""
    field: str
    sure: bool = True
    examples: tuple[str, ...] = ()


@dataclass
class Table:
    sheet: str
    header_row: int
    columns: list[Column]
    read: bool = True
    """False for a sheet that was passed over. Correcting its columns brings it in."""


@dataclass
class Member:
    name: str
    company: str
    role: str
    notes: list[Note]


@dataclass
class Meeting:
    title: str
    date: datetime.date | None
    attendance: dict[str, str]
    """ "present", "partial" or "absent", by name."""
    notes: list[Note]


@dataclass
class Level:
    """A class on one of the file's own scales, with its frequency or tolerable frequency."""

    code: str
    description: str
    per_year: float | None = None


@dataclass
class RiskMatrix:
    likelihoods: list[Level]
    severities: dict[str, list[Level]]
    ranks: list[Level]
    cells: list[tuple[str, str, str, str]]
    """Category, then the codes of severity, likelihood and rank."""


@dataclass
class Study:
    """What an Open-PHA file holds beside its worksheet."""

    title: str
    notes: list[Note]
    team: list[Member]
    meetings: list[Meeting]
    matrix: RiskMatrix
    unlinked_safeguards: list[Safeguard]
    unlinked_actions: list[Action]


class Notice(NamedTuple):
    """A warning, and where in the file it applies."""

    cause: Message
    sheet: str = ""
    row: int | None = None

    @property
    def message(self) -> Message:
        if self.row is not None:
            return Message("“{sheet}”, row {row}: {cause}", sheet=self.sheet, row=self.row, cause=self.cause)
        return Message("“{sheet}”: {cause}", sheet=self.sheet, cause=self.cause) if self.sheet else self.cause


@dataclass
class Contents:
    sheets: list[Sheet] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    scales: dict[str, dict[str, object]] = field(default_factory=dict)
    """Each value met on a foreign scale, with what it is mapped to or None. Fill in and pass back."""
    scale_kinds: dict[str, Literal["severity", "likelihood"]] = field(default_factory=dict)
    own_scales: set[str] = field(default_factory=set)
    """In our own export, the marks of the calibrations that it was rated with."""
    warnings: list[Notice] = field(default_factory=list)
    study: Study | None = None
