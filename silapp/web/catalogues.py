"""Compiles translations with Babel, so that neither a checkout nor a build needs GNU gettext."""

import os
from pathlib import Path


def compile_stale(root: Path) -> None:
    for source in root.glob("*/locale/*/LC_MESSAGES/django.po"):
        compiled = source.with_suffix(".mo")
        if not compiled.exists() or compiled.stat().st_mtime < source.stat().st_mtime:
            _compile(source, compiled)


def _compile(source: Path, compiled: Path) -> None:
    from babel.messages import mofile, pofile

    draft = compiled.with_name(f"{os.getpid()}.mo")
    with source.open("rb") as text, draft.open("wb") as binary:
        mofile.write_mo(binary, pofile.read_po(text))
    draft.replace(compiled)
