import pytest

from silapp.plants.devices import DeviceType
from tests.verification.verifier import Verifier


@pytest.fixture
def make(plant):
    """1000 FIT and a yearly test give each device a PFD of 0.00438."""
    values = {"lambda_du": 1000, "lambda_dd": 0, "systematic_capability": 3, "component": "valve"}
    return DeviceType.objects.create(plant=plant, name="Make", rate_unit="fit", **values)


@pytest.fixture
def sif(member, study, scribe, make):
    """Three devices in series, which pass the SIL 1 of one HAZOP row with a PFD of 0.01314."""
    scribe.add(text="Blocked outlet", consequence="Leak", severity="311", likelihood="2", sif="Trip")
    return Verifier(member, study, "Trip").complete()
