import json
from dataclasses import replace

import numpy as np
import pytest

from qra.calc.consequences import Consequences, calculate_consequences, consequence_key
from qra.calc.dispersion.models import MODELS
from qra.calc.inputs import PopulationCell, ReleasePoint
from qra.calc.risk import calculate_risk
from qra.calc.settings import Ambient, Settings
from qra.calc.substances import Flammability, Substance
from silapp.calc.messages import Refusal
from tests.qra.calc.sites import FROM_WEST, release, site, solve, weather

LEAK = release(rate_kg_per_s=50)


def test_the_key_ignores_frequency_place_wind_direction_and_people():
    moved = site(
        release(name="Other", rate_kg_per_s=50, frequency_per_year=0),
        weather=FROM_WEST,
        points=[ReleasePoint(name="A", x_m=9, y_m=9)],
        population=[PopulationCell(x_m=1, y_m=1, day=1, night=1)],
    )
    assert consequence_key(moved) == consequence_key(site(LEAK))


@pytest.mark.parametrize(
    "changed",
    [
        site(release(rate_kg_per_s=51)),
        site(release(rate_kg_per_s=50, pressure_barg=7)),
        site(release(rate_kg_per_s=50, duration_s=20)),
        site(release(rate_kg_per_s=50, height_m=7)),
        site(LEAK, weather=weather(wind_m_s=2)),
        site(LEAK, ambient=Ambient(roughness_m=1)),
        site(LEAK, settings=Settings()),
    ],
)
def test_stale_footprints_are_refused(changed):
    with pytest.raises(Refusal, match="Calculate the dispersion again"):
        calculate_risk(changed, calculate_consequences(site(LEAK)))


def test_footprints_survive_json():
    stored = calculate_consequences(site(LEAK))
    assert Consequences.model_validate(json.loads(stored.model_dump_json())) == stored


def test_progress_runs_to_the_end_and_can_cancel():
    analysis, seen = site(LEAK, release(name="S", mass_kg=900)), []
    calculate_consequences(analysis, lambda *counts: seen.append(counts))
    assert seen == [(0, 2), (1, 2), (2, 2)]

    def cancel(done, total):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        calculate_consequences(analysis, cancel)


def _crash(cloud):
    raise RuntimeError("diverged")


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (_crash, "diverged"),
        (lambda cloud: replace(cloud, peak=cloud.peak * np.nan), "not a number"),
        (lambda cloud: replace(cloud, peak=np.ones_like(cloud.peak)), "still exceeded"),
    ],
)
def test_a_failed_run_names_its_scenario(monkeypatch, spoil, cause):
    model = MODELS["gaussian"]
    monkeypatch.setitem(MODELS, "gaussian", replace(model, cloud=lambda *given: spoil(model.cloud(*given))))
    with pytest.raises(Refusal, match=f"R/b: Gaussian failed in class D at 5 m/s: .*{cause}"):
        calculate_consequences(site(LEAK))


@pytest.mark.parametrize(
    "releases",
    [
        [release(name=f"{rate}", rate_kg_per_s=rate) for rate in (3, 10, 40, 150, 600)],
        [
            release(name=f"{mass}", mass_kg=mass, pressure_barg=p)
            for mass, p in ((3e3, 6), (9e3, 2), (1e4, 12), (4e4, 9))
        ],
        [release(name=f"{rate}", substance="chlorine", rate_kg_per_s=rate) for rate in (2, 3, 4)],
    ],
    ids=["plumes", "puffs", "chlorine"],
)
def test_the_ladder_agrees_with_a_run_for_each_release(releases):
    quick, exact = (
        calculate_consequences(site(*releases, settings=Settings(interpolate=choice))) for choice in (True, False)
    )
    assert quick.model_runs < exact.model_runs
    for key, [footprint] in exact.footprints.items():
        assert quick.footprints[key][0].reach_m == pytest.approx(footprint.reach_m, rel=0.03)


def test_a_release_that_ends_before_its_cloud_is_grown_is_not_taken_as_endless():
    short, calm = release(rate_kg_per_s=500, duration_s=120), weather(stability="F", wind_m_s=1.5)
    quick, exact = (
        calculate_consequences(site(short, weather=calm, settings=Settings(interpolate=choice)))
        for choice in (True, False)
    )
    assert quick.footprints == exact.footprints


def test_an_added_light_gas_goes_to_the_gaussian_model_and_says_so():
    burning = Flammability(lower_limit=0.05, heat_of_combustion_j_per_kg=50e6)
    methane = Substance(name="methane", fluid="Methane", flammability=burning)
    leak = release(substance="methane", phase="gas", temperature_c=10, rate_kg_per_s=20)
    risk = solve(site(leak, substances=[methane], settings=Settings()))
    assert "SLAB does not apply, so Gaussian is used. Scenarios: R/b." in map(str, risk.warnings)


@pytest.mark.parametrize(
    ("substance", "cause"),
    [
        (Substance(name="x", fluid="Propane"), "flammable limit or a toxic probit"),
        (Substance(name="x", fluid="Toluene", probit={"a": -6.8, "b": 0.4, "n": 2.5}), "form a pool"),
    ],
)
def test_what_cannot_be_modelled_is_refused(substance, cause):
    with pytest.raises(Refusal, match=cause):
        calculate_consequences(site(release(substance="x", temperature_c=0, mass_kg=9), substances=[substance]))
