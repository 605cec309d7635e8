"""Settings, by subject. docs/operations.md lists the environment variables that change them."""

from exchange.settings.board import *  # noqa: F403
from exchange.settings.listing import *  # noqa: F403
from exchange.settings.people import *  # noqa: F403
from exchange.settings.storage import *  # noqa: F403
from exchange.settings.web import *  # noqa: F403

# Innermost first: this is also the order in which apps add routes, navigation and demo data.
EXCHANGE_APPS = [
    "exchange.accounts",
    "exchange.board",
    "exchange.trading",
    "exchange.trading.journal",
    "exchange.trading.desk",
    "exchange.posttrade",
    "exchange.ops",
    "listings",
    "members",
    "issuers",
    "marketdata",
]

INSTALLED_APPS = [
    *EXCHANGE_APPS,
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_countries",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "servestatic",
]

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"exchange": {"level": "INFO"}, "django.request": {"level": "ERROR"}},
}
