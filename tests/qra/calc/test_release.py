import json
import math
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qra.calc.release import Leak, diameter_for_m, outflow, release_rate
from qra.calc.states import find_state
from qra.calc.substances import BUILT_IN, Properties, Substance, find_substance
from silapp.calc.messages import Refusal

NITROGEN = Substance(name="nitrogen", fluid="Nitrogen")
PROPYLENE_SHEET = Properties(
    molar_mass_kg_per_mol=0.0421,
    boiling_point_k=225.5,
    latent_heat_j_per_kg=439e3,
    liquid_density_kg_per_m3=610,
    liquid_heat_capacity_j_per_kg_k=2200,
    vapour_heat_capacity_j_per_kg_k=1300,
)


def rate(**changes):
    leak = {"substance": "propylene", "pressure_barg": 6, "opening": "hole", "diameter_m": 0.01}
    return release_rate(Leak(**leak | changes)).rate_kg_per_s


def test_choked_nitrogen_agrees_with_the_ideal_gas_formula():
    ideal = 1.101325e6 * math.sqrt(1.4 * 0.028013 / (8.314 * 300) * (2 / 2.4) ** 6)
    found = rate(substance=NITROGEN, phase="gas", pressure_barg=10, temperature_c=26.85)
    assert found == pytest.approx(0.62 * math.pi * 0.005**2 * ideal, rel=0.02)


def test_gas_at_a_small_overpressure_flows_like_a_liquid():
    bernoulli = 0.62 * math.pi * 0.005**2 * math.sqrt(2 * 1.149 * 1000)
    found = rate(substance=NITROGEN, phase="gas", pressure_barg=0.01, temperature_c=26.85)
    assert found == pytest.approx(bernoulli, rel=0.01)


def test_a_substance_from_a_data_sheet_flows_like_the_real_one():
    typed = Substance(name="typed", properties=PROPYLENE_SHEET)
    assert rate(substance=typed, pressure_barg=1.5, opening="rupture", diameter_m=0.3) == pytest.approx(215, rel=0.06)


def test_pressure_above_the_vapour_pressure_adds_to_a_rupture():
    assert rate(opening="rupture", pressure_barg=13, temperature_c=7) > 2 * rate(opening="rupture")


@pytest.mark.parametrize("substance", BUILT_IN, ids=lambda substance: substance.name)
def test_every_built_in_substance_flows_near_bernoulli(substance):
    # Their liquids weigh 500 to 1600 kg/m³.
    assert 1.19 < rate(substance=substance.name.upper()) < 2.14


@given(
    st.floats(0.05, 30),
    st.floats(1e-3, 1),
    st.sampled_from(["hole", "rupture"]),
    st.sampled_from(["liquid", "gas"]),
)
def test_the_diameter_for_a_rate_gives_that_rate(pressure, diameter, opening, phase):
    state = find_state(find_substance("propylene"), phase, pressure)
    assert diameter_for_m(state, opening, outflow(state, opening, diameter)[0]) == pytest.approx(diameter)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"substance": "unobtainium"}, "no substance “unobtainium”"),
        ({"pressure_barg": 60}, "critical pressure"),
        ({"pressure_barg": 0}, "above 0 barg"),
        ({"temperature_c": 50}, "liquid below"),
        ({"temperature_c": -30, "phase": "gas"}, "liquid below"),
        ({"substance": "carbon monoxide", "phase": "gas"}, "Give the temperature"),
        ({"substance": Substance(name="x", fluid="Nonsense")}, "CoolProp has no fluid"),
        ({"substance": Substance(name="x", fluid="CO2")}, "normal boiling point"),
        ({"substance": Substance(name="x")}, "either a CoolProp fluid or"),
    ],
)
def test_an_impossible_leak_is_refused_with_the_cause(changes, cause):
    with pytest.raises(Refusal, match=cause):
        rate(**changes)


def test_the_command_prints_the_result_alone():
    leak = {"substance": "propylene", "pressure_barg": 6, "opening": "rupture", "diameter_m": 0.3}
    command = [sys.executable, "-m", "silapp", "calc", "release", "-"]
    done = subprocess.run(command, input=json.dumps(leak).encode(), capture_output=True, check=True)
    assert json.loads(done.stdout)["rate_kg_per_s"] == pytest.approx(472, rel=0.01)


def test_listing_the_methods_loads_no_heavy_library():
    code = "import sys, qra.calc.methods; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"numpy", "scipy", "CoolProp", "slabx"} & set(loaded.split())
