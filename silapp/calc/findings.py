from dataclasses import dataclass

from silapp.calc.messages import Message


@dataclass(frozen=True)
class Finding:
    """Something in a study that the team should look at."""

    code: str
    """Stable, for filters and for programs."""
    message: Message
    row: str = ""
    is_open: bool = True
    """An open point is listed to the signer and in the protocol. Anything else is advice."""
    is_of_reading: bool = False
    """It lapses when a detailed analysis replaces the row's own reading."""
