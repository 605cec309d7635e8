"""Pages and the REST API."""

import os
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext

django_stubs_ext.monkeypatch()

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel carries the templates and static files inside the package; a checkout has them on top.
_ASSETS = _PACKAGE / "web" if (_PACKAGE / "web" / "templates").is_dir() else _PACKAGE.parent

DEBUG = False
ROOT_URLCONF = "exchange.urls"

# Where people reach the exchange: the base of links in e-mail.
SITE_URL = (os.environ.get("RYNEK_URL") or "http://127.0.0.1:8000").rstrip("/")
ALLOWED_HOSTS = [urlsplit(SITE_URL).hostname or "", "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [SITE_URL]
if SITE_URL.startswith("https://"):
    CSRF_COOKIE_SECURE = SESSION_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600

MAX_REQUEST_BYTES = 32 << 20
MAX_SOCKET_FRAME_BYTES = 64 << 10

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "servestatic.middleware.ServeStaticMiddleware",
    "exchange.web.policy.content_security_policy",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "exchange.web.middleware.SignInRequired",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "exchange.web.middleware.Refusals",
]

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "libraries": {"rynek": "exchange.web.tags"},
        },
    }
]
FORM_RENDERER = "exchange.web.rendering.FormRenderer"
CSRF_FAILURE_VIEW = "exchange.web.error_pages.stale_form"

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
SERVESTATIC_USE_FINDERS = True

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English")]
FORMAT_MODULE_PATH = "exchange.web.formats"
TIME_ZONE = "Europe/Warsaw"

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "exchange.accounts.authentication.KeyAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["exchange.accounts.access.HasRole"],
    "EXCEPTION_HANDLER": "exchange.web.errors.handle_exception",
    "DEFAULT_FILTER_BACKENDS": ["exchange.web.filters.BoundedFilters"],
    "DEFAULT_PAGINATION_CLASS": "exchange.web.pagination.Pagination",
    "DEFAULT_PARSER_CLASSES": ["exchange.web.parsing.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_METADATA_CLASS": None,
    "NUM_PROXIES": 0,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Rynek",
    "DESCRIPTION": "Prices and amounts are decimal strings. Times are ISO 8601, in Warsaw.",
    "VERSION": "1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SERVE_AUTHENTICATION": [],
    "SERVE_INCLUDE_SCHEMA": False,
    # Without the default hook choices stay inline, so two apps' "kind" fields cannot collide.
    "POSTPROCESSING_HOOKS": ["exchange.web.schema.document_errors"],
}
