"""Files named on the command line."""

import sys
from pathlib import Path

from silapp.calc.messages import Refusal


def read(name: str, limit_mb: int) -> bytes:
    """The content of a file, or of standard input for `-`."""
    limit = limit_mb * 1024 * 1024
    try:
        if name == "-":
            content = sys.stdin.buffer.read(limit + 1)
        else:
            with Path(name).open("rb") as file:
                content = file.read(limit + 1)
    except OSError as error:
        raise Refusal(f"cannot read {name}: {error.strerror}") from None
    if len(content) > limit:
        raise Refusal(f"{name} is larger than the limit of {limit_mb} MB")
    if not content.strip():
        raise Refusal(f"{'standard input' if name == '-' else name} is empty")
    return content


def write(name: str, content: bytes) -> None:
    try:
        Path(name).write_bytes(content)
    except OSError as error:
        raise Refusal(f"cannot write {name}: {error.strerror}") from None
