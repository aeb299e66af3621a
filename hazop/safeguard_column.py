"""The safeguards of a scenario, typed one to a line. A plus claims credit; nothing else does."""

from collections.abc import Iterable
from itertools import accumulate

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from hazop.analysis import assessment_of
from hazop.models import Safeguard, Scenario
from silapp.calc.barriers import Standing
from silapp.plants.models import Barrier
from silapp.sheets.action_columns import list_items
from silapp.sheets.cells import Cell, Line
from silapp.sheets.columns import Column, register_names
from silapp.sheets.grid import Row
from silapp.studies.models import Sheet


def _line(name: str, is_credited: bool) -> str:
    return f"+ {name}" if is_credited else f"({name})"


def _parse(line: str) -> tuple[str, bool]:
    """A plus may be typed before the brackets of a listed safeguard, or just inside them."""
    name = _unbracketed(line.removeprefix("+").strip())
    return name.removeprefix("+").strip(), line.startswith("+") or name.startswith("+")


def _unbracketed(text: str) -> str:
    """The brackets of "(A) or (B)" are part of the name."""
    depths = list(accumulate((sign == "(") - (sign == ")") for sign in text))
    if not (text.startswith("(") and text.endswith(")")) or (0 in depths[:-1] and depths[-1] == 0):
        return text
    return text[1:-1].strip()


class _SafeguardsColumn(Column):
    is_multiline = True

    def cell(self, row: Row) -> Cell:
        assessment = assessment_of(row.sheet, row.id)
        claims, lines = assessment.inputs.claims, []
        for claim, verdict in zip(claims, assessment.verdicts, strict=True):
            is_counted = verdict.standing is Standing.COUNTED
            lines.append(Line(claim.name if is_counted else f"({claim.name})", "item" if len(claims) > 1 else ""))
            if claim.is_credited and not is_counted:
                lines.append(Line(gettext("not counted"), "warning"))
        return Cell("\n".join(_line(claim.name, claim.is_credited) for claim in claims), tuple(lines) or None)

    def current(self, record: Scenario) -> str:
        return "\n".join(_line(*found) for found in record.safeguards.values_list("barrier__name", "is_credited"))

    def write(self, record: Scenario, text: str, sheet: Sheet) -> None:
        typed = [(name, is_credited) for name, is_credited in map(_parse, list_items(text)) if name]
        wanted = {Barrier.named(sheet.study.plant, name): is_credited for name, is_credited in typed}
        record.safeguards.exclude(barrier__in=wanted).delete()
        for position, (barrier, is_credited) in enumerate(wanted.items()):
            values = {"sheet": sheet, "position": position, "is_credited": is_credited}
            Safeguard.objects.update_or_create(scenario=record, barrier=barrier, defaults=values)

    def suggest(self, sheet: Sheet, typed: str, beside: str) -> Iterable[str]:
        name, is_credited = _parse(typed.strip())
        return [("+ " if is_credited else "") + found for found in register_names(Barrier, sheet, name.lstrip("("))]


SAFEGUARDS = _SafeguardsColumn("safeguards", _("Safeguards"), 19, hint="safeguards")
