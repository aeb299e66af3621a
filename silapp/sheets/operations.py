"""The edits that a worksheet sends. Each carries its own id, so that sending it twice does it once."""

from typing import Annotated, Any, ClassVar, Literal
from uuid import UUID

from django.db import IntegrityError
from pydantic import BaseModel, Field, TypeAdapter

from silapp.accounts.models import User
from silapp.calc.characters import in_typed_order
from silapp.calc.messages import Message, Refusal
from silapp.history.authorship import last_change
from silapp.history.changes import change
from silapp.history.models import Entry
from silapp.sheets import copying, numbering, rows, undoing
from silapp.sheets.columns import Column
from silapp.sheets.grid import Grid
from silapp.sheets.kinds import KINDS
from silapp.sheets.models import Branch, NumberedRow, OutlineRow
from silapp.studies.models import Sheet

MAX_CELL_LENGTH = 10_000
MAX_CELL_LINES = 200

_UNKNOWN = Message("The page is out of date. Reload it.")

Answer = dict[str, Any]


class Conflict(Exception):
    def __init__(self, theirs: str, who: str) -> None:
        self.theirs = theirs
        self.who = who


class _Operation(BaseModel):
    id: UUID
    grid: str = ""

    spans_studies: ClassVar[bool] = False

    def apply(self, sheet: Sheet, user: User | None) -> Answer | None:
        raise NotImplementedError

    def repeat(self, sheet: Sheet) -> Answer:
        """The answer when it was done before, but the browser never heard."""
        return {}

    def _grid(self, sheet: Sheet) -> Grid:
        grid = KINDS[sheet.kind].grid(self.grid)
        if grid is None:
            raise Refusal(_UNKNOWN)
        if grid.is_fixed and not isinstance(self, SetCell):
            raise Refusal(Message("Rows cannot be added, moved or deleted in this part of the sheet."))
        return grid

    def _record(self, sheet: Sheet, level: int, record_id: UUID, *, anywhere: bool = False) -> Branch:
        levels = self._grid(sheet).levels
        if not -len(levels) <= level < len(levels):
            raise Refusal(_UNKNOWN)
        within = {"sheet__study__plant_id": sheet.study.plant_id} if anywhere else {"sheet": sheet}
        for record in levels[level].objects.filter(id=record_id, **within).order_by():
            if record.sheet_id == sheet.id:
                record.sheet = sheet
            return record
        raise Refusal(rows.ROW_GONE)


class SetCell(_Operation):
    type: Literal["set"]
    column: str
    target: UUID
    base: str
    """The text that the writer saw. The save is refused if the cell holds another."""
    value: str

    def apply(self, sheet: Sheet, user: User | None) -> Answer:
        column, record = self._place(sheet)
        text, current = clean(self.value), column.current(record)
        if text == current:
            return {"text": current}
        if current != self.base:
            last = last_change(self._grid(sheet), column, str(record.id))
            raise Conflict(current, last.user_name if last else "")
        column.write(record, text, sheet)
        return {"text": column.current(record)}

    def repeat(self, sheet: Sheet) -> Answer:
        # If anything has happened since, the text may be someone else's, which this writer has not seen.
        if Entry.objects.filter(study_id=sheet.study_id).latest("id").change != self.id:
            return {}
        column, record = self._place(sheet)
        return {"text": column.current(record)}

    def _place(self, sheet: Sheet) -> tuple[Column, Branch]:
        column = self._grid(sheet).column(self.column)
        if column is None or not column.is_editable:
            raise Refusal(_UNKNOWN)
        return column, self._record(sheet, column.level, self.target)


class Insert(_Operation):
    type: Literal["insert"]
    path: list[UUID]
    beside: UUID | None = None
    above: bool = False

    def apply(self, sheet: Sheet, user: User | None) -> None:
        grid = self._grid(sheet)
        self._check_ids(sheet, grid)
        rows.insert(sheet, grid, self.path, self.beside, above=self.above)

    def _check_ids(self, sheet: Sheet, grid: Grid) -> None:
        """The browser makes them up. Actions and history find a row by its id alone, so no two may ever share one."""
        levels: dict[UUID | None, Any] = dict(zip(self.path, grid.levels, strict=False))
        if len(levels) < len(self.path):
            raise Refusal(_UNKNOWN)
        made = Entry.objects.filter(object_id__in=levels, action=Entry.Action.INSERT)
        if any(entry.sheet_id != sheet.id or entry.model is not levels.get(entry.object_id) for entry in made):
            raise Refusal(_UNKNOWN)


class Delete(_Operation):
    type: Literal["delete"]
    level: int
    target: UUID

    def apply(self, sheet: Sheet, user: User | None) -> None:
        rows.delete(self._record(sheet, self.level, self.target))


class Move(_Operation):
    type: Literal["move"]
    level: int
    target: UUID
    up: bool

    def apply(self, sheet: Sheet, user: User | None) -> None:
        rows.move(self._record(sheet, self.level, self.target), up=self.up)


class Indent(_Operation):
    type: Literal["indent", "outdent"]
    target: UUID

    def apply(self, sheet: Sheet, user: User | None) -> None:
        record = self._record(sheet, -1, self.target)
        if not isinstance(record, OutlineRow):
            raise Refusal(_UNKNOWN)
        (rows.indent if self.type == "indent" else rows.outdent)(record)


class Duplicate(_Operation):
    type: Literal["duplicate"]
    level: int
    target: UUID

    def apply(self, sheet: Sheet, user: User | None) -> None:
        record = self._record(sheet, self.level, self.target)
        copying.copy_branch(self._grid(sheet), record, record)


class Place(_Operation):
    """Copy or move a branch from any sheet of the plant to after `beside`, or to the end."""

    type: Literal["place"]
    level: int
    source: UUID
    beside: UUID | None = None
    is_move: bool

    spans_studies = True

    def apply(self, sheet: Sheet, user: User | None) -> None:
        source = self._record(sheet, self.level, self.source, anywhere=True)
        if self.beside is None and source.parent_field:
            raise Refusal(Message("Add a row first, to paste beside."))
        beside = self._record(sheet, self.level, self.beside) if self.beside else sheet
        (copying.move_branch if self.is_move else copying.copy_branch)(self._grid(sheet), source, beside)


class Renumber(_Operation):
    type: Literal["renumber"]

    def apply(self, sheet: Sheet, user: User | None) -> None:
        if not issubclass(self._grid(sheet).leaf, NumberedRow):
            raise Refusal(_UNKNOWN)
        numbering.renumber(sheet, self._grid(sheet))


class Undo(_Operation):
    """Undoing an undo is a redo."""

    type: Literal["undo"]
    change: UUID

    spans_studies = True

    def apply(self, sheet: Sheet, user: User | None) -> None:
        undoing.undo(user, sheet.study.plant_id, self.change)


Operation = Annotated[
    SetCell | Insert | Delete | Move | Indent | Duplicate | Place | Renumber | Undo, Field(discriminator="type")
]
OPERATION: TypeAdapter[Operation] = TypeAdapter(Operation)


def perform(user: User | None, sheet: Sheet, operation: Operation) -> Answer:
    """Raises `Refusal` or `Conflict`, and has then changed nothing."""
    try:
        with change(user, sheet.study, change_id=operation.id, whole_plant=operation.spans_studies) as made:
            for plant_id in made.made_before_in:
                if plant_id != sheet.study.plant_id:
                    raise Refusal(_UNKNOWN)
                return operation.repeat(sheet)
            return operation.apply(sheet, user) or {}
    except IntegrityError:
        raise Refusal(_UNKNOWN) from None


def clean(text: str) -> str:
    """Leading blank lines stay, since a line's place can have meaning."""
    text = in_typed_order(text).replace("\r\n", "\n").replace("\r", "\n").replace("\x00", "").rstrip().lstrip(" \t")
    if len(text) > MAX_CELL_LENGTH or text.count("\n") >= MAX_CELL_LINES:
        message = Message(
            "A cell holds at most {length} characters and {lines} lines.",
            length=MAX_CELL_LENGTH,
            lines=MAX_CELL_LINES,
        )
        raise Refusal(message)
    return text
