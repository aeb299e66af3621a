"""What Open-PSA MEF has no element for travels in its free attributes, under these names."""

PREFIX = "silapp-"

NAME = PREFIX + "name"
LABEL = PREFIX + "label"
TOP = PREFIX + "top"
KIND = PREFIX + "kind"
FREQUENCY = PREFIX + "frequency-per-year"
FREQUENCY_CLASS = PREFIX + "frequency-class"
TESTED = PREFIX + "periodically-tested"

FLAVOR = "flavor"
"""SCRAM's way to mark an undeveloped event."""


def of_member(member: str, attribute: str) -> str:
    """A group defines its members, so it also holds their attributes."""
    return f"{PREFIX}{attribute.removeprefix(PREFIX)}-of-{member}"
