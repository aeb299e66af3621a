"""Settings come from the environment. docs/administration.md lists them."""

import hashlib
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
from django.utils.functional import lazy

from silapp import SHEET_APPS, __version__, environment
from silapp.accounts import services
from silapp.database.timeouts import CLIENT_TIMEOUTS
from silapp.storage import secret_key

django_stubs_ext.monkeypatch()

_PACKAGE = Path(__file__).resolve().parent
# A wheel holds templates and static files inside the package; a checkout has them beside it.
IS_CHECKOUT = not (_PACKAGE / "templates").is_dir()
ASSETS = _PACKAGE.parent if IS_CHECKOUT else _PACKAGE

# Lazy, so that commands which only read a file never create the data folder.
SECRET_KEY = environment.secret("SILAPP_SECRET_KEY", shortest=32) or lazy(secret_key, str)()
DEBUG = False

SITE_URL = environment.origin("SILAPP_URL")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *filter(None, [urlsplit(SITE_URL).hostname])]
CSRF_TRUSTED_ORIGINS = [SITE_URL] if SITE_URL else []
CSRF_FAILURE_VIEW = "silapp.web.errors.stale_form"
TRUSTED_PROXIES = environment.networks("SILAPP_TRUSTED_PROXIES")

SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = SITE_URL.startswith("https:")
SECURE_SSL_HOST = urlsplit(SITE_URL).netloc
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = True
# Only the owner of a whole domain can ask browsers to preload it.
SILENCED_SYSTEM_CHECKS = ["security.W021"]

_DATABASE_SERVER = environment.database("DATABASE_URL", "SILAPP_DATABASE_PASSWORD")
IS_DATABASE_EMBEDDED = not _DATABASE_SERVER
_DATABASE: dict[str, Any] = _DATABASE_SERVER or {"IS_EMBEDDED": True, "NAME": "silapp"}
_DATABASE["ENGINE"] = "silapp.database.backend"
# A connection that died with a restart of the database is replaced before a request meets it.
DATABASES = {"default": _DATABASE | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DATABASES["default"]["OPTIONS"] = CLIENT_TIMEOUTS | _DATABASE.get("OPTIONS", {})
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "bootstrap",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "procrastinate.contrib.django",
    "silapp.history",
    "silapp.accounts",
    "silapp.plants",
    "silapp.studies",
    "silapp.sheets",
    "silapp.caching",
    "silapp.jobs",
    "silapp.records",
    "silapp.comparing",
    "silapp.tracing",
    "silapp.reviews",
    "silapp.office",
    "silapp.exchange",
    "silapp.api",
    *SHEET_APPS,
    "silapp.web",
]

MIDDLEWARE = [
    "silapp.web.proxies.real_client",
    "silapp.web.request_log.log_requests",
    "silapp.web.middleware.protective_headers",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "silapp.web.encoding.only_utf_8",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "silapp.web.middleware.bounded_requests",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "silapp.web.middleware.readable_pages",
    "silapp.caching.middleware.RecalculationNotice",
    "silapp.web.middleware.DeletedMeanwhile",
]

ROOT_URLCONF = "silapp.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "silapp.web.templatetags.silapp",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

# Served from where they are installed, at an address that changes with their content. Browsers can then
# keep them for good, and an upgrade needs no further step.
STATICFILES_DIRS = [ASSETS / "static"]
_STATIC_CONTENT = b"".join(path.read_bytes() for path in sorted(STATICFILES_DIRS[0].rglob("*.*")))
STATIC_URL = f"/static/{__version__}-{hashlib.sha256(_STATIC_CONTENT).hexdigest()[:8]}/"
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 365 * 24 * 3600

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
AUTHENTICATION_BACKENDS = ["silapp.accounts.backends.Password", "silapp.accounts.backends.SingleSignOn"]
OIDC = services.identity_provider()
SMTP = services.mail_server()
SESSION_ENGINE = "silapp.accounts.session_store"
SESSION_COOKIE_AGE = 3600 * environment.whole_number("SILAPP_SESSION_HOURS", 12, most=365 * 24)
PASSWORD_RESET_TIMEOUT = 3600
AUTH_PASSWORD_VALIDATORS: list[dict[str, Any]] = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
]

SIGNING_CERTIFICATE = environment.text("SILAPP_SIGNING_CERTIFICATE")
SIGNING_PASSWORD = environment.secret("SILAPP_SIGNING_PASSWORD")
TIMESTAMP_URL = environment.url("SILAPP_TIMESTAMP_URL")

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("sv", "Svenska")]
LANGUAGE_COOKIE_AGE = 10 * 365 * 24 * 3600
LOCALE_PATHS = [_PACKAGE / "locale"]
FORMAT_MODULE_PATH = "silapp.web.formats"
TIME_ZONE = environment.time_zone("SILAPP_TIME_ZONE")
USE_TZ = True

# The largest calibration has 3,600 matrix cells.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000

LOG_REQUESTS = environment.is_on("SILAPP_LOG_REQUESTS")
_LOG_LEVEL = environment.choice("SILAPP_LOG_LEVEL", ("INFO", "WARNING", "ERROR"), "INFO")
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"safe": {"()": "silapp.logs.Formatter"}},
    "filters": {"outages": {"()": "silapp.database.outages.PlainInLog"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "safe", "filters": ["outages"]}},
    # Below warnings, libraries tell of their arguments, which may be secret.
    "root": {"handlers": ["stderr"], "level": "ERROR" if _LOG_LEVEL == "ERROR" else "WARNING"},
    "loggers": {
        "silapp": {"level": _LOG_LEVEL},
        "silapp.web.request_log": {"level": "INFO"},
        "django": {"level": "NOTSET"},
        **{name: {"level": "ERROR"} for name in ("django.request", "waitress.queue", "psycopg.pool", "fontTools")},
    },
}
