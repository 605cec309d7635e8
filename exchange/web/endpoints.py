"""What endpoints that call a service have in common."""

from typing import Any

from rest_framework.request import Request
from rest_framework.serializers import Serializer


def validated(serializer: type[Serializer[Any]], request: Request, **options: Any) -> Any:
    """The request's body as the serializer reads it. Anything amiss answers 400."""
    body = serializer(data=request.data, **options)
    body.is_valid(raise_exception=True)
    return body.validated_data
