"""Puts the calculation's inputs into a sheet's tables. Call it inside a change."""

from collections.abc import Iterable
from typing import Any

from silapp.calc.methods import Input
from silapp.sheets.models import Branch
from silapp.sheets.rows import free_position
from silapp.studies.models import Sheet


def append(sheet: Sheet, model: type[Branch], rows: Iterable[Input | dict[str, Any]]) -> list[Any]:
    """What an input was not given stays blank."""
    first, columns = free_position(model.objects.filter(sheet=sheet), None), {f.name for f in model._meta.fields}
    given = (row.model_dump(exclude_unset=True, exclude_none=True) if isinstance(row, Input) else row for row in rows)
    records = [
        model(sheet=sheet, position=first + index, **{key: row[key] for key in columns & row.keys()})
        for index, row in enumerate(given)
    ]
    return model.objects.bulk_create(records, batch_size=1000)
