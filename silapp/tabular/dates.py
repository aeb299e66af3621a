"""Dates as people spell them. One that could be read two ways is never guessed."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache

ORDERS = ("dmy", "mdy", "ymd")

# How the months begin in English, Swedish, German, Dutch and Norwegian.
_NAMES = "jan/jän feb mar/mär/mrz/maa/mrt apr may/maj/mai/mei jun jul aug sep oct/okt nov dec/dez/des"
_MONTHS = {name: number for number, names in enumerate(_NAMES.split(), 1) for name in names.split("/")}
_TIME = re.compile(r"[ t,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[-+]\d\d:?\d\d)?$")
_WEEKDAY = re.compile(r"^(\w+(day|dag|tag|woch)|mon|tue|wed|thu|fri|sat|sun|den)\b[., ]+")
_THREE_PARTS = re.compile(r"(\d{1,4}|[^\W\d]+)([-./, ]+)(\d{1,2}|[^\W\d]+)[-./, ]+(\d{1,4})\.?")
_EXCEL_EPOCH = date(1899, 12, 30)


def read_date(text: str, order: str = "") -> date | None:
    """The date, if the text has one reading, or one in the given order of day, month and year.

    >>> read_date("3 maj 2026"), read_date("03/05/2026"), read_date("03/05/2026", "mdy")
    (datetime.date(2026, 5, 3), None, datetime.date(2026, 3, 5))
    """
    found = readings(text)
    dates = set(found.values())
    return dates.pop() if len(dates) == 1 else found.get(order)


def order_of(texts: Iterable[str]) -> str:
    """The one order that fits every date in a column, or "".

    >>> order_of(["03/05/2026", "25/05/2026", "2026-01-02"])
    'dmy'
    """
    possible = set(ORDERS)
    for text in texts:
        if found := readings(text).keys() - {""}:
            possible &= found
    return possible.pop() if len(possible) == 1 else ""


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, date]:
    """Each date that the text can mean, by order. The order is "" for a spelling that leaves no doubt."""
    if len(text) > 60:
        return {}
    text = _WEEKDAY.sub("", _TIME.sub("", unicodedata.normalize("NFKC", text).lower().strip()))
    text = re.sub(r"(?<=\d)(st|nd|rd|th|:e|:a)\b( of)?", "", text)
    if re.fullmatch(r"[345]\d{4}", text):
        return {"": _EXCEL_EPOCH + timedelta(days=int(text))}
    text = re.sub(r"^((?:19|20)\d\d)(\d\d)(\d\d)$", r"\1-\2-\3", text)
    if not (parts := _THREE_PARTS.fullmatch(text)):
        return {}
    first, separator, second, third = parts.groups()
    spelt = {"dmy": (third, second, first), "mdy": (third, first, second), "ymd": (first, second, third)}
    if first.isalpha():
        choices = {"": spelt["mdy"]}
    elif len(first) == 4:
        choices = {"": spelt["ymd"]}
    elif second.isalpha() or separator.startswith("."):
        choices = {"": spelt["dmy"]}
    else:
        choices = {order: spelt[order] for order in (ORDERS if separator == "-" else ORDERS[:2])}
    return {order: day for order, choice in choices.items() if (day := _date(*choice))}


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4):
        return None
    try:
        century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
        return date(century + int(year), _MONTHS.get(month[:3]) or int(month), int(day))
    except ValueError:
        return None
