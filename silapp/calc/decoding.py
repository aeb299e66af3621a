"""Text from files, however they were saved."""

import codecs
import json
from typing import Any

from silapp.calc.messages import Message, Refusal

# UTF-32 first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes) -> str:
    """Unicode in any of its encodings, or else the Western European code page of Windows."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = encoding or json.detect_encoding(content)
    for candidate in (encoding, "cp1252") if encoding == "utf-8" else (encoding,):
        try:
            return content.decode(candidate).lstrip("\ufeff")
        except UnicodeDecodeError:
            continue
    raise Refusal(Message("The file is not text in a known encoding. Save it as UTF-8."))


def parse_json(text: str) -> Any:
    try:
        return json.loads(text.rstrip("\x1a\x00"), object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise Refusal(
            Message(
                "The file is not valid JSON: {reason} at line {line}, column {column}.",
                reason=error.msg,
                line=error.lineno,
                column=error.colno,
            )
        ) from None
    except RecursionError:
        raise Refusal(Message("The file is nested too deeply.")) from None
    except Refusal:
        raise
    except ValueError:
        raise Refusal(Message("The file holds a number with too many digits.")) from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        keys = [key for key, _ in pairs]
        repeated = next(key for key in found if keys.count(key) > 1)
        raise Refusal(Message("The key “{key}” is given twice in one object.", key=repeated))
    return found
