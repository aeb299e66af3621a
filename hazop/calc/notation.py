"""Ratings as a scribe types them."""

import re

from silapp.calc.calibration import Calibration
from silapp.calc.messages import Message, Refusal

NEGLIGIBLE = "-"
DASHES = frozenset({"-", "–", "−", "—", "--"})


def parse_severity(text: str, calibration: Calibration) -> dict[str, int] | None:
    """A class for each category that has one, or None for "too small to rate".

    >>> from silapp.calc.default_calibration import DEFAULT
    >>> parse_severity("532", DEFAULT) == parse_severity("5, 3, 2", DEFAULT)
    True
    >>> parse_severity("5,,2", DEFAULT)
    {'health': 5, 'property': 2}
    """
    text, categories = text.strip(), calibration.categories
    if text in DASHES:
        return None
    parts = re.split(r"\s*[,;./]\s*|\s+", text)
    if len(parts) == 1 and len(categories) > 1 and calibration.consequence_classes < 10:
        parts = list(text)
    if len(parts) > len(categories) or not all(re.fullmatch(r"[0-9]{1,2}|\??", part) for part in parts):
        raise Refusal(
            Message(
                "Write one class for each of {letters}, in that order, or - if it is too small to rate.",
                letters=[category.letter for category in categories],
            )
        )
    return {
        category.key: parse_class(part, calibration.consequence_classes)
        for category, part in zip(categories, parts, strict=False)
        if part.isdigit()
    }


def severity_text(severity: dict[str, int], is_negligible: bool, calibration: Calibration) -> str:
    if not severity:
        return NEGLIGIBLE if is_negligible else ""
    return ",".join(str(severity.get(category.key, "?")) for category in calibration.categories)


def parse_likelihood(text: str, calibration: Calibration) -> int | None:
    text = text.strip()
    return None if text in {"", *DASHES} else parse_class(text, len(calibration.likelihoods))


def parse_class(text: str, highest: int) -> int:
    if not re.fullmatch("[0-9]{1,2}", text) or not 1 <= int(text) <= highest:
        raise Refusal(Message("There is no class {value}. Use 1 to {highest}.", value=text, highest=highest))
    return int(text)
