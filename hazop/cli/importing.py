import argparse
import json
from typing import Any

from hazop.reading.corrections import Corrections
from hazop.reading.files import read_file
from hazop.reading.preview import preview
from hazop.reading.results import Contents
from silapp.calc.decoding import decode, parse_json
from silapp.calc.messages import Refusal
from silapp.cli import files
from silapp.tabular.limits import MAX_FILE_MB

_encode = json.JSONEncoder(ensure_ascii=False, default=str).encode


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="xlsx, xls, ods, CSV, TSV or Open-PHA")
    parser.add_argument(
        "--preview", action="store_true", required=True, help="print the rows and warnings, and save nothing"
    )
    parser.add_argument("--mapping", metavar="JSON", help="a file like “mapping” in the preview, corrected")


def run(arguments: argparse.Namespace) -> int:
    given = parse_json(decode(files.read(arguments.mapping, MAX_FILE_MB))) if arguments.mapping else {}
    corrections = Corrections.from_json(given)
    result = preview({name: _read(name, corrections) for name in arguments.files})
    print("{" + ",\n".join(f'"{key}": {_one_a_line(value)}' for key, value in result.items()) + "}")
    return 0


def _read(name: str, corrections: Corrections) -> Contents:
    content = files.read(name, MAX_FILE_MB)
    try:
        return read_file(content, name, corrections=corrections)
    except Refusal as refusal:
        raise Refusal(f"{name}: {refusal}") from None


def _one_a_line(value: Any) -> str:
    if isinstance(value, list) and value:
        return "[\n " + ",\n ".join(map(_encode, value)) + "]"
    return _encode(value)
