"""The device types that a new plant starts with."""

from django.utils.translation import gettext as _

from silapp.plants.devices import DeviceType
from silapp.plants.models import Plant
from silapp.web.wording import say
from verification.calc.examples import JANSEN_DEVICE_TYPES


def start_library(plant: Plant) -> None:
    """Systematic capability stays blank, since it belongs to a make and not to a kind of device."""
    note = _("Jansen gives λDU alone, and λDD is set to 0 here. Replace both with the figures of your own make.")
    DeviceType.objects.bulk_create(
        DeviceType(
            plant=plant,
            name=say(kind.name),
            component=kind.component,
            lambda_du=kind.lambda_du_per_hour,
            lambda_dd=None if kind.pfd else 0.0,
            pfd=kind.pfd,
            source=say(kind.source),
            description="" if kind.pfd else note,
        )
        for kind in JANSEN_DEVICE_TYPES
    )
