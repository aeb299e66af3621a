"""References from one row to another, written as people write them: "Se fall 2", "see rows 4, 7 and 9"."""

import re
from collections.abc import Iterator, Mapping

ROW_NUMBER = r"[0-9]{1,6}(?:\.[0-9]{1,4}){0,2}"

_NUMBER = rf"{ROW_NUMBER}(?!\.?[0-9])"
# A list must end in "and", so that the 5 of "see case 2, 5 bar higher" is left alone.
_REFERENCE = re.compile(
    rf"\b(?P<see>see?\s+(?:also\s+|även\s+|också\s+)?)(?:fall(?:en)?|cases?|rad(?:er)?|rows?|nr|no)\.?\s*"
    rf"(?P<numbers>{_NUMBER}(?:(?:\s*,\s*{_NUMBER})*\s+(?:and|och|&)\s+{_NUMBER})?)",
    re.IGNORECASE,
)


def cited(text: str) -> Iterator[re.Match[str]]:
    """Each row number that the text cites.

    >>> [match[0] for match in cited("Se fall 2, men se även fall 4.1, 7 och 9.")]
    ['2', '4.1', '7', '9']
    """
    for reference in _REFERENCE.finditer(text):
        yield from re.compile(ROW_NUMBER).finditer(text, *reference.span("numbers"))


def has_reference(text: str) -> bool:
    return _REFERENCE.search(text) is not None


def is_reference(text: str) -> bool:
    """Whether it says nothing else.

    >>> is_reference("Se fall 2."), is_reference("Se fall 2, men eventuellt SIL 3")
    (True, False)
    """
    return _REFERENCE.fullmatch(text.strip(" .\n")) is not None


def renumbered(text: str, new_numbers: Mapping[str, str], elsewhere: str = "") -> str:
    """The text after its rows got new numbers.

    When the text moves to another sheet, `elsewhere` names the one it came from. A reference to a row that
    stayed there then names that sheet, since the same number means another row here.

    >>> renumbered("See cases 1 and 2", {"1": "2", "2": "1"})
    'See cases 2 and 1'
    >>> renumbered("Se fall 2", {}, elsewhere="Klorledning")
    'Se [Klorledning] fall 2'
    """

    def rewrite(reference: re.Match[str]) -> str:
        numbers = reference["numbers"]
        if elsewhere and not set(re.findall(ROW_NUMBER, numbers)) <= new_numbers.keys():
            return f"{reference['see']}[{elsewhere}] {reference[0].removeprefix(reference['see'])}"
        new = re.sub(ROW_NUMBER, lambda number: new_numbers.get(number[0], number[0]), numbers)
        return reference[0].removesuffix(numbers) + new

    return _REFERENCE.sub(rewrite, text)
