import pytest

from silapp.plants.devices import Device, DeviceType
from tests.support.plants import client_of

NEW = "/plants/P/device-types/new/"
TYPED = {"name": "Radar", "rate_unit": "per_hour", "internal_fault_tolerance": "0"}


def test_a_type_keeps_its_rates_in_the_unit_of_their_source(member, plant):
    client = client_of(member)
    client.post(NEW, TYPED | {"rate_unit": "fit", "lambda_du": "86", "lambda_dd": "0", "systematic_capability": "2"})
    radar = DeviceType.objects.get(name="Radar")
    assert (radar.rate_unit, radar.lambda_du, radar.lambda_dd, radar.lambda_su) == ("fit", 86, 0, None)
    client.post("/plants/P/devices/new/", {"name": "LT-1", "device_type": radar.id})
    assert Device.named(plant, "lt-1").device_type == radar
    assert "LT-1" in client.get(radar.get_absolute_url()).text


@pytest.mark.parametrize(
    ("values", "field"),
    [
        ({"lambda_du": "-1e-6"}, "lambda_du"),
        ({"lambda_sd": "600"}, "lambda_sd"),
        ({"lambda_du": "1e-6", "pfd": "0.01"}, "pfd"),
        ({"pfh_per_hour": "1e-8"}, "pfh_per_hour"),
        ({"safe_failure_fraction": "92"}, "safe_failure_fraction"),
    ],
)
def test_figures_that_cannot_be_right_are_refused_at_their_field(member, values, field):
    assert list(client_of(member).post(NEW, TYPED | values).context["form"].errors) == [field]
