import argparse
import json
import re
import sys
from typing import Any

from hazop.reading.corrections import Corrections
from hazop.reading.files import read_file
from hazop.reading.preview import preview
from hazop.reading.results import Contents
from silapp.calc.decoding import decode, parse_json
from silapp.calc.messages import Refusal
from silapp.cli import files
from silapp.cli.setup import open_database, set_up_django
from silapp.tabular.limits import MAX_FILE_MB

# For a whole study as JSON. A worksheet has its own, lower limit.
_LIMIT_MB = 250
_WHOLE_STUDY = re.compile(rb'"calibration_id"\s*:')

_encode = json.JSONEncoder(ensure_ascii=False, default=str).encode


def add_arguments(parser: argparse.ArgumentParser) -> None:
    formats = "xlsx, xls, ods, CSV, TSV, Open-PHA, or a whole study as JSON"
    parser.add_argument("files", metavar="FILE", nargs="+", help=formats)
    parser.add_argument("--preview", action="store_true", help="print the rows and warnings, and save nothing")
    parser.add_argument("--study", metavar="CODE", help="the study to add to, or the code for a new one")
    parser.add_argument("--plant", metavar="CODE", help="the plant of a new study")
    parser.add_argument("--mapping", metavar="JSON", help="a file like “mapping” in the preview, corrected")
    parser.add_argument("--again", action="store_true", help="import a file that has been imported before")


def run(arguments: argparse.Namespace) -> int:
    given = parse_json(decode(files.read(arguments.mapping, MAX_FILE_MB))) if arguments.mapping else {}
    corrections = Corrections.from_json(given)
    contents = {name: files.read(name, _LIMIT_MB) for name in arguments.files}
    if arguments.preview:
        result = preview({name: _read(name, content, corrections) for name, content in contents.items()})
    else:
        result = _save(arguments, contents, corrections.model_dump() if arguments.mapping else None)
    sys.stdout.write("{" + ",\n".join(f'"{key}": {_one_a_line(value)}' for key, value in result.items()) + "}\n")
    return 0


def _is_whole_study(content: bytes) -> bool:
    is_json = content[:100].replace(b"\x00", b"").lstrip(b"\xef\xbb\xbf\xfe\xff \t\r\n").startswith(b"{")
    return is_json and _WHOLE_STUDY.search(content.replace(b"\x00", b"")) is not None


def _read(name: str, content: bytes, corrections: Corrections) -> Contents:
    try:
        if not _is_whole_study(content):
            return read_file(content, name, corrections=corrections)
        set_up_django()
        from hazop.cli.saving import preview_of_study

        return preview_of_study(content, name)
    except Refusal as refusal:
        raise Refusal(f"{name}: {refusal}") from None


def _save(arguments: argparse.Namespace, contents: dict[str, bytes], mapping: Any) -> dict[str, Any]:
    is_whole_study = any(map(_is_whole_study, contents.values()))
    if is_whole_study and len(contents) > 1:
        raise Refusal("a whole study as JSON must be imported by itself")
    if not is_whole_study and not arguments.study:
        raise Refusal("say which study to import into with --study CODE, or use --preview")
    open_database()
    from hazop.cli import saving

    if is_whole_study:
        return saving.whole_study(*contents.popitem(), arguments.plant, arguments.study)
    return saving.worksheets(contents, arguments.plant, arguments.study, mapping, arguments.again)


def _one_a_line(value: Any) -> str:
    if isinstance(value, list) and value:
        return "[\n " + ",\n ".join(map(_encode, value)) + "]"
    return _encode(value)
