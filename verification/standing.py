"""Where each of a plant's SIFs stands: its verifications, and the tests that are due."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from itertools import groupby
from typing import Any

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from silapp.calc.messages import Message
from silapp.plants.models import Plant
from silapp.sheets.data import SheetData, StudyData
from silapp.sheets.summaries import summaries
from verification.calc.design import Device, PartialStroke
from verification.calc.follow_up import Standing
from verification.calc.log import Event, failure_in_words, next_tests, open_failures
from verification.calc.requirement import Verdict, worst
from verification.sheet.analysis import analysis_of
from verification.sheet.kind import VerificationKind

_STANDINGS = {
    Standing.OVERDUE: _("Overdue"),
    Standing.DUE: _("Due soon"),
    Standing.UNKNOWN: _("No date to count from"),
    Standing.IN_TIME: _("In time"),
}


@dataclass(frozen=True)
class NextTest:
    """The devices whose next test is the same."""

    standing: Standing
    due: date | None
    is_partial_stroke: bool
    tags: list[str]

    @property
    def label(self) -> StrOrPromise:
        return _STANDINGS[self.standing]

    @property
    def urgency(self) -> tuple[int, date]:
        return list(_STANDINGS).index(self.standing), self.due or date.min


@dataclass(frozen=True)
class SifStanding:
    sheets: list[dict[str, Any]]
    log: list[Event]
    today: date

    @property
    def verdict(self) -> Verdict | None:
        """The worst, since nothing says which of several sheets describes the plant as built."""
        return worst(Verdict(sheet["verdict"]) for sheet in self.sheets) if self.sheets else None

    @property
    def sil_achieved(self) -> int | None:
        sils = [sheet["sil_achieved"] for sheet in self.sheets]
        return 0 if 0 in sils else None if None in sils else min(sils, default=None)

    @property
    def failures(self) -> list[Message]:
        return [failure_in_words(failure) for failure in open_failures(self.log)]

    @property
    def next_tests(self) -> list[NextTest]:
        """Most urgent first."""
        devices = [_scheduled(*schedule) for sheet in self.sheets for schedule in sheet["schedule"]]
        tests = sorted(next_tests(devices, self.log, self.today), key=lambda test: test.partial_stroke)
        found = [
            NextTest(*key, list(dict.fromkeys(test.tag for test in same)))
            for key, same in groupby(tests, lambda test: (test.standing, test.due, test.partial_stroke))
        ]
        return sorted(found, key=lambda test: test.urgency)


def verifications(plant: Plant) -> dict[str, list[dict[str, Any]]]:
    """The results of every draft verification, with its `study`, `sheet` and `title`, by the id of its SIF."""
    by_sif = defaultdict(list)
    for sheets in summaries(plant, "verifications", _summarise, of_all_sheets=True).values():
        for sheet in sheets:
            by_sif[sheet["sif"]].append(sheet)
    return by_sif


def _summarise(study: StudyData) -> list[dict[str, Any]]:
    sheets = [sheet for sheet in study.sheets if sheet.kind.key == VerificationKind.key]
    study.load(sheets)
    return [_summary(sheet) for sheet in sheets if sheet.analysis.results["sif"]]


def _summary(sheet: SheetData) -> dict[str, Any]:
    schedule = [
        (d.tag, d.test_interval_hours, d.partial_stroke and d.partial_stroke.interval_hours)
        for d in analysis_of(sheet).structure.devices.values()
        if d.pfd is None or d.test_interval_hours
    ]
    place = {"study": sheet.study.study["code"], "sheet": sheet.id, "title": sheet.title}
    return sheet.analysis.results | place | {"schedule": schedule}


def _scheduled(tag: str, test_hours: float | None, stroke_hours: float | None) -> Device:
    stroke = PartialStroke(stroke_hours, None) if stroke_hours else None
    return Device(tag=tag, test_interval_hours=test_hours, partial_stroke=stroke)
