"""The endpoints that the terminal needs beyond those for orders and market data."""

from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts.access import user_of
from exchange.accounts.roles import TRADING_ROLES
from exchange.trading.api.instruments import InstrumentSerializer
from exchange.trading.models import Instrument
from exchange.web.errors import ErrorSerializer
from marketdata.terminal import watchlists
from marketdata.terminal.rights import Rights, rights_of


class RightsSerializer(serializers.Serializer[Rights]):
    user = serializers.IntegerField()
    member = serializers.CharField(allow_null=True, help_text="Your firm's code, if it has one.")
    refusal = serializers.SerializerMethodField(help_text="Null if you can enter orders.")

    @extend_schema_field(ErrorSerializer(allow_null=True))
    def get_refusal(self, rights: Rights) -> dict[str, Any] | None:
        return rights.refusal.as_json() if rights.refusal else None


class RightsView(APIView):
    roles = TRADING_ROLES

    @extend_schema(responses=RightsSerializer)
    def get(self, request: Request) -> Response:
        """Whether you can enter orders, and if not, why."""
        return Response(RightsSerializer(rights_of(user_of(request))).data)


class WatchlistView(APIView):
    roles = TRADING_ROLES

    @extend_schema(responses=InstrumentSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The instruments that you follow in the terminal."""
        return _watchlist(request)


class WatchedView(APIView):
    roles = TRADING_ROLES

    @extend_schema(request=None, responses=InstrumentSerializer(many=True))
    def put(self, request: Request, symbol: str) -> Response:
        """Follow an instrument. The answer is your whole watchlist."""
        instrument = get_object_or_404(Instrument.objects.listed(), symbol=symbol)
        watchlists.set_watched(user_of(request), instrument, wanted=True)
        return _watchlist(request)

    @extend_schema(responses={200: InstrumentSerializer(many=True)})
    def delete(self, request: Request, symbol: str) -> Response:
        """Stop following an instrument. The answer is your whole watchlist."""
        instrument = get_object_or_404(Instrument, symbol=symbol)
        watchlists.set_watched(user_of(request), instrument, wanted=False)
        return _watchlist(request)


def _watchlist(request: Request) -> Response:
    return Response(InstrumentSerializer(watchlists.watched(user_of(request)), many=True).data)
