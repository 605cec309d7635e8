"""Who signs in, and how the exchange writes to them."""

import os
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

from exchange.settings.storage import DATA_DIR
from exchange.settings.web import SITE_URL

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["exchange.accounts.authentication.PasswordBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {
        "NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator",
        "OPTIONS": {"user_attributes": ["email", "name"]},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "/accounts/login/"
LOGIN_REDIRECT_URL = "/"
SESSION_COOKIE_AGE = 12 * 3600

ACCOUNT_ADAPTER = "exchange.accounts.signing_in.Adapter"
ACCOUNT_FORMS = {"login": "exchange.accounts.signing_in.SignInForm"}
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_SESSION_REMEMBER = True
# An address is confirmed by an invitation or by exchange.accounts.registration.
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_EMAIL_NOTIFICATIONS = True
ACCOUNT_EMAIL_SUBJECT_PREFIX = ""
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_RATE_LIMITS = {
    "signup": "30/h/ip",
    "invite": "100/h/user",
    "accept_invitation": "30/m/ip",
    "resend_confirmation": "5/h/user",
}
PASSWORD_RESET_TIMEOUT = 3 * 3600
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Rynek"
MFA_TOTP_TOLERANCE = 1

EMAIL_SUBJECT_PREFIX = "[Rynek] "
DEFAULT_FROM_EMAIL = os.environ.get("EMAIL_FROM") or f"rynek@{urlsplit(SITE_URL).hostname}"
EMAIL_URL = os.environ.get("EMAIL_URL", "")
if EMAIL_URL:
    _server = urlsplit(EMAIL_URL)
    _ports = {"smtp": 25, "smtp+tls": 587, "smtps": 465}
    if _server.scheme not in _ports or not _server.hostname:
        raise ImproperlyConfigured(
            "EMAIL_URL must look like smtp+tls://user:password@host:587, smtps://… or smtp://…"
        )
    EMAIL_HOST = _server.hostname
    EMAIL_PORT = _server.port or _ports[_server.scheme]
    EMAIL_HOST_USER = unquote(_server.username or "")
    EMAIL_HOST_PASSWORD = unquote(_server.password or "")
    EMAIL_USE_TLS = _server.scheme == "smtp+tls"
    EMAIL_USE_SSL = _server.scheme == "smtps"
    EMAIL_TIMEOUT = 20
else:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"
