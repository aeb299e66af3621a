"""From a screening event to a HAZOP node."""

from django.utils import timezone
from django.utils.text import Truncator

from hazop.models import Event, Node
from hazop.node import GRID, NodeKind
from silapp.plants.models import NAME_LENGTH
from silapp.sheets import rows
from silapp.studies.models import Sheet


def carry_on(event: Event) -> Sheet:
    """The event's node, made if it has none. The rating stays behind: the HAZOP team makes its own."""
    if event.node is None:
        source = event.sheet
        event.node = Sheet.objects.create(
            study=source.study,
            kind=NodeKind.key,
            position=rows.free_position(source.study.sheets.all(), None),
            title=Truncator(" ".join(event.event.split()) or source.title).chars(NAME_LENGTH),
            unit=source.unit,
            equipment=source.equipment,
            documents=source.documents,
            date=timezone.localdate(),
        )
        Node.objects.create(sheet=event.node)
        rows.insert(event.node, GRID)
        event.save(update_fields=["node"])
    return event.node
