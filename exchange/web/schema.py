"""The OpenAPI document."""

from functools import cache
from typing import Any

from django.utils import translation
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.web.errors import ErrorSerializer


class SchemaView(SpectacularAPIView):
    """Builds the document once a process, because that is slow and anybody may ask for it."""

    @extend_schema(exclude=True)
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return Response(_document(), headers={"Content-Disposition": "inline"})


@cache
def _document() -> Any:
    with translation.override("en"):
        return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]


def document_errors(result: dict[str, Any], generator: Any, **hook_arguments: Any) -> Any:
    """Add the error shape to every operation of the OpenAPI document."""
    view = APIView()
    view.request = None  # type: ignore[assignment]
    schema = AutoSchema()
    schema.view, schema.registry = view, generator.registry
    error = schema.resolve_serializer(ErrorSerializer, "response")
    result["components"].setdefault("schemas", {})[error.name] = error.schema
    refused = {
        "description": "Not carried out. The body says why.",
        "content": {"application/json": {"schema": error.ref}},
    }
    for operations in result["paths"].values():
        for operation in operations.values():
            operation["responses"].setdefault("4XX", refused)
    return result
