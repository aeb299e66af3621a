"""Fault trees and event trees as data. These models are also their JSON form. None is a blank."""

from typing import Annotated, Literal

from pydantic import Field

from silapp.calc.methods import Input

LISTED_CUT_SETS = 10
MAX_LISTED_CUT_SETS = 10_000

GateKind = Literal["and", "or", "atleast", "not", "xor", "transfer"]
EventKind = Literal["basic", "undeveloped", "house"]


class Gate(Input):
    name: str
    kind: GateKind
    """XOR is true when an odd number of inputs are. A transfer stands for its one input."""
    inputs: list[str] = []
    at_least: int | None = None
    """The k of a k-of-n gate."""
    label: str = ""


class Event(Input):
    """A leaf. A house event has a state, the others a probability, a frequency or a class of frequencies."""

    name: str
    kind: EventKind = "basic"
    probability: float | None = None
    frequency_per_year: float | None = None
    frequency_class: int | None = None
    """A likelihood class of the calibration."""
    state: bool | None = None
    periodically_tested: bool = False
    """The probability is an average over a test interval."""
    label: str = ""


class CommonCause(Input):
    """Events of which the share beta of all failures strikes every member at once."""

    name: str
    members: list[str]
    beta: float | None = None
    label: str = ""


class Logic(Input):
    """Gates, events and groups, which refer to each other by name. One name is one thing throughout."""

    name: str = ""
    gates: list[Gate] = []
    events: list[Event] = []
    common_causes: list[CommonCause] = []


class FaultTree(Logic):
    top: str | None = None
    """May be left out when just one gate is the input of no other."""


class FaultTreeInput(FaultTree):
    """A tree, and what else the command is asked about it."""

    tolerable_per_year: float | None = None
    proposal: FaultTree | None = None
    proposed_values: dict[str, float] | None = None
    listed_cut_sets: Annotated[int, Field(ge=0, le=MAX_LISTED_CUT_SETS)] = LISTED_CUT_SETS


class InitiatingEvent(Input):
    name: str
    frequency_per_year: float | None = None
    top: str | None = None
    """The gate or event that gives the frequency, in place of a typed one."""


class BranchPoint(Input):
    """A question, such as “the relief valve fails”, and the probability that the answer is yes."""

    name: str
    probability: float | None = None
    top: str | None = None
    """The gate or event that means yes, in place of a typed probability."""


class Path(Input):
    """One way through an event tree. A branch point without an answer is not asked on this path."""

    answers: dict[str, bool]
    outcome: str = ""


class EventTree(Logic):
    initiating_event: InitiatingEvent
    branch_points: list[BranchPoint] = []
    paths: list[Path] = []
    """With none given, every combination of answers is a path."""
