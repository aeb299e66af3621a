from django.apps import AppConfig
from django.db.models.signals import post_migrate


class HistoryConfig(AppConfig):
    name = "silapp.history"

    def ready(self) -> None:
        from silapp.history import logins, triggers

        post_migrate.connect(triggers.install, sender=self)
        logins.listen()
