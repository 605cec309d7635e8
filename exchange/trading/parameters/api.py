from datetime import date
from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.generics import GenericAPIView
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import rulebook
from exchange.trading.parameters import listing
from exchange.trading.parameters.views import DayForm


class TradingClassSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    market = serializers.CharField()
    kind = serializers.CharField()
    system = serializers.CharField()


class ParameterSerializer(serializers.Serializer[listing.Shown]):
    name = serializers.CharField(source="parameter.name")
    title = serializers.CharField()
    value = serializers.JSONField()
    words = serializers.ListField(child=serializers.CharField())
    rule = serializers.CharField(source="parameter.source")
    assumed = serializers.BooleanField(
        source="parameter.assumed", help_text="The published texts do not give this value."
    )
    since = serializers.DateField(
        source="parameter.since", allow_null=True, help_text="The first day of an amended value."
    )


class ClassParametersSerializer(TradingClassSerializer):
    on = serializers.DateField()
    parameters = ParameterSerializer(many=True)
    coming = ParameterSerializer(many=True, help_text="Amendments that take effect after `on`.")


class Classes(GenericAPIView[Any]):
    permission_classes = [AllowAny]
    serializer_class = TradingClassSerializer
    filter_backends = ()

    @extend_schema(operation_id="parameters_list", responses=TradingClassSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Every class of instruments."""
        page = self.paginate_queryset(list(rulebook.load().classes.values()))
        return self.get_paginated_response(self.get_serializer(page, many=True).data)


class ClassParameters(APIView):
    permission_classes = [AllowAny]

    @extend_schema(
        parameters=[OpenApiParameter("on", date, description="By default, today.")],
        responses=ClassParametersSerializer,
    )
    def get(self, request: Request, key: str) -> Response:
        """A class's parameters on a date, with their citations, and the amendments to come."""
        trading_class, form = listing.class_named(key), DayForm(request.query_params)
        if not form.is_valid():
            raise ValidationError({"on": [str(error) for error in form.errors["on"]]})
        found = {
            **TradingClassSerializer(trading_class).data,
            "on": form.day,
            "parameters": listing.in_force(trading_class, form.day),
            "coming": listing.coming(form.day, trading_class),
        }
        return Response(ClassParametersSerializer(found).data)
