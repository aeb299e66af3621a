"""Speed of the exact model, and of a sweep by formula against a loop over PyPFD."""

import statistics
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from silapp.calc.numbers import HOURS_PER_YEAR
from verification.calc.design import Design, Device, Group, PartialStroke
from verification.calc.reliability import pfd_over_time, reliability
from verification.calc.sweep import sweep
from verification.calc.units import HOURS_PER_MONTH

REQUIRES = ["PyPFD==2026.0.0.4"]

VOTINGS = ((1, 1), (1, 2), (2, 2), (2, 3), (1, 3))
DESIGNS = 10_000


def run() -> dict[str, Any]:
    plain, stroked = _design(None), _design(PartialStroke(HOURS_PER_MONTH, 0.6))
    return {
        "exact_ms": _median_ms(lambda: reliability(plain)),
        "exact_with_monthly_stroke_ms": _median_ms(lambda: reliability(stroked)),
        "curve_ms": _median_ms(lambda: pfd_over_time(stroked)),
        **_sweep_against_pypfd(),
    }


def _median_ms(work: Callable[[], object], repeats: int = 21) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return round(1000 * statistics.median(times), 3)


def _design(stroke: PartialStroke | None) -> Design:
    """2oo3 sensors, 1oo2 logic and 1oo2 valves over 20 years, with imperfect yearly tests."""
    base = Device(tag="", test_interval_hours=HOURS_PER_YEAR, test_coverage=0.9, mttr_hours=8, mrt_hours=24)

    def group(tag: str, needed: int, count: int, du: float, dd: float, **more: Any) -> tuple[Group]:
        device = replace(base, lambda_du_per_hour=du, lambda_dd_per_hour=dd, **more)
        channels = tuple(replace(device, tag=f"{tag}-{n}") for n in range(count))
        return (Group(name=tag, needed=needed, channels=channels, beta=0.1, beta_d=0.05),)

    return Design(
        sensors=group("PT", 2, 3, 5e-7, 8e-7),
        logic=group("PLC", 1, 2, 1e-8, 1e-6),
        final_elements=group("XV", 1, 2, 2.1e-6, 4e-7, partial_stroke=stroke),
        mission_time_hours=20 * HOURS_PER_YEAR,
        trips_on_detected_failure=True,
    )


def _sweep_against_pypfd() -> dict[str, Any]:
    import PyPFD

    rng, size = np.random.default_rng(61508), DESIGNS // len(VOTINGS)
    du, dd = 10 ** rng.uniform(-8, -5.5, (2, size))
    beta, beta_d = rng.uniform(0.01, 0.2, (2, size))
    months, repair = rng.integers(1, 37, size).astype(float), rng.uniform(4, 72, size)
    # Each side gets its input in the form that is fastest for it.
    rows = np.column_stack([du, dd, beta, beta_d, months, repair]).tolist()
    columns: dict[str, Any] = {
        "lambda_du_per_hour": du,
        "lambda_dd_per_hour": dd,
        "test_interval_hours": months * HOURS_PER_MONTH,
        "test_coverage": 1.0,
        "mission_time_hours": 20 * HOURS_PER_YEAR,
        "mttr_hours": repair,
        "mrt_hours": repair,
        "beta": beta,
        "beta_d": beta_d,
    }

    def ours() -> list[Any]:
        return [sweep(needed, count, **columns).pfd_avg for needed, count in VOTINGS]

    def theirs() -> list[Any]:
        return [[PyPFD.pfd_RBD_avg_MooN(needed, count, *row) for row in rows] for needed, count in VOTINGS]

    difference = float(np.abs(np.array(ours()) / np.array(theirs()) - 1).max())
    if not difference < 1e-9:
        raise AssertionError(f"The sweep and PyPFD differ by {difference:.1e}.")
    sweep_ms, pypfd_ms = _median_ms(ours), _median_ms(theirs)
    return {
        "sweep_ms": sweep_ms,
        "pypfd_ms": pypfd_ms,
        "speedup_vs_pypfd": round(pypfd_ms / sweep_ms, 1),
        "largest_relative_difference": difference,
    }
