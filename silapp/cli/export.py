import argparse
from pathlib import Path

from silapp.calc.messages import Refusal
from silapp.cli import files
from silapp.cli.setup import open_database, set_up_django


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help="the study's code")
    parser.add_argument("file", metavar="FILE", help="its ending chooses the format")
    parser.add_argument("--revision", type=int, metavar="N", help="default: the draft")
    parser.add_argument("--language", choices=["en", "sv"], default="en", help="a revision's PDF keeps its own")


def run(arguments: argparse.Namespace) -> int:
    set_up_django()
    from django.utils import translation

    from silapp.history.changes import note
    from silapp.jobs.starting import Running
    from silapp.records.exports import FORMATS, export
    from silapp.studies.models import Study

    ending = Path(arguments.file).suffix.lower().removeprefix(".")
    if ending not in FORMATS:
        raise Refusal(f"{arguments.file} must end in one of {', '.join(f'.{known}' for known in FORMATS)}")
    open_database()
    study = Study.objects.filter(code__iexact=arguments.study).first()
    if study is None:
        codes = ", ".join(Study.objects.values_list("code", flat=True)[:20]) or "none"
        raise Refusal(f"there is no study “{arguments.study}”. Studies here: {codes}")
    with translation.override(arguments.language):
        product = export(Running(study, None), ending, arguments.revision)
    files.write(arguments.file, product.file or b"")
    note(None, study, "downloaded", file=product.file_name)
    return 0
