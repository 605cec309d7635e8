from collections.abc import Callable
from http import HTTPStatus
from typing import Any
from urllib.parse import urlsplit

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from exchange.refusal import Refusal
from exchange.web import error_pages


class SignInRequired(LoginRequiredMiddleware):
    """Sends a visitor to the sign-in page, and closes a page that does not say who it is for."""

    def process_view(
        self, request: HttpRequest, view_func: Callable[..., Any], view_args: Any, view_kwargs: Any
    ) -> Any:
        if getattr(view_func, "login_required", True) and not hasattr(view_func, "roles"):
            raise PermissionDenied
        return super().process_view(request, view_func, view_args, view_kwargs)

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        """For htmx, move the whole window there instead of filling a fragment with the page."""
        if "HX-Request" not in request.headers:
            return super().handle_no_permission(request, view_func)
        try:
            page = urlsplit(request.headers.get("HX-Current-URL", "")).path
        except ValueError:
            page = ""
        sign_in = redirect_to_login(page or "/").url
        return HttpResponse(status=HTTPStatus.UNAUTHORIZED, headers={"HX-Redirect": sign_in})


class Refusals(MiddlewareMixin):
    """Shows a refusal that no view caught, and refuses an address that no database could hold."""

    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            message = _("The address contains a NUL character.")
            refusal = Refusal("malformed", message, status=HTTPStatus.BAD_REQUEST)
            return error_pages.show(request, refusal)
        return None

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        return error_pages.show(request, error) if isinstance(error, Refusal) else None
