"""Findings about events that a tree counts as independent, but that may not be."""

from collections import Counter
from collections.abc import Iterator

from lopa.trees.logic import Logic
from lopa.trees.models import CommonCauseGroup
from lopa.trees.places import one_line
from silapp.calc.barriers import CONTROL_KINDS, Claim, Setting, Standing, judge
from silapp.calc.findings import Finding
from silapp.calc.messages import Message
from silapp.calc.numbers import at_least
from silapp.plants.models import Barrier, Sif

LOWEST_BPCS_PFD = 0.1


def doubts(logic: Logic) -> list[Finding]:
    return [*_namesakes(logic), *_look_alikes(logic), *_control_systems(logic), *_lonely_groups(logic)]


def own_sif(logic: Logic, sif_id: str) -> Iterator[Finding]:
    """The demand on a SIF cannot be lowered by that SIF."""
    sif = logic.home.study.entry(Sif, sif_id)
    setting = Setting(is_control_failure=False, sif=sif_id, sif_names=(sif["name"], sif["tag"]))
    for name, claim in _claims(logic).items():
        if judge([claim], setting)[0].standing is Standing.DEPENDENT:
            message = Message("“{name}” is the SIF being rated, which is not its own barrier.", name=name)
            yield Finding("sif_is_own_barrier", message, logic.row_of(name))


def _claims(logic: Logic) -> dict[str, Claim]:
    ids = {name: logic.places[name].record["barrier_id"] for name in logic.events}
    barriers = {name: logic.home.study.entry(Barrier, found) for name, found in ids.items() if found}
    return {
        name: Claim(name=b["name"], kind=b["kind"], tag=b["tag"], system=b["system"], sif=b["sif_id"], is_credited=True)
        for name, b in barriers.items()
    }


def _control_systems(logic: Logic) -> Iterator[Finding]:
    claims = _claims(logic)
    ungrouped = {name: claim for name, claim in claims.items() if not logic.places[name].record.get("group_id")}
    verdicts = judge(list(ungrouped.values()), Setting(is_control_failure=False))
    for name, verdict in zip(ungrouped, verdicts, strict=True):
        if verdict.standing is Standing.DEPENDENT:
            message = Message(
                "“{name}” may share a control system or a device with “{other}”, but they are counted as "
                "independent. Give them a common cause.",
                name=claims[name].name,
                other=verdict.reason.values["other"],
            )
            yield Finding("barriers_dependent", message, logic.row_of(name))
    for name, claim in claims.items():
        pfd = logic.events[name].probability
        if claim.kind in CONTROL_KINDS and pfd is not None and not at_least(pfd, LOWEST_BPCS_PFD):
            message = Message(
                "“{name}” is in a control system, which IEC 61511 allows a risk reduction of 10 at most.",
                name=claim.name,
            )
            yield Finding("bpcs_credit_too_high", message, logic.row_of(name))


def _namesakes(logic: Logic) -> Iterator[Finding]:
    first: dict[str, str] = {}
    for name, place in logic.places.items():
        own = one_line(place.record.get("name", "")).casefold()
        if own and logic.places[first.setdefault(own, name)].sheet is not place.sheet:
            yield Finding("same_name", _counted_apart(first[own], name), logic.row_of(name) or logic.row_of(first[own]))


def _look_alikes(logic: Logic) -> Iterator[Finding]:
    """Events that only their place tells apart."""
    first: dict[str, str] = {}
    for name in logic.events:
        text = logic.description(name).casefold()
        if text and not logic.places[name].record.get("name") and first.setdefault(text, name) != name:
            yield Finding("same_description", _counted_apart(first[text], name), logic.row_of(name), is_open=False)


def _counted_apart(first: str, second: str) -> Message:
    return Message(
        "“{first}” and “{second}” are counted as independent. If they are the same, take one from the other.",
        first=first,
        second=second,
    )


def _lonely_groups(logic: Logic) -> Iterator[Finding]:
    groups = logic.home.records(CommonCauseGroup)
    places = logic.forest.everything.values() if groups else ()
    members = Counter(place.record.get("group_id") for place in places)
    for group in groups:
        if members[group["id"]] < 2:
            message = Message("The common cause group “{name}” needs two members.", name=one_line(group["name"]))
            yield Finding("group_too_small", message, group["id"])
