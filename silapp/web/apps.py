from django.apps import AppConfig
from django.conf import settings
from django.utils.module_loading import autodiscover_modules


class WebConfig(AppConfig):
    name = "silapp.web"

    def ready(self) -> None:
        if settings.IS_CHECKOUT:
            from silapp.web.catalogues import compile_stale

            compile_stale(settings.ASSETS)
        autodiscover_modules("registration")
