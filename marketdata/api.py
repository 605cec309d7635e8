"""An instrument's book, tape and candles. They need no sign-in and never name a member."""

from typing import Any, Final

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange import clock
from exchange.trading import history, market_state
from exchange.trading.api.fields import InstantField, ScaledField
from exchange.trading.api.trades import PublicTradeSerializer, TradeFilter
from exchange.trading.models import Candle, Instrument, Trade
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from marketdata import quotes

MAX_CANDLES: Final = 2_000
_READ_ATTEMPTS: Final = 5
_LAST_TRADE: Final = OpenApiParameter(
    "Last-Trade",
    int,
    OpenApiParameter.HEADER,
    response=True,
    description="The number of the last trade in these candles. Add later ones from the socket.",
)
_BEHIND: Final = OpenApiParameter(
    "Behind",
    bool,
    OpenApiParameter.HEADER,
    response=True,
    description="True if the latest trades may be missing, because the tables are catching up.",
)


class ClockSerializer(serializers.Serializer[Any]):
    now = InstantField()


class ClockView(APIView):
    permission_classes = [AllowAny]

    @extend_schema(responses=ClockSerializer)
    def get(self, request: Request) -> Response:
        """The exchange's time."""
        return Response(ClockSerializer({"now": clock.now_ms()}).data)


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
        return instrument.trades.all()

    @extend_schema(parameters=[_BEHIND])
    def get(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        self.headers |= _wait_for_tables()
        return super().get(request, *args, **kwargs)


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

    @extend_schema(
        parameters=[CandleQuerySerializer, _LAST_TRADE, _BEHIND],
        responses=CandleSerializer(many=True),
    )
    def get(self, request: Request, symbol: str) -> Response:
        """The latest candles, oldest first. A period without trades has none."""
        instrument = get_object_or_404(Instrument, symbol=symbol)
        query = CandleQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        self.headers |= _wait_for_tables()
        candles, last_trade = _candles_and_last_trade(instrument, **query.validated_data)
        data = CandleSerializer(candles, many=True).data
        return Response(data, headers={_LAST_TRADE.name: str(last_trade)})


def _wait_for_tables() -> dict[str, str]:
    """Public history is worth showing late, so it is marked and not refused."""
    return {} if tables.wait_for(SHARD, seconds=1) else {_BEHIND.name: "true"}


def _candles_and_last_trade(
    instrument: Instrument, interval: str, count: int
) -> tuple[list[Candle], int]:
    """The two must agree, so they are read again if the projector commits between them."""
    numbers = instrument.trades.values_list("number", flat=True)
    after = numbers.first()
    for _attempt in range(_READ_ATTEMPTS):
        candles = history.candles(instrument.symbol, interval, count)
        before, after = after, numbers.first()
        if before == after:
            break
    return candles, after or 0
