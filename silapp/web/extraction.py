"""Finds the texts to translate. Each top-level package has its own catalogue."""

from collections.abc import Iterator
from io import BytesIO
from pathlib import Path

from babel.messages import Catalog, pofile
from babel.messages.extract import extract
from django.conf import settings
from django.utils.translation import templatize

from silapp import METHOD_APPS

PACKAGES = ("silapp", *METHOD_APPS)
LANGUAGES = [code for code, _ in settings.LANGUAGES if code != settings.LANGUAGE_CODE]

_KEYWORDS: dict = {
    **dict.fromkeys(["_", "gettext", "gettext_lazy", "gettext_noop", "Message"]),
    **dict.fromkeys(["ngettext", "ngettext_lazy"], (1, 2)),
    **dict.fromkeys(["pgettext", "pgettext_lazy"], ((1, "c"), 2)),
}


def catalogue_path(package: str, language: str) -> Path:
    return Path(settings.ASSETS, package, "locale", language, "LC_MESSAGES", "django.po")


def wanted(package: str, language: str) -> Catalog:
    """Every text in the package, with the translations that exist.

    Django merges all catalogues, so a text that an earlier package has is left to that one.
    """
    taken = {(m.id, m.context) for other in PACKAGES[: PACKAGES.index(package)] for m in stored(other, language)}
    known = stored(package, language)
    catalogue = Catalog(language, header_comment="", project="silapp", fuzzy=False)
    for source in _sources(package):
        for _, text, _, context in extract("python", BytesIO(source.encode()), _KEYWORDS):
            if (text, context) not in taken:
                old = known.get(text, context)
                catalogue.add(text, old.string if old else "", context=context).flags.clear()
    return catalogue


def stored(package: str, language: str) -> Catalog:
    path = catalogue_path(package, language)
    return pofile.read_po(BytesIO(path.read_bytes())) if path.exists() else Catalog(language)


def store(package: str, language: str, catalogue: Catalog) -> None:
    """Sorted, and without dates or line numbers, so that the file changes only when a text does."""
    body = BytesIO()
    pofile.write_po(body, catalogue, width=0, no_location=True, omit_header=True, sort_output=True)
    header = (
        'msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=UTF-8\\n"\n'
        f'"Language: {language}\\n"\n"Plural-Forms: {catalogue.plural_forms}\\n"\n\n'
    )
    lines = [line for line in body.getvalue().decode().splitlines() if not line.startswith("#,")]
    path = catalogue_path(package, language)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(header + "\n".join(lines).rstrip() + "\n", encoding="utf-8")


def untranslated(catalogue: Catalog) -> list[str]:
    return [
        message.id if isinstance(message.id, str) else message.id[0]
        for message in catalogue
        if message.id and not (message.string and all(message.string))
    ]


def _sources(package: str) -> Iterator[str]:
    for path in sorted(Path(settings.ASSETS, package).rglob("*.py")):
        if "migrations" not in path.parts:
            yield path.read_text(encoding="utf-8")
    templates = Path(settings.ASSETS, "templates")
    for path in sorted(templates.rglob("*.*")):
        folder = path.relative_to(templates).parts[0]
        if package == (folder if folder in METHOD_APPS else "silapp"):
            python = templatize(path.read_text(encoding="utf-8"))
            yield "\n".join(line.strip() for line in python.splitlines())
