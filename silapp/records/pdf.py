"""HTML to PDF pages, with nothing fetched from anywhere."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, redirect_stdout
from io import StringIO
from pathlib import Path
from typing import Any

from django.contrib.staticfiles import finders
from django.template.loader import render_to_string

from silapp.calc.messages import Refusal
from silapp.system_packages import PANGO

# Pango and Fontconfig are not safe to share between threads.
_one_at_a_time = threading.RLock()


def weasyprint() -> Any:
    """Imported on first use, since it takes a second and needs a library from the system."""
    try:
        with redirect_stdout(StringIO()):
            import weasyprint
    except OSError:
        raise Refusal(PANGO.advice()) from None
    return weasyprint


class Printer:
    """Lays out templates with shared fonts, so that their pages can go in one file."""

    def __init__(self, stylesheets: Iterable[str]) -> None:
        self._weasyprint = weasyprint()
        self._fetcher = self._weasyprint.URLFetcher(allowed_protocols={"data"})
        self._fonts = self._weasyprint.text.fonts.FontConfiguration()
        self._styles = [
            self._weasyprint.CSS(string=_static(name), font_config=self._fonts, url_fetcher=self._fetcher)
            for name in stylesheets
        ]

    def lay_out(self, template: str, context: dict[str, Any]) -> Any:
        html = self._weasyprint.HTML(string=render_to_string(template, context), url_fetcher=self._fetcher)
        return html.render(font_config=self._fonts, stylesheets=self._styles)


@contextmanager
def printer(stylesheets: Iterable[str]) -> Iterator[Printer]:
    with _one_at_a_time:
        yield Printer(stylesheets)


def _static(name: str) -> str:
    return Path(str(finders.find(name))).read_text(encoding="utf-8")
