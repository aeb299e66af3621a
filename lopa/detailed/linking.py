"""From HAZOP rows to a detailed analysis. Call these inside a change."""

from django.db.models import QuerySet

from hazop.models import Scenario
from lopa.claims import BARRIER_ROLES
from lopa.models import Initiator, Measure, Mitigation, Prevention
from silapp.plants.models import Barrier
from silapp.sheets.columns import store
from silapp.sheets.rows import free_position
from silapp.studies.models import Sheet, Study

# Any other barrier is put after the demand, where it does not lower the demand rate, until the team moves it.
ROLES_BEFORE: dict[str, str] = {
    Barrier.Kind.BPCS: Prevention.Role.BPCS,
    Barrier.Kind.ALARM: Prevention.Role.HUMAN,
    Barrier.Kind.HUMAN: Prevention.Role.HUMAN,
}


def rated_rows(study: Study) -> QuerySet[Scenario]:
    rows = Scenario.objects.filter(sheet__study=study).exclude(severity={}).select_related("sheet", "cause", "sif")
    return rows.order_by("sheet__position", "cause__deviation__position", "cause__position", "position")


def link(cause: Initiator, row: Scenario) -> None:
    """The row's barriers come along, each against this cause only. Those without credit are listed as measures."""
    store(cause, scenario=row)
    sheet = cause.sheet
    for safeguard in row.safeguards.select_related("barrier"):
        barrier = safeguard.barrier
        layer = _layer_of(sheet, barrier)
        if safeguard.is_credited:
            _cover(layer or _new_layer(sheet, barrier), cause)
        elif not layer and not Measure.objects.filter(sheet=sheet, barrier=barrier).exists():
            Measure.objects.create(sheet=sheet, barrier=barrier, position=_last(Measure, sheet))


def move_across(layer: Prevention | Mitigation) -> Prevention | Mitigation:
    """A barrier from before the demand to after it, or back."""
    other = Mitigation if isinstance(layer, Prevention) else Prevention
    kept = ("sheet", "text", "barrier", "probability", "library_value", "scope", "source", "justification")
    # The line for the control system or for people says what the barrier is, which must not be lost on the way.
    if layer.barrier and not layer.barrier.kind and layer.role in ROLES_BEFORE.values():
        store(layer.barrier, kind=BARRIER_ROLES[layer.role])  # type: ignore[arg-type]
    role = ROLES_BEFORE.get(layer.barrier.kind) if layer.barrier and other is Prevention else None
    moved = other.objects.create(
        **{name: getattr(layer, name) for name in kept},
        role=role or other.Role.BARRIER,
        position=_last(other, layer.sheet),
    )
    for coverage in layer.coverage.all():
        moved.coverage.create(sheet=layer.sheet, initiator_id=coverage.initiator_id)
    layer.delete()
    return moved


def _layer_of(sheet: Sheet, barrier: Barrier) -> Prevention | Mitigation | None:
    where = {"sheet": sheet, "barrier": barrier}
    return Prevention.objects.filter(**where).first() or Mitigation.objects.filter(**where).first()


def _new_layer(sheet: Sheet, barrier: Barrier) -> Prevention | Mitigation:
    model = Prevention if barrier.kind in ROLES_BEFORE else Mitigation
    role = ROLES_BEFORE.get(barrier.kind, Mitigation.Role.BARRIER)
    return model.objects.create(
        sheet=sheet, barrier=barrier, role=role, scope=model.Scope.SOME, position=_last(model, sheet)
    )


def _cover(layer: Prevention | Mitigation, cause: Initiator) -> None:
    if layer.scope == layer.Scope.SOME:
        layer.coverage.get_or_create(sheet=layer.sheet, initiator=cause)


def _last(model: type[Prevention | Mitigation | Measure], sheet: Sheet) -> float:
    return free_position(model.objects.filter(sheet=sheet), None)
