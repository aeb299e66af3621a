"""The editor of one method's table."""

from dataclasses import replace
from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext as _

from lopa.calc.layouts import DETAILED
from lopa.calc.tables import Layout, Place, Table
from lopa.calibration.display import ROUTE_LABELS, arranged, description_label
from silapp.calc.calibration import Basis, Cell
from silapp.calc.messages import Message, Refusal
from silapp.plants.models import Calibration
from silapp.web.fields import NumberField
from silapp.web.forms import Versioned
from silapp.web.wording import say


class TableForm(Versioned, forms.Form):
    def __init__(self, *args: Any, calibration: Calibration, layout: Layout) -> None:
        self.calibration, self.layout, self.old = calibration, layout, layout.fitted(calibration.tables)
        super().__init__(*args)

    def prepare(self) -> None:
        layout, old, tables = self.layout, self.old, self.calibration.tables
        self.table = arranged(layout.title, layout.axes(tables, old), layout.row_axes, self._cell_field)
        self.others = [
            self._add(f"limit-{index}", NumberField(label=say(label)), limit)
            for index, (label, limit) in enumerate(zip(layout.limit_labels, old.limits, strict=True))
        ]
        if layout is DETAILED:
            self._add_settings(tables.consequence_classes)
        if any(cell.basis is Basis.UNCONFIRMED for cell in old.cells):
            label = _("I have checked the unconfirmed cells. Mark them as set by the plant.")
            self.others.append(self._add("is_confirmed", forms.BooleanField(label=label, required=False), False))
        self.descriptions = [(description_label(key), self._wording_fields(key)) for key in layout.start.descriptions]

    def _add(self, name: str, field: forms.Field, initial: Any) -> forms.BoundField:
        field.initial, self.fields[name] = initial, field
        field.widget.attrs["aria-label"] = field.label
        return self[name]

    def _cell_field(self, place: Place) -> forms.BoundField:
        label = self.layout.name_of(self.calibration.tables, self.old, place)
        field = forms.ChoiceField(label=label, choices=[(symbol, symbol) for symbol in self.layout.symbols])
        return self._add(_cell_name(place), field, self.old.cell(place).value)

    def _add_settings(self, classes: int) -> None:
        routes = [(route.value, say(label)) for route, label in ROUTE_LABELS.items()]
        fatal = forms.IntegerField(label=_("Lowest consequence class that can kill"), min_value=1, max_value=classes)
        self.others += [
            self._add(
                "route",
                forms.ChoiceField(label=_("The route that governs"), choices=routes),
                self.old.settings["route"],
            ),
            self._add("fatal_from_class", fatal, min(self.old.settings["fatal_from_class"], classes)),
        ]

    def _wording_fields(self, key: str) -> list[forms.BoundField]:
        return [
            self._add(
                _wording_name(key, code),
                forms.CharField(label=f"{description_label(key)} ({language})", required=False, max_length=300),
                self.old.descriptions[key].get(code, ""),
            )
            for code, language in settings.LANGUAGES
        ]

    def clean(self) -> None:
        for _label, fields in self.descriptions:
            if not any(self.cleaned_data.get(field.name) or field.name in self.errors for field in fields):
                self.add_error(fields[0].name, _("Fill this in, in at least one language."))

    def save(self) -> Calibration:
        if self.calibration.is_locked:
            raise Refusal(Message("This version has been used or adopted, and cannot change. Make a new version."))
        tables, new = self.calibration.tables, self._table()
        self.layout.check(tables, new)
        self.calibration.data = replace(tables, parts=tables.parts | {self.layout.key: new.to_json()}).to_json()
        self.calibration.save()
        return self.calibration

    def _table(self) -> Table:
        values, old = self.cleaned_data, self.old
        limits = tuple(values[f"limit-{index}"] for index in range(len(old.limits)))

        def cell(place: Place) -> Cell:
            """It keeps its basis only while it says the same thing between the same limits."""
            was, chosen = old.cell(place), values[_cell_name(place)]
            if was.basis is Basis.UNCONFIRMED:
                is_kept = chosen == was.value and not values["is_confirmed"]
            else:
                is_kept = chosen == was.value and limits == old.limits
            return was if is_kept else Cell(chosen, Basis.PLANT)

        return Table(
            old.shape,
            tuple(map(cell, old.places())),
            limits,
            {
                key: {code: values[_wording_name(key, code)] for code, _name in settings.LANGUAGES}
                for key in old.descriptions
            },
            {key: values[key] for key in old.settings},
        )


def _cell_name(place: Place) -> str:
    return "-".join(["cell", *map(str, place)])


def _wording_name(key: str, language: str) -> str:
    return f"{key.replace(' ', '-')}-{language}"
