"""The event tree sheet: an initiating event, its branch points, and the outcome of each sequence of answers."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lopa.detailed.spent import Spent
from lopa.first_row import FirstRowForm
from lopa.trees import event_analysis, solving
from lopa.trees.event_analysis import START, analysis_of
from lopa.trees.independence import spent_by
from lopa.trees.models import EVENT_TREE, Answer, BranchPoint, Sequence, StoredSolution
from lopa.trees.places import letter
from lopa.trees.value_columns import value_columns
from lopa.trees.wording import amount, answer
from silapp.calc.messages import Message, Refusal
from silapp.calc.sil import INCOMPLETE
from silapp.sheets.action_columns import ACTIONS, OWNERS
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import Column, ResultColumn, TextColumn, matching
from silapp.sheets.data import SheetData
from silapp.sheets.grid import Grid, Row
from silapp.sheets.kinds import SheetKind, StoredWork
from silapp.studies.models import Sheet
from silapp.web.wording import say

_ANSWER = re.compile(r"\s*([A-Z]{1,2}?)(?:[\s:]*([-+−–])|[\s:]+(YES|JA|NO|NEJ|[YJN])\b)[\s,;]*")
_YES = ("+", "YES", "JA", "Y", "J")


def answers_text(answers: Mapping[str, bool]) -> str:
    return " ".join(name + ("+" if yes else "-") for name, yes in answers.items())


def _letters(sheet_id: Any) -> dict[str, str]:
    points = BranchPoint.objects.filter(sheet_id=sheet_id).values_list("id", flat=True)
    return {str(point): letter(index) for index, point in enumerate(points)}


def _in_order(given: Mapping[str, bool], letters: Mapping[str, str]) -> dict[str, bool]:
    """By letter. A sequence that was pasted from another sheet has answers with none."""
    foreign = {"?": True} if given.keys() - letters.keys() else {}
    return {name: given[point] for point, name in letters.items() if point in given} | foreign


class _AnswersColumn(Column):
    """Takes "B+ C-" or "B yes, C no". Answers stay with their branch points when those are moved."""

    def cell(self, row: Row) -> Cell:
        analysis = analysis_of(row.sheet)
        answers = _in_order(analysis.answers.get(row.id, {}), analysis.letters)
        words = ", ".join(f"{name} {answer(yes)}" for name, yes in answers.items())
        return Cell(answers_text(answers), (Line(words),))

    def current(self, record: Any) -> str:
        given = {str(answer.point_id): answer.is_yes for answer in record.answers.all()}
        return answers_text(_in_order(given, _letters(record.sheet_id)))

    def write(self, record: Any, text: str, sheet: Sheet) -> None:
        points = {name: point for point, name in _letters(sheet.id).items() if name != START}
        wanted = {points[name]: yes for name, yes in self._parse(text.upper(), points).items()}
        record.answers.exclude(point__in=wanted).delete()
        for point, yes in wanted.items():
            Answer.objects.update_or_create(sheet=sheet, sequence=record, point_id=point, defaults={"is_yes": yes})

    def _parse(self, text: str, points: Mapping[str, str]) -> dict[str, bool]:
        if _ANSWER.sub("", text):
            raise Refusal(Message("Write the answers as “B yes, C no” or “B+ C-”."))
        answers: dict[str, bool] = {}
        for name, sign, word in _ANSWER.findall(text):
            if name not in points:
                raise Refusal(Message("There is no branch point {name}.", name=name))
            if name in answers:
                raise Refusal(Message("{name} is answered twice.", name=name))
            answers[name] = (sign or word) in _YES
        return answers


def _value(row: Row) -> Cell:
    analysis = analysis_of(row.sheet)
    name = analysis.letters[row.id]
    return Cell(amount(analysis.value_of(name), name == START))


def _role(row: Row) -> Cell:
    name = analysis_of(row.sheet).letters[row.id]
    role = gettext("Initiating event") if name == START else gettext("Branch point")
    return Cell(f"{name} {role}")


def _earlier_outcomes(sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
    return matching(Sequence.objects.filter(sheet=sheet).exclude(outcome="").values_list("outcome", flat=True), typed)


POINTS = Grid(
    "points",
    levels=(BranchPoint,),
    columns=(
        ResultColumn("letter", _("Row"), 16, show=_role),
        TextColumn("text", _("Event"), 52),
        *value_columns(lambda sheet: analysis_of(sheet).logic),
        ResultColumn("value", _("Value"), 13, show=_value),
        TextColumn("source", _("Source"), 26),
    ),
    empty_text=_("Add a row and describe the initiating event."),
    foot_template="lopa/trees/event_drawing.html",
)

SEQUENCES = Grid(
    "sequences",
    levels=(Sequence,),
    columns=(
        _AnswersColumn("answers", _("Answers"), 26),
        TextColumn("outcome", _("Outcome"), 36, source=_earlier_outcomes),
        ResultColumn(
            "per_year", _("Per year"), 12, show=lambda r: Cell(amount(analysis_of(r.sheet).per_year_of(r.id)))
        ),
        TextColumn("comment", _("Comments"), 26),
        ACTIONS,
        OWNERS,
    ),
    title=_("Sequences"),
    empty_text=_("Give each sequence its answers, such as “B yes, C no”, and its outcome."),
)


class EventTreeKind(SheetKind):
    key = EVENT_TREE
    label = _("Event tree")
    add_label = _("New event tree")
    form_title = _("Event tree analysis")
    models = (BranchPoint, Sequence, Answer, StoredSolution)
    grids = (POINTS, SEQUENCES)
    form = FirstRowForm
    intro_template = "lopa/trees/event_summary.html"
    panel_template = "lopa/trees/event_results.html"
    stylesheet = "lopa/trees/trees.css"

    def analyse(self, sheet: SheetData) -> event_analysis.EventTreeAnalysis:
        return event_analysis.analyse(sheet)

    def spent(self, sheet: SheetData) -> Spent:
        return spent_by(analysis_of(sheet).logic)

    def stored_work(self, sheet: SheetData) -> Iterable[StoredWork]:
        return solving.stored_work(sheet, analysis_of(sheet).problem)

    def conclusion(self, sheet: SheetData) -> Cell:
        outcomes = analysis_of(sheet).outcomes
        if not outcomes or None in outcomes.values():
            return Cell(say(INCOMPLETE.label), tone=INCOMPLETE.tone)
        return Cell("; ".join(f"{name} {amount(per_year, True)}" for name, per_year in outcomes.items()))
