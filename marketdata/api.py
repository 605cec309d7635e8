"""An instrument's book, tape and candles. They need no sign-in and never name a member."""

from typing import Any, Final

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.trading import history, market_state
from exchange.trading.api.fields import InstantField, ScaledField
from exchange.trading.api.trades import PublicTradeSerializer, TradeFilter
from exchange.trading.models import Candle, Instrument, Trade
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from marketdata import quotes

MAX_CANDLES: Final = 2_000


class BookView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, symbol: str) -> Response:
        """The phase, collars and day's figures, with `bids` and `asks` as [price, qty]."""
        get_object_or_404(Instrument.objects.listed(), symbol=symbol)
        views = market_state.views(symbol)
        if views is None:
            raise Http404
        return Response(quotes.to_json(views.quote))


class TapeView(generics.ListAPIView[Trade]):
    """The instrument's trades, newest first."""

    permission_classes = [AllowAny]
    serializer_class = PublicTradeSerializer
    filterset_class = TradeFilter

    def get_queryset(self) -> QuerySet[Trade]:
        if getattr(self, "swagger_fake_view", False):
            return Trade.objects.none()
        instrument = get_object_or_404(Instrument, symbol=self.kwargs["symbol"])
        tables.wait_for(SHARD, seconds=1)
        return instrument.trades.all()


class CandleQuerySerializer(serializers.Serializer[Any]):
    interval = serializers.ChoiceField(Candle.Interval.choices, default=Candle.Interval.DAY)
    count = serializers.IntegerField(min_value=1, max_value=MAX_CANDLES, default=500)


class CandleSerializer(serializers.ModelSerializer[Candle]):
    start = InstantField(source="start_ms")
    open = ScaledField()
    high = ScaledField()
    low = ScaledField()
    close = ScaledField()
    turnover = ScaledField()

    class Meta:
        model = Candle
        fields = ["start", "open", "high", "low", "close", "volume", "turnover"]


class CandlesView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(parameters=[CandleQuerySerializer], responses=CandleSerializer(many=True))
    def get(self, request: Request, symbol: str) -> Response:
        """The latest candles, oldest first. A period without trades has none."""
        get_object_or_404(Instrument, symbol=symbol)
        query = CandleQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        tables.wait_for(SHARD, seconds=1)
        candles = history.candles(symbol, **query.validated_data)
        return Response(CandleSerializer(candles, many=True).data)
