from typing import Any

from django.core.management.base import BaseCommand, CommandParser

from silapp.web import extraction


class Command(BaseCommand):
    help = "Bring the .po files up to date with the source, and list what is left to translate."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("packages", nargs="*", default=extraction.PACKAGES)

    def handle(self, *args: Any, **options: Any) -> None:
        for package in options["packages"]:
            for language in extraction.LANGUAGES:
                catalogue = extraction.wanted(package, language)
                if len(catalogue):
                    extraction.store(package, language, catalogue)
                for text in extraction.untranslated(catalogue):
                    self.stdout.write(f"{package} {language}: {text}")
