"""The plant's library of frequencies and probabilities, and the typical values that it starts with."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from lopa.calc.notation import check_frequency, check_probability
from lopa.models import LibraryValue
from silapp.calc.messages import Refusal
from silapp.plants.models import Plant
from silapp.web.forms import RecordForm
from silapp.web.usage import places_of
from silapp.web.wording import say

_TYPICAL = {
    LibraryValue.Kind.CAUSE: [
        (_("Control loop fails"), 0.1),
        (_("Regulator fails"), 0.1),
        (_("Pump seal fails"), 0.1),
        (_("Hose fails"), 0.1),
        (_("Cooling water is lost"), 0.1),
        (_("Power is lost"), 0.1),
        (_("Gasket blows out"), 0.01),
        (_("Relief valve opens spuriously"), 0.01),
        (_("External impact"), 0.01),
        (_("Large external fire"), 0.01),
        (_("Lightning strikes"), 1e-3),
        (_("Atmospheric tank fails"), 1e-3),
        (_("Pressure vessel fails"), 1e-6),
    ],
    LibraryValue.Kind.BARRIER: [
        (_("Control loop (BPCS)"), 0.1),
        (_("Operator on alarm"), 0.1),
        (_("Check valve"), 0.1),
        (_("Relief valve"), 0.01),
        (_("Rupture disc"), 0.01),
        (_("Dike"), 0.01),
        (_("Open vent"), 0.01),
        (_("Fireproofing"), 0.01),
        (_("Flame arrester"), 0.01),
    ],
}


def add_typical_values(plant: Plant) -> None:
    source = gettext("Typical value, second-hand from CCPS. Check it for this plant.")
    LibraryValue.objects.bulk_create(
        LibraryValue(plant=plant, name=str(name), kind=kind, value=value, source=source)
        for kind, entries in _TYPICAL.items()
        for name, value in entries
    )


class LibraryValueForm(RecordForm):
    class Meta:
        model = LibraryValue
        fields = ["name", "kind", "value", "source", "description"]

    def clean(self) -> None:
        super().clean()
        kind, value = self.cleaned_data.get("kind"), self.cleaned_data.get("value")
        if not kind or value is None:
            return
        is_frequency = kind == LibraryValue.Kind.CAUSE
        was_frequency = self.instance.kind == LibraryValue.Kind.CAUSE
        if not self.is_new and is_frequency != was_frequency and places_of(self.instance):
            self.add_error("kind", gettext("It is in use, so it cannot change between frequency and probability."))
        try:
            (check_frequency if is_frequency else check_probability)(value)
        except Refusal as refusal:
            self.add_error("value", say(refusal))
