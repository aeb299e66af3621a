"""Equipment, weather and population from a spreadsheet, in either language."""

from typing import Any, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from qra import models, vocabulary
from qra.calc.tables import Table, Wording, find_headings, read_rows
from qra.calc.weather import check_weather
from qra.units import INPUTS
from silapp.calc.messages import Message, Refusal
from silapp.calc.methods import Input
from silapp.sheets.models import Branch
from silapp.tabular.grid import Grid, Number


class Importable(NamedTuple):
    model: type[Branch]
    title: StrOrPromise
    most_rows: int
    source_field: str = ""
    """Where the site says what its data came from."""

    @property
    def fields(self) -> list[Any]:
        keys = INPUTS[self.model].model_fields
        return [self.model._meta.get_field(key) for key in sorted(keys, key=lambda key: key not in ("tag", "kind"))]


IMPORTABLE = {
    "equipment": Importable(models.Item, _("Import equipment"), 5000),
    "weather": Importable(models.WeatherRow, _("Import weather"), 10_000, "weather_source"),
    "population": Importable(models.PopulationCell, _("Import population"), 10_000, "population_source"),
}

_SHORT_HEADINGS = {"x": "x_m", "y": "y_m", "dag": "day", "natt": "night", "stabilitet": "stability"}
_REMARKS = frozenset(
    {"comment", "comments", "description", "name", "note", "notes", "remark", "remarks"}
    | {"anmärkning", "benämning", "beskrivning", "kommentar", "namn"}
)


class Imported(NamedTuple):
    rows: list[Input]
    notes: list[Message]


def read_file(table: str, content: bytes, name: str, *, skips_unknown: bool = False, **defaults: Any) -> Imported:
    from silapp.tabular.files import read_grids

    wanted, kind = IMPORTABLE[table], INPUTS[IMPORTABLE[table].model]
    wording = _wording(wanted, skips_unknown)
    grid = _choose(read_grids(content, name), kind, wording)
    top = find_headings(kind, grid.rows, wording)[0]
    if sum(map(any, grid.rows[top + 1 :])) > wanted.most_rows:
        raise Refusal(Message("There can be at most {limit} rows.", limit=wanted.most_rows))
    rows: list[Any] = read_rows(kind, _cells(grid), wording, **defaults)
    if table == "weather":
        check_weather(rows)
    skipped = [heading for heading in grid.rows[top] if heading and wording.key(heading) not in kind.model_fields]
    left_out = [Message("These columns were left out: {names}.", names=skipped)] if skipped else []
    return Imported(rows, [*grid.warnings, *left_out])


def _wording(wanted: Importable, skips_unknown: bool) -> Wording:
    headings = vocabulary.in_any_language([(field.name, field.verbose_name) for field in wanted.fields])
    choices = [choice for field in wanted.fields for choice in field.choices or ()]
    values = vocabulary.in_any_language([(v.casefold(), label) for v, label in (*choices, *vocabulary.SUBSTANCES)])
    return Wording(_SHORT_HEADINGS | headings, values, _REMARKS, skips_unknown)


def _choose(grids: list[Grid], kind: type[Input], wording: Wording) -> Grid:
    """The one sheet that is such a table. Taking the first of two would leave out the other unseen."""
    required = {key for key, field in kind.model_fields.items() if field.is_required()} - {"substance"}
    headed = [(grid, *find_headings(kind, grid.rows, wording)) for grid in grids if grid.rows and not grid.hidden]
    if not headed:
        raise Refusal(Message("The file is empty."))
    whole = [grid for grid, top, _count in headed if required <= set(map(wording.key, grid.rows[top]))]
    if len(whole) > 1:
        names = [grid.name for grid in whole]
        raise Refusal(Message("The sheets {names} all hold such a table. Import one at a time.", names=names))
    return whole[0] if whole else max(headed, key=lambda found: found[2])[0]


def _cells(grid: Grid) -> Table:
    """A value that is merged down a column holds for each of its rows."""
    cells: list[list[Any]] = [[float(cell) if isinstance(cell, Number) else cell for cell in row] for row in grid.rows]
    for merge in (merge for merge in grid.merges if merge.left == merge.right):
        for row in cells[merge.top : merge.bottom + 1]:
            row[merge.left] = cells[merge.top][merge.left]
    return cells
