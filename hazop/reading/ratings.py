"""Reads classes, counts and SILs, and carries foreign ratings over by the user's mapping."""

import re
import unicodedata
from functools import lru_cache

from hazop.calc.notation import DASHES, NEGLIGIBLE, parse_class, parse_severity
from hazop.reading.corrections import Job
from hazop.reading.results import Row
from hazop.reading.vocabulary import NOTHING, key
from silapp.calc.calibration import Calibration
from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import parse_number
from silapp.calc.sil import MATRIX_SYMBOLS


@lru_cache(maxsize=4096)
def whole_number(text: str) -> int | None:
    try:
        number = parse_number(text)
    except Refusal:
        return None
    return int(number) if number.is_integer() and 0 <= number < 1000 and "/" not in text else None


@lru_cache(maxsize=4096)
def split_classes(text: str) -> tuple[int | None, ...] | None:
    """
    >>> split_classes("5,3,2"), split_classes("5 / ? / 2"), split_classes("S2 - minor")
    ((5, 3, 2), (5, None, 2), None)
    """
    if (single := whole_number(text)) is not None:
        return (single,)
    text = unicodedata.normalize("NFKC", text)
    parts = re.split(r"\s*[,;/.]\s*|(?<=\d)\s*-\s*(?=\d)|\s+", text[:100])
    if not all(part in ("", "?", *DASHES) or (part.isdecimal() and len(part) < 3) for part in parts):
        return None
    return tuple(int(part) if part.isdecimal() else None for part in parts)


def read_own_rating(row: Row, field: str, text: str, job: Job) -> bool:
    """Set a field of the row from a cell. False if the cell cannot be read as that."""
    name, _, category = field.partition(":")
    if name == "sil":
        row.file_sil = _sil(text)
        return row.file_sil is not None or key(text) == "incomplete"
    if name == "barriers":
        row.file_barriers = 0 if text in DASHES or key(text) in NOTHING else whole_number(text)
        return row.file_barriers is not None
    if text in DASHES:
        row.too_small = row.too_small or field == "classes"
        return True
    try:
        _read_classes(row, name, category, split_classes(text) or (), job.calibration)
    except Refusal:
        return False
    return True


def _read_classes(row: Row, name: str, category: str, given: tuple[int | None, ...], calibration: Calibration) -> None:
    typed = ",".join("?" if value is None else str(value) for value in given)
    if name == "likelihood":
        row.likelihood = None if typed == "?" else parse_class(typed, len(calibration.likelihoods))
    elif category and typed != "?":
        row.classes[category] = parse_class(typed, calibration.consequence_classes)
    elif not category:
        classes = parse_severity(typed, calibration) or {}
        # A scribe who types "5" means the first category. In a file it may as well be the worst of them.
        if len(calibration.categories) not in (len(given), len(classes)):
            raise Refusal(typed)
        row.classes.update(classes)


@lru_cache(maxsize=256)
def _sil(text: str) -> str | None:
    if text in DASHES or key(text) in ("0", "nosil", "ingensil", "sil0", "none"):
        return "-"
    symbol = text if text == "*" else str(whole_number(re.sub(r"(?i)^sil[- ]?", "", text)))
    return symbol if symbol in MATRIX_SYMBOLS else None


def map_severity(row: Row, scale: str, value: str, category: str | None, job: Job) -> None:
    """`category` is "" for a severity that covers every category, and None for one that we lack."""
    mapped = _look_up(scale, value, job)
    keys = [category.key for category in job.calibration.categories]
    job.contents.scale_kinds[scale] = "severity"
    if mapped == NEGLIGIBLE:
        row.too_small = category == "" and not row.classes
        return
    if isinstance(mapped, int):
        if category is None:
            raise Refusal(Message("“{scale}” is not one of our categories. Map it to one by name.", scale=scale))
        mapped = dict.fromkeys([category] if category else keys, mapped)
    for name, number in mapped.items() if isinstance(mapped, dict) else ():
        if name not in keys or not 1 <= number <= job.calibration.consequence_classes:
            raise _no_such_class(scale, value)
        row.classes[name], row.too_small = max(number, row.classes.get(name, 0)), False


def map_likelihood(row: Row, scale: str, value: str, job: Job) -> None:
    mapped = _look_up(scale, value, job)
    job.contents.scale_kinds[scale] = "likelihood"
    if mapped is None or mapped == NEGLIGIBLE:
        return
    if not isinstance(mapped, int) or not 1 <= mapped <= len(job.calibration.likelihoods):
        raise _no_such_class(scale, value)
    row.likelihood = max(mapped, row.likelihood or 0)


def _look_up(scale: str, value: str, job: Job) -> int | str | dict[str, int] | None:
    mapped = job.corrections.scales.get(scale, {}).get(value)
    job.contents.scales.setdefault(scale, {})[value] = mapped
    return mapped


def _no_such_class(scale: str, value: str) -> Refusal:
    return Refusal(
        Message("“{value}” in “{scale}” is mapped to a class that does not exist.", value=value, scale=scale)
    )


def warn_of_unmapped(job: Job) -> None:
    for scale, values in job.contents.scales.items():
        if unmapped := sorted(value for value, mapped in values.items() if mapped is None):
            job.warn(
                Message(
                    "“{scale}” is on another scale than ours. These ratings are kept as notes, and left "
                    "blank until they are mapped: {values}.",
                    scale=scale,
                    values=unmapped[:20] + ["…"] * (len(unmapped) > 20),
                )
            )
