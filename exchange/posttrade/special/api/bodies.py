"""What the endpoints take. Each validates to the arguments of its service."""

from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from rest_framework import serializers

from exchange.posttrade.models.special import BlockMinimum, Indication, SpecialKind, SpecialSide
from exchange.posttrade.special.fields import FIRST_DAY, LAST_DAY
from exchange.rulebook import money
from exchange.trading.api.requests import OriginSerializer
from exchange.trading.importing.forms import ENCODINGS
from exchange.trading.models import Instrument, Participant


class _Amount(serializers.DecimalField):
    """Validates to a scaled integer."""

    def __init__(self, most: int = money.MAX_PRICE, **options: Any) -> None:
        super().__init__(16, 4, min_value=Decimal("0.01"), max_value=most // money.SCALE, **options)

    def run_validation(self, *data: Any) -> Any:
        figure = super().run_validation(*data)
        return None if figure is None else money.parse(figure)


def _symbol() -> "serializers.SlugRelatedField[Instrument]":
    return serializers.SlugRelatedField(
        "symbol", source="instrument", queryset=Instrument.objects.listed()
    )


def _qty(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=money.MAX_QTY, **options)


def _day(**options: Any) -> serializers.DateField:
    within = [MinValueValidator(FIRST_DAY), MaxValueValidator(LAST_DAY)]
    return serializers.DateField(validators=within, **options)


class SpecialAccountSerializer(OriginSerializer):
    """The account type and short codes, as for any order. They come together as `account`."""

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        names = OriginSerializer().get_fields()
        account = {name: attrs.pop(name) for name in names if name in attrs}
        return attrs | {"account": account}


class NewIndicationSerializer(SpecialAccountSerializer):
    symbol = _symbol()
    side = serializers.ChoiceField(SpecialSide.values)
    kind = serializers.ChoiceField(SpecialKind.values[:2], default=SpecialKind.BLOCK)
    anonymous = serializers.BooleanField(default=False)
    qty = _qty(required=False)
    price = _Amount(required=False)
    settles_on = _day(required=False)
    until = serializers.TimeField(required=False, help_text="Today, in Warsaw.")
    ground = serializers.ChoiceField(Indication.Ground.choices, required=False)


class IndicationResponseSerializer(SpecialAccountSerializer):
    qty = _qty()
    price = _Amount()
    settles_on = _day(required=False, help_text="By default, two sessions from today.")
    reference = serializers.CharField(
        max_length=64,
        required=False,
        help_text="Your own. With it, a resend makes no second order.",
    )


class NewBlockOrderSerializer(IndicationResponseSerializer):
    symbol = _symbol()
    side = serializers.ChoiceField(SpecialSide.values)
    to = serializers.SlugRelatedField("code", queryset=Participant.objects.filter(active=True))


class NewCorrectionSerializer(serializers.Serializer[Any]):
    qty = _qty()
    price = _Amount()
    settles_on = _day()
    reasons = serializers.CharField(max_length=2000)
    client_reasons = serializers.CharField(max_length=2000, required=False)


class OfferObjectionSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=500)


class CorrectionRulingSerializer(OfferObjectionSerializer):
    approve = serializers.BooleanField()


class NewPurchaseOfferSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(SpecialKind.values[2:])
    symbol = _symbol()
    qty = _qty()
    price = _Amount()
    in_exchange = serializers.CharField(max_length=300, required=False)
    day = _day()
    opens = serializers.TimeField()
    closes = serializers.TimeField()
    settles_on = _day()


class OfferScheduleSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    encoding = serializers.ChoiceField(ENCODINGS, default=None)


class OfferOrderSerializer(SpecialAccountSerializer):
    qty = _qty()


class NewBlockMinimumSerializer(serializers.Serializer[Any]):
    symbol = _symbol()
    first_day = _day()
    value = _Amount(money.MAX_VALUE, required=False)
    liquidity = serializers.ChoiceField(BlockMinimum.Liquidity.choices, required=False)
