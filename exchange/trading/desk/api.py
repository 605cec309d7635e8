from http import HTTPStatus
from typing import Any

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.access import user_of
from exchange.accounts.roles import Role
from exchange.engine import wire
from exchange.engine.messages import RefusalError
from exchange.trading import entry
from exchange.trading.desk import forms, rulings, serializers, skipping, watch
from exchange.trading.desk.models import Ruling
from exchange.trading.desk.searches import RulingSearch
from exchange.trading.desk.views import LOG_READERS
from exchange.trading.models import Instrument
from exchange.web.endpoints import validated


class OversightViewSet(viewsets.GenericViewSet[Any]):
    roles = (Role.CHAIR,)
    queryset = Instrument.objects.listed()
    serializer_class = serializers.OversightSerializer
    filter_backends = ()
    lookup_field = "symbol"
    lookup_value_regex = r"[\w.-]+"

    @extend_schema(parameters=[OpenApiParameter(name) for name in forms.WatchFilter.base_fields])
    def list(self, request: Request) -> Response:
        """Every instrument's live state, with those that need a decision first."""
        filters = forms.WatchFilter(request.query_params)
        if not filters.is_valid():
            raise ValidationError(filters.errors.as_data())
        found = watch.matching(watch.everything(), **filters.cleaned_data)
        page = self.paginate_queryset(found)
        return self.get_paginated_response(self.get_serializer(page, many=True).data)

    def retrieve(self, request: Request, symbol: str) -> Response:
        listed = get_object_or_404(self.get_queryset(), symbol=symbol)
        return Response(self.get_serializer(watch.one(listed)).data)


class RulingViewSet(viewsets.ReadOnlyModelViewSet[Ruling]):
    """The log of the chair's decisions, newest first."""

    roles = {"create": (Role.CHAIR,), "*": LOG_READERS}
    queryset = Ruling.objects.in_full()
    serializer_class = serializers.RulingSerializer
    filterset_class = RulingSearch
    lookup_value_regex = r"[0-9]{1,18}"

    @extend_schema(
        request=serializers.NewRulingSerializer,
        responses={201: serializers.RulingSerializer, 202: serializers.RulingSerializer},
    )
    def create(self, request: Request) -> Response:
        """Decide. With 202 the engine has yet to answer: look the decision up, do not repeat it."""
        motion = validated(serializers.MotionSerializer, request)
        terms = {name: value for name, value in dict(request.data).items() if name not in motion}
        try:
            command = wire.parse_chair_action(motion.pop("action"), terms)
        except RefusalError as error:
            raise entry.refusal_of(error) from None
        assert isinstance(command, rulings.TradingAction)
        ruling = rulings.rule(command, by=user_of(request), **motion)
        applied = rulings.answered(ruling).outcome == "applied"
        status = HTTPStatus.CREATED if applied else HTTPStatus.ACCEPTED
        return Response(self.get_serializer(ruling).data, status)


@extend_schema(exclude=True)
class SkipView(APIView):
    roles = (Role.CHAIR,)

    def post(self, request: Request) -> Response:
        skipping.require_demo()
        given = validated(serializers.SkipSerializer, request)
        moment = skipping.skip(given["to"], by=user_of(request), symbol=given["symbol"])
        return Response({"now": moment.isoformat()})
