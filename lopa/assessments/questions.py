"""The questions of each method, as a form and in words."""

from typing import Any

from django import forms
from django.utils.translation import gettext as _

from lopa.calc.assessments import COSTS, LOSSES, QUESTIONS, WAYS
from lopa.calc.layouts import CLASSIC_GRAPH, CONSEQUENCE_ONLY
from lopa.calc.notation import check_frequency
from lopa.calc.tables import Layout
from lopa.models import Assessment
from silapp.calc.calibration import Calibration
from silapp.calc.messages import Refusal
from silapp.calc.sil import MATRIX_SYMBOLS
from silapp.plants.calibration_display import class_descriptions, frequency_ranges
from silapp.web.fields import NumberField
from silapp.web.forms import Versioned, model_field
from silapp.web.wording import say

_MOST_MONEY = 1e15
_MOST_BARRIERS = 20

_Choices = list[tuple[Any, str]]


def choices_of(key: str, calibration: Calibration) -> _Choices | None:
    """None for a question that is answered with a number."""
    if key == "consequence_level":
        return _described(CONSEQUENCE_ONLY, calibration, "C")
    if key.startswith("graph_"):
        return _described(CLASSIC_GRAPH, calibration, key[-1].upper())
    if key == "consequence_class":
        classes = enumerate(class_descriptions(calibration), start=1)
        return [(k, f"K{k}: {'; '.join(text for _key, text in texts)}") for k, texts in classes]
    if key.startswith("likelihood"):
        return [(s, f"S{s}: {text}") for s, (text, _span) in enumerate(frequency_ranges(calibration), start=1)]
    if key == "judged_sil":
        return [(symbol, say(need.label)) for symbol, need in MATRIX_SYMBOLS.items()]
    if key == "proposed_sil":
        return [(need.sil, say(need.label)) for need in MATRIX_SYMBOLS.values() if need.sil is not None]
    return None


def _described(layout: Layout, calibration: Calibration, letter: str) -> _Choices:
    table = layout.stored(calibration)
    keys = [key for key in layout.start.descriptions if key.startswith(letter)]
    return [(int(key[1:]), f"{key}: {say(table.descriptions[key])}" if table else key) for key in keys]


def answers_shown(method: str, answers: dict[str, Any], calibration: Calibration) -> list[str]:
    lines = []
    for key in WAYS[method].questions if method in WAYS else ():
        answer, choices = answers.get(key), choices_of(key, calibration)
        shown = _number(answer) if choices is None else dict(choices).get(answer)
        lines.append(f"{say(QUESTIONS[key])}: {shown or '?'}")
    return lines


def in_words(answers: dict[str, Any]) -> str:
    return "\n".join(f"{say(label)}: {_number(answers[key])}" for key, label in QUESTIONS.items() if key in answers)


def _number(answer: Any) -> str:
    return str(NumberField().prepare_value("" if answer is None else answer))


def _frequency(per_year: float) -> None:
    try:
        check_frequency(per_year)
    except Refusal as refusal:
        raise forms.ValidationError(say(refusal)) from None


class AnswersForm(Versioned, forms.Form):
    def __init__(self, *args: Any, assessment: Assessment) -> None:
        self.assessment = assessment
        self.questions = WAYS[assessment.method].questions if assessment.method else ()
        super().__init__(*args)

    def prepare(self) -> None:
        for key in self.questions:
            self.fields[key] = field = self._field(key)
            answer = self.assessment.answers.get(key)
            field.label, field.required = say(QUESTIONS[key]), False
            field.initial = float(answer) if isinstance(field, NumberField) and answer is not None else answer
        self.fields["reason"] = model_field(Assessment, "reason")
        self.fields["reason"].initial = self.assessment.reason

    def _field(self, key: str) -> forms.Field:
        choices = choices_of(key, self.assessment.sheet.study.calibration.tables)
        if choices is not None:
            coerce = str if key == "judged_sil" else int
            return forms.TypedChoiceField(choices=[("", "–"), *choices], coerce=coerce, empty_value=None)
        if key == "barriers":
            return forms.IntegerField(min_value=0, max_value=_MOST_BARRIERS)
        if key in (*LOSSES, *COSTS):
            return NumberField(min_value=0, max_value=_MOST_MONEY)
        return NumberField(validators=[_frequency])

    def clean(self) -> None:
        upper, lower = (self.cleaned_data.get(key) for key in ("intolerable_per_year", "acceptable_per_year"))
        if upper and lower and lower > upper:
            self.add_error("acceptable_per_year", _("This limit cannot be above the intolerable one."))

    def save(self) -> None:
        # If the method was changed after the form was shown, what was sent has none of these questions.
        sent = {key: self.cleaned_data[key] for key in self.questions if key in self.data}
        answers = {key: answer for key, answer in (self.assessment.answers | sent).items() if answer is not None}
        self.assessment.answers, self.assessment.reason = answers, self.cleaned_data["reason"]
        self.assessment.save(update_fields=["answers", "reason"])
