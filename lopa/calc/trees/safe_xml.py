"""XML from a file that nobody vouches for."""

import re
from typing import cast
from xml.etree.ElementTree import Element, ParseError, TreeBuilder
from xml.parsers.expat import ErrorString

from defusedxml.ElementTree import DefusedXMLParser

from silapp.calc.decoding import decode
from silapp.calc.messages import Message, Refusal

MAX_MB = 20
MAX_TAGS = 1_000_000

_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w.-]{1,40})[\"']")


class _Parser(DefusedXMLParser):
    def defused_start_doctype_decl(self, name: str, sysid: str, pubid: str, has_internal_subset: bool) -> None:
        # Even an outside DTD that is never fetched makes the parser drop unknown entities in silence.
        if sysid or pubid or has_internal_subset:
            raise Refusal(
                Message(
                    "The file has a DOCTYPE that can define XML entities. These are not read, since they "
                    "can hide content or fetch other files. Remove the DOCTYPE."
                )
            )


def parse_xml(content: bytes) -> Element:
    if len(content) > MAX_MB * 2**20 or content.count(b"<") > MAX_TAGS:
        raise Refusal(Message("The file is over the limit of {mb} MB or {tags} tags.", mb=MAX_MB, tags=MAX_TAGS))
    text = _text(content).rstrip("\x1a\x00")
    parser = _Parser(target=TreeBuilder(), forbid_dtd=True)
    try:
        parser.feed(text.lstrip())
        return cast(Element, parser.close())
    except ParseError as error:
        skipped_lines = text.count("\n", 0, len(text) - len(text.lstrip()))
        raise Refusal(
            Message(
                "The file is not valid XML: {reason} at line {line}.",
                reason=ErrorString(error.code),
                line=error.position[0] + skipped_lines,
            )
        ) from None
    except UnicodeError:
        raise _not_text() from None


def _text(content: bytes) -> str:
    """An editor may save as UTF-8 and leave the declaration be, so that counts only for other bytes."""
    declared = _DECLARED_ENCODING.match(content)
    if not declared or declared[1].lower().startswith(b"utf") or _is_utf8(content):
        return decode(content)
    try:
        return content.decode(declared[1].decode())
    except (LookupError, UnicodeError):
        raise _not_text() from None


def _is_utf8(content: bytes) -> bool:
    return content.decode(errors="ignore").encode() == content


def _not_text() -> Refusal:
    return Refusal(Message("The file is not text in a known encoding. Save it as UTF-8."))
