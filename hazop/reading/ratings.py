"""Reads classes, counts and SILs, and carries foreign ratings over by the user's mapping."""

import re
import unicodedata
from functools import lru_cache

from hazop.reading.corrections import TOO_SMALL, Job
from hazop.reading.results import Row
from hazop.reading.vocabulary import NOTHING, key
from silapp.calc.messages import Message, Refusal
from silapp.calc.numbers import parse_number
from silapp.calc.sil import MATRIX_SYMBOLS

DASHES = frozenset({"-", "–", "—", "−", "--"})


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
    classes = split_classes(text) or ()
    if name == "likelihood":
        keys, highest = [""], len(job.calibration.likelihoods)
    else:
        keys = [category] if category else [category.key for category in job.calibration.categories]
        highest = job.calibration.consequence_classes
    if len(classes) != len(keys) or not all(value is None or 1 <= value <= highest for value in classes):
        return False
    if name == "likelihood":
        row.likelihood = classes[0]
    else:
        row.classes.update((name, value) for name, value in zip(keys, classes, strict=True) if value)
    return True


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
    if mapped == TOO_SMALL:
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
    if mapped is None or mapped == TOO_SMALL:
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
