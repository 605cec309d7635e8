from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.trading.api.fields import InstantField, ScaledField
from exchange.trading.api.member import MemberView, require_current_tables
from exchange.trading.models import Trade
from exchange.trading.participants import Standing


class PublicTradeSerializer(serializers.ModelSerializer[Trade]):
    symbol = serializers.CharField(source="instrument_id")
    at = InstantField(source="at_ms")
    price = ScaledField()
    value = ScaledField(help_text="Without accrued interest.")
    aggressor = serializers.SerializerMethodField()
    cancelled_at = InstantField(source="cancelled_ms", allow_null=True)

    class Meta:
        model = Trade
        fields = [
            "number",
            "symbol",
            "at",
            "price",
            "qty",
            "value",
            "kind",
            "aggressor",
            "cancelled_at",
        ]

    def get_aggressor(self, trade: Trade) -> str | None:
        return trade.aggressor or None


class TradeSerializer(PublicTradeSerializer):
    """`buy` and `sell` are your firm's order ids. Another firm's side is null."""

    side = serializers.SerializerMethodField()
    buy = serializers.SerializerMethodField()
    sell = serializers.SerializerMethodField()

    class Meta(PublicTradeSerializer.Meta):
        fields = [*PublicTradeSerializer.Meta.fields, "side", "buy", "sell"]

    @extend_schema_field({"type": "string", "description": "buy, sell or both"})
    def get_side(self, trade: Trade) -> str:
        if self.get_buy(trade) and self.get_sell(trade):
            return "both"
        return "buy" if self.get_buy(trade) else "sell"

    def get_buy(self, trade: Trade) -> str | None:
        return self._who.own_id(trade.buy_member, trade.buy_id)

    def get_sell(self, trade: Trade) -> str | None:
        return self._who.own_id(trade.sell_member, trade.sell_id)

    @property
    def _who(self) -> Standing:
        who: Standing = self.context["view"].who
        return who


class TradeFilter(django_filters.FilterSet):  # type: ignore[misc]
    symbol = django_filters.CharFilter("instrument_id")
    after = django_filters.NumberFilter(
        "number", "gt", decimal_places=0, help_text="Only trades with a higher number."
    )


class TradeViewSet(MemberView, mixins.ListModelMixin, viewsets.GenericViewSet[Trade]):
    serializer_class = TradeSerializer
    filterset_class = TradeFilter

    def get_queryset(self) -> QuerySet[Trade]:
        if getattr(self, "swagger_fake_view", False):
            return Trade.objects.none()
        return self.who.trades()

    def list(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Your firm's trades, newest first."""
        require_current_tables()
        return super().list(request, *args, **kwargs)
