from django.utils.translation import gettext as _

from silapp.plants.devices import HOURS_PER_RATE_UNIT, RATES, Device, DeviceType
from silapp.web.fields import ProbabilityField
from silapp.web.forms import RecordForm

# Ninety failures a year. A rate above it is a figure per year or in FIT, typed as one per hour.
MAX_RATE_PER_HOUR = 0.01


class DeviceForm(RecordForm):
    class Meta:
        model = Device
        fields = ["name", "device_type", "equipment", "description"]


class DeviceTypeForm(RecordForm):
    class Meta:
        model = DeviceType
        fields = [
            "name",
            "component",
            "rate_unit",
            *RATES,
            "pfd",
            "pfh_per_hour",
            "complexity",
            "safe_failure_fraction",
            "systematic_capability",
            "internal_fault_tolerance",
            "source",
            "description",
        ]
        field_classes = {"pfd": ProbabilityField}

    def clean(self) -> None:
        super().clean()
        given = dict(self.cleaned_data)
        if unit := given.get("rate_unit"):
            for name in RATES:
                self._check_rate(name, HOURS_PER_RATE_UNIT[unit])
        self._check_rate("pfh_per_hour", 1.0)
        if not 0 <= (given.get("safe_failure_fraction") or 0) <= 1:
            self.add_error("safe_failure_fraction", _("Use a fraction from 0 to 1, such as 0.9 for 90 per cent."))
        if given.get("pfd") and (given.get("lambda_du") or given.get("lambda_dd")):
            self.add_error("pfd", _("Give dangerous failure rates or a fixed PFD, not both."))
        if given.get("pfh_per_hour") is not None and not given.get("pfd") and "pfd" not in self.errors:
            self.add_error("pfh_per_hour", _("A fixed PFH goes with a fixed PFD. Without one, give λDU instead."))

    def _check_rate(self, name: str, hours: float) -> None:
        per_hour = (self.cleaned_data.get(name) or 0) / hours
        if per_hour < 0:
            self.add_error(name, _("A failure rate cannot be negative."))
        elif per_hour > MAX_RATE_PER_HOUR:
            self.add_error(name, _("That is more than one failure in 100 hours. Check the unit."))
