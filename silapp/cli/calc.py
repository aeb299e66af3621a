import argparse
import json
from typing import Any

from silapp.calc.decoding import decode, parse_json
from silapp.calc.messages import Refusal
from silapp.calc.methods import Method, methods
from silapp.calc.working import as_json
from silapp.cli import files

LIMIT_MB = 50


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.formatter_class = argparse.RawDescriptionHelpFormatter
    parser.epilog = "methods:\n" + "\n".join(f"  {m.name:<14}{m.summary}" for m in methods().values())
    parser.add_argument("method", metavar="METHOD")
    parser.add_argument("file", metavar="FILE", help="one JSON object or a list of them; - is standard input")


def run(arguments: argparse.Namespace) -> int:
    known = methods()
    if arguments.method not in known:
        raise Refusal(f"there is no method “{arguments.method}”. Choose from {', '.join(known)}.")
    result = calculate(known[arguments.method], files.read(arguments.file, LIMIT_MB))
    if isinstance(result, list):
        print("[" + ",\n ".join(json.dumps(one, ensure_ascii=False) for one in result) + "]")
    else:
        print(json.dumps(result, ensure_ascii=False, indent=2))
    return 0


def calculate(method: Method, content: bytes) -> Any:
    # Dropping NULs and byte-order marks lets one look serve every Unicode encoding.
    is_json = content.lstrip(b"\x00\xef\xbb\xbf\xfe\xff \t\r\n")[:1] in b"[{"
    if method.calculate_file and not is_json:
        return as_json(method.calculate_file(content))
    cases = parse_json(decode(content))
    if not isinstance(cases, list):
        return method.run(cases)
    results = []
    for number, case in enumerate(cases, start=1):
        try:
            results.append(method.run(case))
        except Refusal as refusal:
            raise Refusal(f"case {number}: {refusal}") from None
    return results
