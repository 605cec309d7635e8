"""Fits allauth, which handles passwords and second factors, to the exchange's accounts."""

from http import HTTPStatus
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.account.forms import LoginForm
from allauth.core import ratelimit
from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange.accounts import audit, mail
from exchange.accounts.models import User
from exchange.accounts.signals import announce_access_change
from exchange.refusal import Refusal

_SILENT = ("account/messages/logged_in.txt",)


class Adapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def pre_login(self, request: HttpRequest, user: User, **options: Any) -> Any:
        if not user.has_access:
            return self.respond_user_inactive(request, user)
        return super().pre_login(request, user, **options)

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        site = {"name": "Rynek", "domain": urlsplit(settings.SITE_URL).netloc}
        message = self.render_mail(template_prefix, email, {**context, "current_site": site})
        mail.send(email, message.subject, message.body)

    def get_reset_password_from_key_url(self, key: str) -> str:
        return mail.absolute(urlsplit(super().get_reset_password_from_key_url(key)).path)

    def get_password_change_redirect_url(self, request: HttpRequest) -> str:
        return reverse("accounts:profile")

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kw: Any
    ) -> None:
        if message_template not in _SILENT:
            super().add_message(request, level, message_template or None, *args, **kw)


class SignInForm(LoginForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["login"].label = _("E-mail address")
        for field in self.fields.values():
            field.widget.attrs.pop("placeholder", None)


def count_attempt(request: HttpRequest, action: str) -> None:
    """Refuse once an action has passed its rate in `ACCOUNT_RATE_LIMITS`."""
    if not ratelimit.consume(request, action=action):
        message = _("There have been too many attempts. Try again later.")
        raise Refusal("throttled", message, status=HTTPStatus.TOO_MANY_REQUESTS)


def on_sign_in(request: HttpRequest | None, user: User, **signal_arguments: Any) -> None:
    address = request.META.get("REMOTE_ADDR") if request else None
    audit.record(user, "person.signed_in", _("Signed in."), subject=user, address=address)


def on_new_password(user: User, **signal_arguments: Any) -> None:
    audit.record(user, "person.password_changed", _("Set a new password."), subject=user)
    announce_access_change([user.pk])


def on_second_factor_added(user: User, authenticator: Any, **signal_arguments: Any) -> None:
    if authenticator.type == authenticator.Type.TOTP:
        summary = _("Turned on two-factor sign-in.")
        audit.record(user, "person.second_factor_added", summary, subject=user)


def on_second_factor_removed(user: User, authenticator: Any, **signal_arguments: Any) -> None:
    if authenticator.type == authenticator.Type.TOTP:
        summary = _("Turned off two-factor sign-in.")
        audit.record(user, "person.second_factor_removed", summary, subject=user)
