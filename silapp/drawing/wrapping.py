"""Breaks a text into lines, which SVG does not do by itself."""

import textwrap


def wrap(words: str, letters: int, most_lines: int) -> list[str]:
    """What does not fit ends in an ellipsis.

    >>> wrap("The level rises in the separator", 12, 2)
    ['The level', 'rises in th…']
    """
    printable = "".join(char if char.isprintable() else " " for char in words[: 2 * (letters + 1) * most_lines])
    lines = textwrap.wrap(printable, letters)
    if len(lines) <= most_lines:
        return lines
    return [*lines[: most_lines - 1], " ".join(lines[most_lines - 1 :])[: letters - 1] + "…"]
