"""What the endpoints answer, cut down to what the reader may see."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from exchange.accounts.access import user_of
from exchange.posttrade.models.special import (
    BlockCorrection,
    BlockMinimum,
    CorrectionApplication,
    Indication,
    PurchaseOffer,
    SpecialOrder,
)
from exchange.posttrade.special import corrections, offers, senders, wording
from exchange.trading.api.fields import ScaledField
from exchange.trading.api.trades import PublicTradeSerializer
from exchange.trading.participants import Standing

_TERMS = ["id", "symbol", "kind", "qty", "price", "settles_on", "status"]


class _SubmissionSerializer(serializers.ModelSerializer[Any]):
    symbol = serializers.CharField(source="instrument.symbol")
    kind = serializers.CharField()
    price = ScaledField()
    status = serializers.CharField()
    own = serializers.SerializerMethodField(help_text="Whether you sent it.")
    refusal = serializers.SerializerMethodField(help_text="Why yours was refused or removed.")

    @property
    def who(self) -> Standing:
        who: Standing = self.context["view"].who
        return who

    def get_own(self, sent: Indication | SpecialOrder) -> bool:
        return senders.is_own(self.who, sent)

    def get_refusal(self, sent: Indication | SpecialOrder) -> dict[str, Any] | None:
        return sent.refusal if self.get_own(sent) else None


class IndicationSerializer(_SubmissionSerializer):
    side = serializers.CharField()
    member = serializers.SerializerMethodField(help_text="Null if it is anonymous.")

    class Meta:
        model = Indication
        fields = [*_TERMS, "side", "member", "expires_at", "own", "refusal"]

    def get_member(self, indication: Indication) -> str | None:
        return None if indication.anonymous else indication.member.code


class SpecialOrderSerializer(_SubmissionSerializer):
    side = serializers.SerializerMethodField(help_text="Yours.")
    counterparty = serializers.SerializerMethodField(help_text="Null if it is anonymous.")
    reference = serializers.SerializerMethodField()

    class Meta:
        model = SpecialOrder
        fields = [
            *(*_TERMS, "side", "counterparty", "own", "reference", "entered_at", "expires_at"),
            *("indication", "offer", "correction", "trade_number", "refusal"),
        ]

    def get_side(self, order: SpecialOrder) -> str:
        return wording.seen_by(self.who, order).side

    def get_counterparty(self, order: SpecialOrder) -> str | None:
        member = wording.seen_by(self.who, order).counterparty
        return member.code if member else None

    def get_reference(self, order: SpecialOrder) -> str:
        return order.reference if self.get_own(order) else ""


class CorrectionApplicationSerializer(serializers.ModelSerializer[CorrectionApplication]):
    member = serializers.CharField()

    class Meta:
        model = CorrectionApplication
        fields = ["member", "reasons", "client_reasons", "made_at"]


class BlockCorrectionSerializer(serializers.ModelSerializer[BlockCorrection]):
    symbol = serializers.CharField(source="order.instrument.symbol")
    trade_number = serializers.IntegerField(source="order.trade_number")
    price = ScaledField()
    status = serializers.CharField()

    class Meta:
        model = BlockCorrection
        fields = [
            *("id", "order", "symbol", "trade_number", "qty", "price", "settles_on", "status"),
            *("due_at", "is_late", "ruling", "new_trade_number"),
        ]


class FullBlockCorrectionSerializer(BlockCorrectionSerializer):
    applications = serializers.SerializerMethodField()

    class Meta(BlockCorrectionSerializer.Meta):
        fields = [*BlockCorrectionSerializer.Meta.fields, "applications"]

    @extend_schema_field(CorrectionApplicationSerializer(many=True))
    def get_applications(self, correction: BlockCorrection) -> Any:
        own = corrections.applications_for(user_of(self.context["request"]), correction)
        return CorrectionApplicationSerializer(own, many=True).data


class PurchaseOfferSerializer(serializers.ModelSerializer[PurchaseOffer]):
    kind = serializers.CharField()
    symbol = serializers.CharField(source="instrument.symbol")
    agent = serializers.CharField()
    price = ScaledField()
    status = serializers.CharField()

    class Meta:
        model = PurchaseOffer
        fields = [
            *(*_TERMS, "agent", "in_exchange", "opens_at", "closes_at"),
            *("objections_until", "objection"),
        ]


class OfferLineSerializer(serializers.Serializer[offers.Progress]):
    member = serializers.CharField(source="line.member")
    orders = serializers.IntegerField(source="line.orders")
    qty = serializers.IntegerField(source="line.qty")
    orders_sent = serializers.IntegerField(source="orders")
    qty_sent = serializers.IntegerField(source="qty")
    traded = serializers.IntegerField()


class FullPurchaseOfferSerializer(PurchaseOfferSerializer):
    schedule = serializers.SerializerMethodField()

    class Meta(PurchaseOfferSerializer.Meta):
        fields = [*PurchaseOfferSerializer.Meta.fields, "schedule"]

    @extend_schema_field(OfferLineSerializer(many=True))
    def get_schedule(self, offer: PurchaseOffer) -> Any:
        lines: Any = offers.progress_for(user_of(self.context["request"]), offer)
        return OfferLineSerializer(lines, many=True).data


class SpecialTradeSerializer(PublicTradeSerializer):
    class Meta(PublicTradeSerializer.Meta):
        fields = [*PublicTradeSerializer.Meta.fields, "settles_on"]


class BlockMinimumSerializer(serializers.ModelSerializer[BlockMinimum]):
    symbol = serializers.CharField(source="instrument.symbol")
    value = ScaledField()
    liquidity = serializers.CharField()

    class Meta:
        model = BlockMinimum
        fields = ["symbol", "first_day", "value", "liquidity"]


class BlockConditionsSerializer(serializers.Serializer[Any]):
    minimum = ScaledField()
    currency = serializers.CharField()
    conditions = serializers.DictField(help_text="Its market's hours, price bands and rules.")
    general = serializers.DictField(help_text="Its market's settlement range, expiry and rules.")
