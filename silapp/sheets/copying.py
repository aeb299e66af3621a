"""Copying and moving branches and whole sheets within a plant. Call these inside a change."""

import copy
import uuid
from typing import Any

from silapp.calc import references
from silapp.calc.messages import Message, Refusal
from silapp.sheets import numbering, rows
from silapp.sheets.grid import Grid
from silapp.sheets.kinds import KINDS
from silapp.sheets.models import ActionLink, Branch, NumberedRow, SheetContent
from silapp.sheets.row_actions import add_action, unlink
from silapp.studies.models import Action, Sheet, Study, StudyContent
from silapp.web.usage import refusing_if_in_use


def copy_branch(grid: Grid, source: Branch, beside: Branch | Sheet, *, is_move: bool = False) -> None:
    """Put a copy after a record of the same level, or last in a sheet."""
    sheet = beside if isinstance(beside, Sheet) else beside.sheet
    _check_scale(source.sheet.study, sheet.study)
    originals = rows.with_parts(source)
    source = originals[0] = copy.copy(source)
    _put(source, beside)
    copies = _clone(originals, sheet, is_move)
    leaves = [(o, copies[o.id]) for o in originals if isinstance(o, NumberedRow)]
    for _, leaf in leaves:
        leaf.number = ""
    _save(originals, copies, sheet, is_move)
    numbering.number_new_rows(sheet, grid, [leaf for _, leaf in leaves])
    elsewhere = source.sheet.title if source.sheet_id != sheet.id else ""
    _follow_references(sheet, copies, {old.number: new.number for old, new in leaves}, elsewhere)


def move_branch(grid: Grid, source: Branch, beside: Branch | Sheet) -> None:
    """Within a sheet the rows keep their identity and numbers. Elsewhere they are new rows."""
    if source.sheet_id != (beside.id if isinstance(beside, Sheet) else beside.sheet_id):
        copy_branch(grid, source, beside, is_move=True)
        rows.delete(source)
    elif source != beside:
        if grid.is_outline and beside in rows.with_parts(source):
            raise Refusal(Message("A row cannot be moved in under itself."))
        emptied = rows.whole_row(source)
        _put(source, beside)
        source.save()
        if emptied != source:
            emptied.delete()


def copy_sheet(source: Sheet, study: Study, *, is_move: bool = False) -> Sheet:
    _check_scale(source.study, study)
    sheet = copy.copy(source)
    sheet.id, sheet.study, sheet._state.adding = uuid.uuid4(), study, True
    sheet.position = rows.free_position(study.sheets.all(), source.id)
    sheet.save()
    originals = [record for model in KINDS[source.kind].all_models for record in model.objects.filter(sheet=source)]
    _save(originals, _clone(originals, sheet, is_move), sheet, is_move)
    if is_move:
        delete_sheet(source)
    return sheet


def delete_sheet(sheet: Sheet) -> None:
    unlink(ActionLink.objects.filter(sheet=sheet))
    with refusing_if_in_use():
        sheet.delete()


def _put(record: Branch, beside: Branch | Sheet) -> None:
    if isinstance(beside, Sheet):
        siblings = type(record).objects.filter(sheet=beside)
    else:
        siblings = rows.siblings_of(beside)
        if record.parent_field:
            setattr(record, record.parent_field, getattr(beside, record.parent_field))
    record.position = rows.free_position(siblings, beside.id)


def _check_scale(source: Study, target: Study) -> None:
    if source.plant_id != target.plant_id:
        raise Refusal(Message("Rows can be copied only within a plant, since they link to its registers."))
    if source.calibration.tables.scale != target.calibration.tables.scale:
        raise Refusal(Message("The two studies rate on different scales, so the classes would change meaning."))


def _clone(originals: list[Any], sheet: Sheet, is_move: bool) -> dict[uuid.UUID, Any]:
    """Unsaved copies by the id of the original, pointing to each other where the originals do."""
    ids = {original.id: uuid.uuid4() for original in originals}
    copies = {}
    for original in originals:
        values = {field.attname: getattr(original, field.attname) for field in original._meta.fields}
        for field in original._meta.fields:
            if field.name in original.not_copied and not is_move:
                values[field.attname] = field.get_default()
            elif field.is_relation and field.name not in ("sheet", "action") and values[field.attname]:
                values[field.attname] = ids.get(values[field.attname]) or _outside(original, field, sheet)
        copies[original.id] = type(original)(**values | {"id": ids[original.id], "sheet_id": sheet.id})
    return copies


def _outside(original: SheetContent, field: Any, sheet: Sheet) -> uuid.UUID | None:
    """A link out of what is copied. It cannot reach into another study, whose revisions would not hold it."""
    target = getattr(original, field.name)
    owner = target.sheet if isinstance(target, SheetContent) else target
    if not isinstance(owner, Sheet | StudyContent) or owner.study_id == sheet.study_id:
        return target.pk  # type: ignore[no-any-return]
    if field.null and field.name in original.not_copied:
        return None
    raise Refusal(Message("It links to {target}, so it cannot go to another study.", target=str(target)))


def _save(originals: list[Any], copies: dict[uuid.UUID, Any], sheet: Sheet, is_move: bool) -> None:
    for model in KINDS[sheet.kind].models:
        model.objects.bulk_create([record for record in copies.values() if type(record) is model])
    for link in (original for original in originals if isinstance(original, ActionLink)):
        action, row = link.action, copies[link.row].id
        if is_move and action.study_id == sheet.study_id:
            ActionLink.objects.create(sheet=sheet, row=row, action=action, position=link.position)
            copies[action.id] = action
            continue
        # A copy is new work, whatever became of the original's action.
        names = [f.name for f in Action._meta.fields if f.name not in ("id", "study", "number")]
        values = {name: getattr(action, name) for name in (names if is_move else ["text", "owner", "due"])}
        copies[action.id] = add_action(sheet, row, link.position, **values)


def _follow_references(sheet: Sheet, copies: dict[uuid.UUID, Any], numbers: dict[str, str], elsewhere: str) -> None:
    new = {record.id for record in copies.values()}
    for record, field in numbering.citing_texts(sheet):
        if record.id in new:
            setattr(record, field, references.renumbered(getattr(record, field), numbers, elsewhere))
            record.save(update_fields=[field])
