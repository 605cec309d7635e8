"""How stored figures and instants appear in JSON."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from exchange.rulebook import money, times


@extend_schema_field({"type": "string", "format": "decimal", "example": "60.05"})
class ScaledField(serializers.ReadOnlyField):
    def to_representation(self, value: Any) -> str:
        return money.to_text(value)


@extend_schema_field(OpenApiTypes.DATETIME)
class InstantField(serializers.ReadOnlyField):
    def to_representation(self, value: Any) -> str:
        return times.to_text(value)
