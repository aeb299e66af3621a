"""The IEC 61508-6 formulas over arrays, for many designs of like channels at once."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from silapp.calc.messages import Message, Refusal
from verification.calc import limits
from verification.calc.formulas import LINEAR_LIMIT


@dataclass(frozen=True)
class Sweep:
    pfd_avg: NDArray[np.float64]
    pfh_per_hour: NDArray[np.float64]
    """With a trip on a detected failure."""
    in_range: NDArray[np.bool_]
    """False where the formulas no longer hold, and the exact model is needed."""


def sweep(
    needed: int,
    channels: int,
    *,
    lambda_du_per_hour: ArrayLike,
    lambda_dd_per_hour: ArrayLike,
    test_interval_hours: ArrayLike,
    test_coverage: ArrayLike,
    mission_time_hours: ArrayLike,
    mttr_hours: ArrayLike,
    mrt_hours: ArrayLike,
    beta: ArrayLike,
    beta_d: ArrayLike,
) -> Sweep:
    """One MooN voting. The other arguments are numbers or arrays, and broadcast against each other."""
    limits.Range(1, limits.MAX_CHANNELS).check(channels, "channels")
    limits.Range(1, channels).check(needed, "needed")
    du, dd, interval, coverage, mission, mttr, mrt, b, bd = _arrays(
        lambda_du_per_hour=(lambda_du_per_hour, limits.RATE_PER_HOUR),
        lambda_dd_per_hour=(lambda_dd_per_hour, limits.RATE_PER_HOUR),
        test_interval_hours=(test_interval_hours, limits.INTERVAL_HOURS),
        test_coverage=(test_coverage, limits.FRACTION),
        mission_time_hours=(mission_time_hours, limits.INTERVAL_HOURS),
        mttr_hours=(mttr_hours, limits.DURATION_HOURS),
        mrt_hours=(mrt_hours, limits.DURATION_HOURS),
        beta=(beta, limits.FRACTION),
        beta_d=(beta_d, limits.FRACTION),
    )
    if (interval > mission).any():
        message = Message("The test interval is longer than the mission time or the time to overhaul.")
        raise Refusal(message, "test_interval_hours")
    hidden = du * (coverage * interval + (1 - coverage) * mission)
    in_test_repair, in_restoration = du * mrt, dd * mttr
    in_repair = in_test_repair + in_restoration
    failures = channels - needed + 1
    if failures == 1:
        pfd, pfh = channels * (hidden / 2 + in_repair), channels * du
    else:
        own_du = (1 - b) * du
        own = (own_du + (1 - bd) * dd) / np.maximum(du + dd, np.finfo(float).tiny)
        terms = [own * (hidden / (position + 1) + in_repair) for position in range(1, failures + 1)]
        before_last = math.prod(terms[:-1]) * math.perm(channels, failures)
        pfd = before_last * terms[-1] + b * (hidden / 2 + in_test_repair) + bd * in_restoration
        pfh = np.minimum(before_last, channels) * own_du + b * du
    in_range = (hidden + in_repair <= LINEAR_LIMIT) & (pfd <= 1)
    return Sweep(np.minimum(pfd, 1.0), pfh, in_range)


def _arrays(**given: tuple[ArrayLike, limits.Range]) -> list[NDArray[np.float64]]:
    arrays, shape = [], np.broadcast_shapes()
    for field, (values, allowed) in given.items():
        try:
            array = np.asarray(values, dtype=float)
            shape = np.broadcast_shapes(shape, array.shape)
        except (ValueError, TypeError):
            raise Refusal(Message("Give a number, or as many numbers as for the others."), field) from None
        if array.size:
            allowed.check(float(array.min()), field)
            allowed.check(float(array.max()), field)
        arrays.append(array)
    # The first is a factor in every result, which thereby gets the full shape.
    return [np.broadcast_to(arrays[0], shape), *arrays[1:]]
