"""The device types that a new plant starts with: those of Jansen's separator."""

from django.utils.translation import gettext as _

from silapp.plants.devices import DeviceType
from silapp.plants.models import Plant


def start_library(plant: Plant) -> None:
    """Systematic capability stays blank, since it belongs to a make and not to a kind of device."""
    kinds, sintef, exida = DeviceType.Component, _("SINTEF, as cited by Jansen"), _("exida, as cited by Jansen")
    note = _("Jansen gives λDU alone, and λDD is set to 0 here. Replace both with the figures of your own make.")
    types = [
        DeviceType(plant=plant, name=name, component=kind, lambda_du=rate, lambda_dd=0, source=source, description=note)
        for name, kind, rate, source in (
            (_("Level transmitter"), kinds.TRANSMITTER, 6.0e-7, sintef),
            (_("Isolator"), kinds.OTHER, 1.5e-7, exida),
            (_("MCC relay"), kinds.MOTOR_TRIP, 2.0e-7, sintef),
            (_("Solenoid valve"), kinds.SOLENOID_VALVE, 9.0e-7, sintef),
            (_("Valve with actuator"), kinds.VALVE, 2.1e-6, exida),
        )
    ]
    vendor = _("The vendor, as cited by Jansen")
    types.append(DeviceType(plant=plant, name=_("PLC"), component=kinds.INDUSTRIAL_PLC, pfd=5.0e-3, source=vendor))
    DeviceType.objects.bulk_create(types)
