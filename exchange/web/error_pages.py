"""What is shown instead of a page: HTML for people, the error shape for the API, text for htmx."""

from http import HTTPStatus

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.refusal import Forbidden, Refusal

_TITLES: dict[int, object] = {
    HTTPStatus.BAD_REQUEST: gettext_lazy("The request could not be read"),
    HTTPStatus.FORBIDDEN: gettext_lazy("This is not open to you"),
    HTTPStatus.NOT_FOUND: gettext_lazy("Page not found"),
    HTTPStatus.TOO_MANY_REQUESTS: gettext_lazy("Too many attempts"),
    HTTPStatus.INTERNAL_SERVER_ERROR: gettext_lazy("Something went wrong"),
}


def show(request: HttpRequest, refusal: Refusal, title: str = "") -> HttpResponse:
    if request.path.startswith("/api/v1/"):
        return JsonResponse(refusal.as_json(), status=refusal.status)
    if "HX-Request" in request.headers:
        return HttpResponse(str(refusal), "text/plain; charset=utf-8", refusal.status)
    context = {
        "refusal": refusal,
        "title": title or _TITLES.get(refusal.status) or _("This could not be done"),
    }
    if refusal.status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        # Without the request the page asks nothing of the database, which may be what failed.
        return HttpResponse(render_to_string("error.html", context), status=refusal.status)
    return render(request, "error.html", context, status=refusal.status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        message = _(
            "A form takes at most %(fields)d fields, %(files)d files and %(kb)d kB of text."
        )
        message %= {
            "fields": settings.DATA_UPLOAD_MAX_NUMBER_FIELDS,
            "files": settings.DATA_UPLOAD_MAX_NUMBER_FILES,
            "kb": settings.DATA_UPLOAD_MAX_MEMORY_SIZE >> 10,
        }
    else:
        message = _("The request is malformed, or is for an address that this exchange is not at.")
    return show(request, Refusal("malformed", message, status=HTTPStatus.BAD_REQUEST))


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return show(request, Forbidden(str(exception) or _("Your roles do not allow this.")))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    message = _("There is nothing at this address, or it is not yours to see.")
    return show(request, Refusal("not_found", message, status=HTTPStatus.NOT_FOUND))


def server_error(request: HttpRequest) -> HttpResponse:
    message = _("The fault is ours, and it is logged. Check what was saved before you try again.")
    return show(request, Refusal("server_error", message, status=HTTPStatus.INTERNAL_SERVER_ERROR))


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _(
        "Nothing was changed. The form was opened before you last signed in, came from another "
        "site, or your browser blocks cookies. Go back, reload the page and send it again."
    )
    return show(request, Forbidden(message), _("The form has expired"))
