"""How often a demand meets a failed SIF, in Lundteigen's three ways."""

from dataclasses import dataclass, replace

from silapp.calc.messages import Message
from silapp.calc.numbers import HOURS_PER_YEAR, at_most
from silapp.calc.working import Result, Step
from verification.calc import limits
from verification.calc.demand import DemandMode, mode_of
from verification.calc.formulas import LINEAR_LIMIT

_RANGES = {
    "lambda_du_per_hour": limits.RATE_PER_HOUR,
    "test_interval_hours": limits.INTERVAL_HOURS,
    "demands_per_hour": limits.DEMANDS_PER_HOUR,
    "demand_duration_hours": limits.DURATION_HOURS,
    "restoration_hours": limits.DURATION_HOURS,
}


@dataclass(frozen=True, kw_only=True)
class DemandedChannel:
    lambda_du_per_hour: float
    test_interval_hours: float
    demands_per_hour: float
    demand_duration_hours: float
    restoration_hours: float


@dataclass(frozen=True, kw_only=True)
class HazardRate(Result):
    inputs: DemandedChannel
    mode: DemandMode
    markov_per_hour: float
    by_pfd_per_hour: float
    by_pfh_per_hour: float


def hazard_rate(channel: DemandedChannel) -> HazardRate:
    """The Markov rate is the steady flow into the hazardous state of her four-state chain."""
    for field, allowed in _RANGES.items():
        allowed.check(getattr(channel, field), field)
    rate, interval, demands = (
        channel.lambda_du_per_hour,
        channel.test_interval_hours,
        channel.demands_per_hour,
    )
    # The balance equations, with each state's probability as a multiple of that of the working state.
    failed = rate / (2 / interval + demands)
    demanded = demands * channel.demand_duration_hours / (1 + rate * channel.demand_duration_hours)
    flow = failed * demands + demanded * rate
    total = 1 + failed + demanded + flow * channel.restoration_hours
    pfd, unit = min(1.0, rate * interval / 2), Message("per hour")
    markov = Message(
        "P(failed) × demand rate + P(in demand) × λDU = {failed} × {demands} + {demanded} × {rate}",
        failed=failed / total,
        demands=demands,
        demanded=demanded / total,
        rate=rate,
    )
    by_pfd = Message("demand rate × λDU·T/2 = {demands} × {pfd}", demands=demands, pfd=pfd)
    not_linear = Message(
        "λDU × T is {exposure}. The hazard rate by PFD holds up to about {limit}.",
        exposure=rate * interval,
        limit=LINEAR_LIMIT,
    )
    too_often = Message("The hazard rate by PFD exceeds the failure rate, which is not realistic. Use PFH.")
    return HazardRate(
        inputs=channel,
        mode=mode_of(demands * HOURS_PER_YEAR),
        markov_per_hour=flow / total,
        by_pfd_per_hour=demands * pfd,
        by_pfh_per_hour=rate,
        steps=(
            Step(Message("Hazard rate by PFD"), by_pfd, demands * pfd, unit),
            Step(Message("Hazard rate by PFH"), "λDU", rate, unit),
            Step(Message("Hazard rate by the Markov model"), markov, flow / total, unit),
        ),
        warnings=(
            *(() if at_most(rate * interval, LINEAR_LIMIT) else (not_linear,)),
            *(() if at_most(demands * pfd, rate) else (too_often,)),
        ),
    )


def hazard_curves(channel: DemandedChannel, points: int = 81) -> list[HazardRate]:
    """The three rates from 1e-6 to 1e-2 demands an hour, or wider so as to take in the channel's own."""
    limits.Range(2, 10_000).check(points, "points")
    own = hazard_rate(channel).inputs.demands_per_hour
    lowest, highest = min(1e-6, max(own, 1e-12)), max(1e-2, own)
    demands = (min(highest, lowest * (highest / lowest) ** (i / (points - 1))) for i in range(points))
    return [hazard_rate(replace(channel, demands_per_hour=rate)) for rate in demands]


def equivalent_channel(
    pfd_avg: float,
    pfh_per_hour: float,
    demands_per_year: float,
    demand_duration_hours: float = 24.0,
    restoration_hours: float = 24.0,
) -> DemandedChannel | None:
    """The single channel with a whole SIF's PFD and PFH, to mark the SIF on the curves.

    None if no channel has them. The two durations are Lundteigen's, and matter little.
    """
    interval_hours = 2 * pfd_avg / pfh_per_hour if 0 < pfh_per_hour <= limits.RATE_PER_HOUR.highest else 0.0
    if not limits.INTERVAL_HOURS.lowest <= interval_hours <= limits.INTERVAL_HOURS.highest:
        return None
    return DemandedChannel(
        lambda_du_per_hour=pfh_per_hour,
        test_interval_hours=interval_hours,
        demands_per_hour=demands_per_year / HOURS_PER_YEAR,
        demand_duration_hours=demand_duration_hours,
        restoration_hours=restoration_hours,
    )
