"""Results that only some tabs show. They are calculated when a template asks for them."""

from dataclasses import replace
from functools import cached_property

from silapp.calc.messages import Message
from silapp.calc.working import Step
from verification.calc import advice
from verification.calc.chain import Layer, barrier_chain
from verification.calc.design import Device, Subsystem, devices_in
from verification.calc.hazard_rate import DemandedChannel, HazardRate, equivalent_channel, hazard_curves, hazard_rate
from verification.calc.reliability import pfd_over_time
from verification.calc.requirement import Requirement, Verdict
from verification.calc.units import time_in_words
from verification.calc.verify import Verification
from verification.drawing.charts import hazard_chart, pfd_chart

_CURVE_POINTS = 3000


class Figures:
    def __init__(self, verification: Verification) -> None:
        self._verification = verification
        self._reliability = verification.reliability
        self._design = verification.reliability.inputs
        self._demands_per_year = verification.operation.demands_per_year

    @property
    def pfd_chart(self) -> str:
        pfd = self._reliability.pfd
        # The model starts as it goes on, with the repairs after a test. A new SIF has had none.
        curve = pfd_over_time(self._design, _CURVE_POINTS)[1:]
        return pfd_chart(curve, pfd.value, self._verification.inputs.target_pfd) if pfd else ""

    @property
    def subsystem_shares(self) -> list[tuple[Subsystem, float]]:
        shares = self._reliability.shares
        return [(each, sum(share.fraction for share in shares if share.subsystem is each)) for each in Subsystem]

    @cached_property
    def hazard_rate(self) -> HazardRate | None:
        return hazard_rate(self._channel) if self._channel and self._demands_per_year is not None else None

    @property
    def hazard_chart(self) -> str:
        return hazard_chart(hazard_curves(self._channel), self.hazard_rate) if self._channel else ""

    @property
    def last_link(self) -> Step | None:
        """The SIF at the end of the chain, where it meets the demands of all causes."""
        pfd, pfh = (found.value if found else None for found in (self._reliability.pfd, self._reliability.pfh_per_hour))
        layer = Layer("", pfd, pfh, self._design.longest_test_interval_hours)
        chain = barrier_chain(self._demands_per_year, [layer], self._verification.inputs.demands.pfd_up_to_per_year)
        return replace(chain.steps[0], label=Message("Hazard rate after the SIF")) if chain.steps else None

    @property
    def has_gap(self) -> bool:
        return Verdict.FAIL in (self._verification.architecture.verdict, self._verification.probability.verdict)

    @cached_property
    def longest_intervals(self) -> list[tuple[Message, Message | None]]:
        """For all devices, and for each subsystem while the others are tested as now."""
        scopes: dict[Message, tuple[Device, ...]] = {Message("All devices"): self._design.devices}
        scopes |= {subsystem.label: devices_in(parts) for subsystem, parts in self._design.subsystems.items()}
        found = []
        for label, devices in scopes.items():
            if tags := [device.tag for device in devices if device.pfd is None]:
                hours = advice.longest_test_interval_hours(self._design, self._as_known, tags)
                found.append((label, time_in_words(hours) if hours else None))
        return found

    @cached_property
    def changes(self) -> list[advice.Change]:
        return advice.single_changes(self._design, self._as_known)

    @property
    def _as_known(self) -> Requirement:
        """Design help aims at the requirement as it stands, also while that may still rise."""
        return replace(self._verification.inputs, unsettled=())

    @cached_property
    def _channel(self) -> DemandedChannel | None:
        pfd, pfh = self._reliability.pfd, self._reliability.pfh_per_hour
        demands = 1.0 if self._demands_per_year is None else self._demands_per_year
        return equivalent_channel(pfd.value, pfh.value, demands) if pfd and pfh else None
