"""Every error of the REST API has one shape: `reason`, `message`, `rule` and `fields`."""

from collections.abc import Iterator
from typing import Any

from django.core import exceptions as django_errors
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.settings import api_settings
from rest_framework.views import exception_handler, set_rollback

from exchange.refusal import Refusal

_REASONS = {
    "authentication_failed": "not_authenticated",
    "parse_error": "malformed",
    "permission_denied": "forbidden",
}


class ErrorSerializer(serializers.Serializer[Any]):
    """Why a request was not carried out."""

    def get_fields(self) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
        return {
            "reason": serializers.CharField(help_text="A stable code, for programs."),
            "message": serializers.CharField(help_text="The cause, for people."),
            "rule": serializers.CharField(allow_null=True, help_text="The paragraph applied."),
            "fields": serializers.DictField(
                child=serializers.ListField(child=serializers.CharField()),
                help_text="The messages for each field at fault.",
            ),
        }


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refusal):
        set_rollback()
        return Response(error.as_json(), status=error.status)
    error = _as_api_error(error)
    response = exception_handler(error, context)
    if response is None or not isinstance(error, exceptions.APIException):
        return response
    if isinstance(error, exceptions.ValidationError):
        response.data = _invalid(error.detail)
    else:
        code = getattr(error.detail, "code", None) or error.default_code
        response.data = Refusal(_REASONS.get(code, code), str(error.detail)).as_json()
    return response


def _as_api_error(error: Exception) -> Exception:
    match error:
        case Http404():
            return exceptions.NotFound(_("There is no such record, or it is not yours to see."))
        case django_errors.PermissionDenied():
            return exceptions.PermissionDenied(str(error) or None)
        case django_errors.ValidationError():
            return exceptions.ValidationError(serializers.as_serializer_error(error))
    return error


def _invalid(detail: Any) -> dict[str, Any]:
    fields: dict[str, list[str]] = {}
    sentences = []
    for path, message in _flatten(detail, ()):
        name = ".".join(part for part in path if part != api_settings.NON_FIELD_ERRORS_KEY)
        if name:
            fields.setdefault(name, []).append(message)
        sentences.append(f"{name}: {message}" if name else message)
    return {**Refusal("invalid", " ".join(sentences[:10])).as_json(), "fields": fields}


def _flatten(detail: Any, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _flatten(inner, (*path, str(name)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else (*path, str(index)))
    else:
        yield path, str(detail)
