"""How a request shows who it is from: a password, a session or an API key."""

from typing import Any

from allauth.account.auth_backends import AuthenticationBackend
from django.utils.translation import gettext as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from exchange.accounts import keys
from exchange.accounts.models import ApiKey, User
from exchange.refusal import Forbidden


class PasswordBackend(AuthenticationBackend):  # type: ignore[misc]
    """Ends the sessions of a deactivated organisation as well as those of a deactivated person."""

    def user_can_authenticate(self, user: User) -> bool:
        return user.has_access

    def get_user(self, user_id: int) -> User | None:
        return User.objects.active().select_related("organisation").filter(pk=user_id).first()


class KeyAuthentication(BaseAuthentication):
    """`Authorization: Bearer KEY`. Sets `request.auth` to the `ApiKey`."""

    def authenticate(self, request: Request) -> tuple[User, ApiKey] | None:
        header = request.headers.get("Authorization")
        if not header:
            return None
        scheme, _space, secret = header.partition(" ")
        if scheme.lower() != "bearer":
            raise AuthenticationFailed(_("Send the API key as “Authorization: Bearer KEY”."))
        key = keys.authenticate(secret.strip())
        if key is None:
            raise AuthenticationFailed(_("This API key is unknown or no longer valid."))
        return key.user, key

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


def require_session(request: Request) -> None:
    """A key that could make keys would outlive its own revocation through them."""
    if isinstance(request.auth, ApiKey):
        raise Forbidden(_("An API key cannot create keys. Sign in to create one."))


class KeyScheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = KeyAuthentication
    name = "apiKey"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
