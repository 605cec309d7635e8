from http import HTTPStatus

import msgspec
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.access import user_of
from exchange.posttrade.special import conditions, minimums
from exchange.posttrade.special.api import bodies, shapes
from exchange.trading.api.trades import TradeFilter
from exchange.trading.models import Instrument, Trade
from exchange.web.endpoints import validated


class SpecialTrades(generics.ListAPIView[Trade]):
    """Every instrument's special trades, newest first."""

    permission_classes = [AllowAny]
    serializer_class = shapes.SpecialTradeSerializer
    filterset_class = TradeFilter
    queryset = Trade.objects.special()


class BlockConditions(APIView):
    permission_classes = [AllowAny]

    @extend_schema(responses=shapes.BlockConditionsSerializer)
    def get(self, request: Request, symbol: str) -> Response:
        """What a block trade in the instrument must meet today."""
        instrument = get_object_or_404(Instrument.objects.listed(), symbol=symbol)
        own = conditions.of(instrument)
        facts = {
            "minimum": minimums.of(instrument),
            "currency": instrument.currency,
            "conditions": msgspec.to_builtins(own),
            "general": msgspec.to_builtins(own.general),
        }
        return Response(shapes.BlockConditionsSerializer(facts).data)


class BlockMinimums(APIView):
    roles = minimums.SETTERS

    @extend_schema(
        request=bodies.NewBlockMinimumSerializer, responses={201: shapes.BlockMinimumSerializer}
    )
    def post(self, request: Request) -> Response:
        given = validated(bodies.NewBlockMinimumSerializer, request)
        minimum = minimums.set_minimum(user_of(request), **given)
        return Response(shapes.BlockMinimumSerializer(minimum).data, HTTPStatus.CREATED)
