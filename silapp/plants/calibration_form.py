"""The calibration editor: one field for every text, limit and matrix cell."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import Any

from django import forms
from django.conf import settings
from django.forms.utils import ErrorDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from silapp.calc import calibration as tables
from silapp.calc.calibration import Basis, Category, Cell, Likelihood, Matrix, Tolerable, Wording
from silapp.calc.messages import Message, Refusal
from silapp.calc.sil import HIGHEST_SIL, MATRIX_SYMBOLS
from silapp.plants.calibration_display import SCREENING_LABELS
from silapp.plants.calibration_parts import fitted
from silapp.plants.models import Calibration
from silapp.web.fields import NumberField
from silapp.web.forms import Versioned, model_field
from silapp.web.wording import say

_SIZES = {
    "categories": (gettext_lazy("Categories"), 1, tables.MAX_CATEGORIES),
    "classes": (gettext_lazy("Consequence classes"), 2, tables.MAX_CLASSES),
    "likelihoods": (gettext_lazy("Likelihood classes"), 2, tables.MAX_CLASSES),
    "matrices": (gettext_lazy("SIL matrices"), 1, tables.MAX_MATRICES),
    "tolerables": (gettext_lazy("Tolerable frequencies"), 0, 30),
}


class CalibrationForm(Versioned, forms.Form):
    """Sent with other sizes than it was shown with, it is shown again at those sizes and saves nothing."""

    def __init__(self, data: Any, files: Any, *, calibration: Calibration) -> None:
        self.calibration, self.old = calibration, calibration.tables
        old = self.old
        counts = (
            len(old.categories),
            old.consequence_classes,
            *map(len, (old.likelihoods, old.matrices, old.tolerable)),
        )
        self.old_sizes = dict(zip(_SIZES, counts, strict=True))
        self.sizes = {name: _size(data, name, size) for name, size in self.old_sizes.items()}
        self.shape = " ".join(map(str, self.sizes.values()))
        super().__init__(data and data.copy(), files)
        if data and ("resize" in data or data.get("shape") != self.shape):
            for name, field in self.fields.items():
                if name not in self.data and not isinstance(field, forms.BooleanField):
                    self.data[name] = field.prepare_value(field.initial)  # type: ignore[index]
            self._errors, self.cleaned_data = ErrorDict(), {}

    def is_valid(self) -> bool:
        return super().is_valid() and bool(self.cleaned_data)

    def prepare(self) -> None:
        self._add("name", model_field(Calibration, "name"), self.calibration.name)
        self.size_fields = [
            self._add(name, forms.IntegerField(label=label, min_value=low, max_value=high), self.old_sizes[name])
            for name, (label, low, high) in _SIZES.items()
        ]
        self.categories_shown = [self._category_fields(index) for index in range(self.sizes["categories"])]
        self.likelihoods_shown = [self._likelihood_fields(index) for index in range(self.sizes["likelihoods"])]
        self.tolerables_shown = [self._tolerable_fields(index) for index in range(self.sizes["tolerables"])]
        levels, symbols = list(SCREENING_LABELS.items()), [(symbol, symbol) for symbol in MATRIX_SYMBOLS]
        self.matrices_shown = [self._matrix_fields("screening", _("Screening"), self.old.screening, levels)]
        for index in range(self.sizes["matrices"]):
            title = say(tables.matrix_name(index, self.sizes["matrices"]))
            self.matrices_shown.append(
                self._matrix_fields(f"sil{index}", title, _near(self.old.matrices, index), symbols)
            )
        for name, label, highest in (
            (
                "detailed_from_class",
                _("Detailed analysis is due from consequence class"),
                self.sizes["classes"],
            ),
            ("detailed_from_sil", _("Detailed analysis is due from SIL"), HIGHEST_SIL),
        ):
            self._add(name, forms.IntegerField(label=label, min_value=1, max_value=highest), getattr(self.old, name))

    def _add(self, name: str, field: forms.Field, initial: Any) -> forms.BoundField:
        field.initial, self.fields[name] = initial, field
        field.widget.attrs |= {"aria-label": field.label}
        return self[name]

    def _wording_fields(self, prefix: str, label: str, wording: Wording) -> list[forms.BoundField]:
        return [
            self._add(
                f"{prefix}-{code}",
                forms.CharField(label=f"{label} ({language})", required=False, max_length=300),
                wording.get(code, ""),
            )
            for code, language in settings.LANGUAGES
        ]

    def _category_fields(self, index: int) -> dict[str, Any]:
        old = self.old.categories[index] if index < len(self.old.categories) else Category("", "", {}, ())
        classes = [*old.classes, *[{}] * self.sizes["classes"]][: self.sizes["classes"]]
        return {
            "letter": self._add(f"c{index}-letter", forms.CharField(label=_("Letter"), max_length=2), old.letter),
            "name": self._wording_fields(f"c{index}", _("Category"), old.name),
            "classes": [self._wording_fields(f"c{index}-k{k}", f"K {k}", text) for k, text in enumerate(classes, 1)],
        }

    def _likelihood_fields(self, index: int) -> dict[str, Any]:
        old = self.old.likelihoods[index] if index < len(self.old.likelihoods) else Likelihood({}, None)
        fields: dict[str, Any] = {"description": self._wording_fields(f"s{index}", f"S {index + 1}", old.description)}
        if index < self.sizes["likelihoods"] - 1:
            upper, included = (
                NumberField(label=_("Upper limit, per year")),
                forms.BooleanField(required=False),
            )
            included.label = _("The limit belongs to this class")
            fields["upper"] = self._add(f"s{index}-upper", upper, old.upper_per_year and float(old.upper_per_year))
            fields["included"] = self._add(f"s{index}-included", included, old.upper_included)
        return fields

    def _tolerable_fields(self, index: int) -> dict[str, Any]:
        old = self.old.tolerable[index] if index < len(self.old.tolerable) else None
        k = forms.IntegerField(label=_("For class"), required=False, min_value=1, max_value=self.sizes["classes"])
        frequency = NumberField(label=_("Per year"), validators=[_above_zero])
        return {
            "name": self._wording_fields(f"t{index}", _("Applies to"), old.name if old else {}),
            "per_year": self._add(f"t{index}-per-year", frequency, old and float(old.per_year)),
            "class": self._add(f"t{index}-class", k, old and old.consequence_class),
        }

    def _matrix_fields(self, prefix: str, title: str, old: Matrix, choices: list[Any]) -> dict[str, Any]:
        def cell(k: int, s: int) -> forms.BoundField:
            field = forms.ChoiceField(label=f"{title}, K{k + 1}/S{s + 1}", choices=choices)
            return self._add(f"{prefix}-k{k + 1}-s{s + 1}", field, _near(_near(old, s), k).value)

        rows = [[cell(k, s) for k in range(self.sizes["classes"])] for s in range(self.sizes["likelihoods"])]
        return {"title": title, "rows": rows}

    def clean(self) -> None:
        wordings = [w for c in self.categories_shown for w in (c["name"], *c["classes"])]
        wordings += [row["description"] for row in self.likelihoods_shown] + [
            row["name"] for row in self.tolerables_shown
        ]
        for fields in wordings:
            if not any(self.cleaned_data.get(field.name) or field.name in self.errors for field in fields):
                self.add_error(fields[0].name, _("Fill this in, in at least one language."))

    def save(self) -> Calibration:
        if self.calibration.is_locked:
            raise Refusal(Message("This version has been used or adopted, and cannot change. Make a new version."))
        new = fitted(self._tables())
        tables.check(new)
        self.calibration.name, self.calibration.data = self.cleaned_data["name"], new.to_json()
        self.calibration.save()
        return self.calibration

    def _tables(self) -> tables.Calibration:
        def value(field: forms.BoundField | None) -> Any:
            return None if field is None else self.cleaned_data[field.name]

        def wording(fields: list[forms.BoundField]) -> Wording:
            return {code: value(field) for (code, _name), field in zip(settings.LANGUAGES, fields, strict=True)}

        keys = [category.key for category in self.old.categories]
        spare = (key for n in count(len(keys) + 1) if (key := f"category{n}") not in keys)
        old_matrices = [self.old.screening, *self.old.matrices]
        screening, *matrices = (
            self._matrix(fields["rows"], old_matrices[index] if index < len(old_matrices) else None, value)
            for index, fields in enumerate(self.matrices_shown)
        )
        return replace(
            self.old,
            categories=tuple(
                Category(
                    keys[index] if index < len(keys) else next(spare),
                    value(fields["letter"]),
                    wording(fields["name"]),
                    tuple(map(wording, fields["classes"])),
                )
                for index, fields in enumerate(self.categories_shown)
            ),
            likelihoods=tuple(
                Likelihood(wording(f["description"]), value(f.get("upper")), bool(value(f.get("included"))))
                for f in self.likelihoods_shown
            ),
            tolerable=tuple(
                Tolerable(wording(f["name"]), value(f["per_year"]), value(f["class"])) for f in self.tolerables_shown
            ),
            screening=screening,
            matrices=tuple(matrices),
            detailed_from_class=self.cleaned_data["detailed_from_class"],
            detailed_from_sil=self.cleaned_data["detailed_from_sil"],
        )

    def _matrix(self, rows: list[list[Any]], old: Matrix | None, value: Callable[[Any], str]) -> Matrix:
        """A cell keeps its basis only while it says the same thing on the same scale."""
        same_scale = all(self.sizes[name] == self.old_sizes[name] for name in ("classes", "likelihoods"))

        def cell(s: int, k: int, chosen: str) -> Cell:
            return old[s][k] if old and same_scale and old[s][k].value == chosen else Cell(chosen, Basis.PLANT)

        return tuple(tuple(cell(s, k, value(field)) for k, field in enumerate(row)) for s, row in enumerate(rows))


def _size(data: Any, name: str, otherwise: int) -> int:
    _label, low, high = _SIZES[name]
    text = data.get(name, "") if data else ""
    return int(text) if text.isdecimal() and len(text) < 4 and low <= int(text) <= high else otherwise


def _near(items: Any, index: int) -> Any:
    """A matrix that grows repeats its edge, and so still never falls."""
    return items[min(index, len(items) - 1)]


def _above_zero(value: float) -> None:
    if value <= 0:
        raise forms.ValidationError(_("A frequency must be above 0."))
