"""Criterion 3: enough hardware fault tolerance (HFT), and enough systematic capability."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from silapp.calc.messages import Message
from silapp.calc.numbers import at_least
from silapp.calc.working import Step
from verification.calc.demand import DemandMode
from verification.calc.design import Channel, Complexity, Component, Design, Device, Group, Part, children
from verification.calc.requirement import Criterion, Requirement, Route, judge
from verification.calc.validation import missing_structure

# The highest SIL at HFT 0, 1 and 2.
_TABLE_6_LOW_DEMAND = (2, 3, 4)
_TABLE_6_HIGH_DEMAND = (1, 3, 4)

_SFF_EDGES = (0.6, 0.9, 0.99)
_ROUTE_1H = {
    Complexity.A: ((1, 2, 3), (2, 3, 4), (3, 4, 4), (3, 4, 4)),
    Complexity.B: ((0, 1, 2), (1, 2, 3), (2, 3, 4), (3, 4, 4)),
}

# Jansen's figure 6: the least number of devices for SIL 1, 2 and 3, as far as the kind is accepted.
_JANSEN = {
    Component.PRESSURE_SWITCH: (1, 2, 3),
    Component.TRANSMITTER: (1, 2, 2),
    Component.SIL2_TRANSMITTER: (1, 1, 2),
    Component.RELAY: (1, 1, 2),
    Component.INDUSTRIAL_PLC: (1,),
    Component.SIL3_PLC: (1, 1, 1),
    Component.SOLENOID_VALVE: (1, 1, 2),
    Component.VALVE: (1, 2, 3),
    Component.MOTOR_TRIP: (1, 1, 2),
    # A kind that he does not list follows IEC 61511 table 6.
    Component.OTHER: (1, 1, 2),
}
_JANSEN_JUSTIFIED = _JANSEN | {Component.VALVE: (1, 1, 2)}


@dataclass(frozen=True)
class _Cap:
    """The highest SIL that one rule allows a device, or several alike."""

    tag: str
    sil: int
    rule: Message

    @property
    def reason(self) -> Message:
        if not self.sil:
            return Message("No SIL for {tag}: {rule}.", tag=self.tag, rule=self.rule)
        return Message("At most SIL {sil} for {tag}: {rule}.", tag=self.tag, sil=self.sil, rule=self.rule)


def judge_architecture(design: Design, requirement: Requirement, mode: DemandMode | None) -> Criterion:
    required, unfinished = requirement.need.sil, missing_structure(design)
    # Fault tolerance cannot be read from half a diagram.
    found = [] if unfinished else list(_caps(design, requirement.route, mode))
    caps = _joined(cap for cap in found if isinstance(cap, _Cap))
    missing = [*unfinished, *dict.fromkeys(blank for blank in found if isinstance(blank, Message))]
    sil = None if missing else min(cap.sil for cap in caps)
    if required is None:
        missing.append(Message("the required SIL"))
    missing += requirement.unsettled
    return judge(
        Message("Architecture"),
        [cap.reason for cap in caps if cap.sil < (required or 0)],
        missing,
        [cap.reason for cap in caps if cap.sil == sil],
        sil=sil,
        steps=[Step(Message("Highest SIL for {tag}", tag=cap.tag), cap.rule, cap.sil) for cap in caps],
    )


def fault_tolerances(part: Part) -> list[tuple[Device, int]]:
    """For each device: the fewest faults that defeat the part, with that device among them, less one."""
    if isinstance(part, Device):
        return [(part, part.internal_fault_tolerance)]
    inner = [fault_tolerances(child) for child in children(part)]
    to_defeat = [1 + min((hft for _, hft in found), default=0) for found in inner]
    spare = part.spare if isinstance(part, Group) else 0
    return [
        (device, hft + sum(sorted(to_defeat[:i] + to_defeat[i + 1 :])[:spare]))
        for i, found in enumerate(inner)
        for device, hft in found
    ]


def safe_failure_fraction(device: Device, credit_diagnostics: bool = True) -> float | None:
    """SFF = (λS + λDD) / λ, or the vendor's figure where a rate is blank."""
    du, dd = device.lambda_du_per_hour, device.lambda_dd_per_hour
    su, sd = device.lambda_su_per_hour, device.lambda_sd_per_hour
    if device.pfd is not None or du is None or dd is None or su is None or sd is None or not du + dd + su + sd:
        # The vendor's figure has the diagnostics in it.
        return device.safe_failure_fraction if credit_diagnostics or dd == 0 else None
    return (su + sd + (dd if credit_diagnostics else 0.0)) / (du + dd + su + sd)


def _joined(caps: Iterable[_Cap]) -> list[_Cap]:
    tags = defaultdict(list)
    for cap in caps:
        tags[cap.sil, cap.rule].append(cap.tag)
    return [_Cap(", ".join(found), sil, rule) for (sil, rule), found in tags.items()]


def _caps(design: Design, route: Route | None, mode: DemandMode | None) -> Iterator[_Cap | Message]:
    """For each device and rule, its cap or else what is missing."""
    for device, hft in fault_tolerances(Channel(design.parts)):
        if route is None:
            yield Message("the route for the architecture")
        elif mode is None:
            yield Message("the demand mode")
        elif route is Route.IEC_61511:
            yield _by_table_6(device, hft, mode)
        elif route is Route.ROUTE_1H:
            # In high demand, finding a fault in a lone device helps only if that trips the process.
            credit = hft > 0 or mode is DemandMode.LOW or bool(design.trips_on_detected_failure)
            yield _by_route_1h(device, hft, safe_failure_fraction(device, credit))
        else:
            yield _by_jansen(device, hft, mode)
        if (capability := device.systematic_capability) is None:
            yield Message("the systematic capability of {tag}", tag=device.tag)
        else:
            yield _Cap(device.tag, capability, Message("systematic capability {sc}", sc=capability))


def _by_table_6(device: Device, hft: int, mode: DemandMode) -> _Cap:
    row = _TABLE_6_LOW_DEMAND if mode is DemandMode.LOW else _TABLE_6_HIGH_DEMAND
    rule = Message("HFT {hft} in {mode}, by IEC 61511 table 6", hft=hft, mode=mode.label)
    return _Cap(device.tag, row[min(hft, 2)], rule)


def _by_route_1h(device: Device, hft: int, sff: float | None) -> _Cap | Message:
    if device.complexity is None:
        return Message("type A or B for {tag}", tag=device.tag)
    if sff is None:
        return Message("the failure rates that give the safe failure fraction of {tag}", tag=device.tag)
    row = _ROUTE_1H[device.complexity][sum(at_least(sff, edge) for edge in _SFF_EDGES)]
    rule = Message(
        "HFT {hft}, type {type} and SFF {percent} %, by route 1H",
        hft=hft,
        type=str(device.complexity),
        percent=100.0 * sff,
    )
    return _Cap(device.tag, row[min(hft, 2)], rule)


def _by_jansen(device: Device, hft: int, mode: DemandMode) -> _Cap | Message:
    if mode is not DemandMode.LOW:
        return Message("another route, since Jansen's table is for low demand only")
    if device.component is None:
        return Message("the kind of component for {tag}", tag=device.tag)
    plain, justified = (
        sum(hft + 1 >= least for least in table[device.component]) for table in (_JANSEN, _JANSEN_JUSTIFIED)
    )
    if plain == justified:
        return _Cap(device.tag, plain, Message("HFT {hft}, by Jansen's table", hft=hft))
    if why := device.justification.strip():
        rule = Message("HFT {hft}, by the lower number in Jansen's table ({why})", hft=hft, why=why)
        return _Cap(device.tag, justified, rule)
    rule = Message("HFT {hft}, by Jansen's table, where SIL {sil} needs a justification", hft=hft, sil=justified)
    return _Cap(device.tag, plain, rule)
