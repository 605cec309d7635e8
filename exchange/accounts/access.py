"""Who may open a page or call an endpoint. Whatever does not say is closed."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.utils.translation import gettext as _
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from exchange.accounts.models import User
from exchange.accounts.roles import Role, in_words
from exchange.refusal import Forbidden

if TYPE_CHECKING:
    from rest_framework.views import APIView

_View = TypeVar("_View", bound=Callable[..., HttpResponseBase])


def user_of(request: HttpRequest | Request) -> User:
    """The person behind a request that has passed one of the checks here."""
    assert isinstance(request.user, User)
    return request.user


def has_role(user: object, *roles: str) -> bool:
    """Like `User.has_role`, for somebody who may be anonymous."""
    return isinstance(user, User) and user.has_role(*roles)


def require_role(user: object, *roles: str) -> None:
    if not has_role(user, *roles):
        message = _("This needs one of these roles, and you hold none of them: %(roles)s.")
        raise Forbidden(message % {"roles": in_words(roles)})


def role_required(*roles: Role) -> Callable[[_View], _View]:
    """Open a page to those who hold any of these roles."""

    def guard(view: _View) -> _View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            require_role(request.user, *roles)
            return view(request, *args, **kwargs)

        guarded.__dict__.update(roles=roles, login_required=True)
        return cast(_View, guarded)

    return guard


def signed_in(view: _View) -> _View:
    """Open a page to every role. The page itself must show each person only what is theirs."""
    return role_required(*Role)(view)


def public(view: _View) -> _View:
    """Open a page to everybody, signed in or not."""
    return login_not_required(view)


class HasRole(BasePermission):
    """Admits the holders of a view's `roles`, and nobody if it has none.

    `roles` is a collection, or a mapping to one from an action ("list"), an HTTP method ("POST")
    or "*" for the rest. A public endpoint sets `permission_classes = [AllowAny]` instead.
    """

    def has_permission(self, request: Request, view: "APIView") -> bool:
        roles = getattr(view, "roles", ())
        if isinstance(roles, Mapping):
            method = "GET" if request.method == "HEAD" else request.method
            names = (getattr(view, "action", None), method, "*")
            roles = next((roles[name] for name in names if name in roles), ())
        if not roles or not request.user.is_authenticated:
            return False
        require_role(request.user, *roles)
        return True
