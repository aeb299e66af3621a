"""XML from a file that nobody vouches for."""

import re
from typing import cast
from xml.etree.ElementTree import Element, ParseError, TreeBuilder
from xml.parsers.expat import ErrorString

from defusedxml.ElementTree import DefusedXMLParser

from silapp.calc.decoding import decode_with_guess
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


def parse_xml(content: bytes) -> tuple[Element, Message | None]:
    """The root, and a warning if the encoding had to be guessed."""
    if len(content) > MAX_MB * 2**20 or content.count(b"<") > MAX_TAGS:
        raise Refusal(Message("The file is over the limit of {mb} MB or {tags} tags.", mb=MAX_MB, tags=MAX_TAGS))
    text, guess = decode_with_guess(content, _declared_encoding(content))
    text = text.rstrip("\x1a\x00")
    parser = _Parser(target=TreeBuilder(), forbid_dtd=True)
    try:
        parser.feed(text.lstrip())
        return cast(Element, parser.close()), guess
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
        raise Refusal(Message("The file is not text in a known encoding. Save it as UTF-8.")) from None


def _declared_encoding(content: bytes) -> str:
    """An editor may save in another encoding and leave "UTF-16" be, so Unicode is told by the bytes alone."""
    declared = _DECLARED_ENCODING.match(content)
    return "" if not declared or declared[1].lower().startswith(b"utf") else declared[1].decode()
