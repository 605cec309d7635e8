"""The bodies of order entry, for the OpenAPI document. `engine.wire` is what reads them."""

from typing import Any, get_args

from rest_framework import serializers

from exchange.engine.wire.fields import MAX_SHORT_CODE, MAX_TEXT
from exchange.rulebook.money import MAX_QTY
from exchange.rulebook.vocabulary import Account, OrderType, Side, Validity


def _price(help_text: str, **options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(12, 4, help_text=help_text, **options)


def _quantity(help_text: str, **options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(min_value=1, max_value=MAX_QTY, help_text=help_text, **options)


def _short_code(help_text: str) -> serializers.IntegerField:
    return serializers.IntegerField(
        min_value=0, max_value=MAX_SHORT_CODE, required=False, help_text=help_text
    )


def _id() -> serializers.CharField:
    return serializers.CharField(
        max_length=MAX_TEXT,
        help_text="Your own id, unique in your firm for the day and while the order lives.",
    )


class OriginSerializer(serializers.Serializer[Any]):
    account = serializers.ChoiceField(get_args(Account), default="client")
    client_code = _short_code("The client's short code.")
    decision_code = _short_code("The short code of whoever made the investment decision.")
    execution_code = _short_code("The short code of whoever executes the order.")
    broker_code = _short_code("The short code of a member that passed the order on.")
    electronic_access = serializers.BooleanField(default=False)


class ModificationSerializer(serializers.Serializer[Any]):
    qty = _quantity("The new total, including what has filled.", required=False)
    price = _price("The limit, or a peg's cap.", required=False, allow_null=True)
    type = serializers.ChoiceField(get_args(OrderType), required=False)
    validity = serializers.ChoiceField(get_args(Validity), required=False)
    stop = _price("The price that arms a stop order.", required=False, allow_null=True)
    until = serializers.CharField(
        required=False, help_text="A date for `gtd`, a date and time for `gtt`."
    )
    min_qty = _quantity("The least that must fill at once.", required=False)
    display = _quantity("An iceberg's disclosed size.", required=False, allow_null=True)
    confirm = serializers.BooleanField(
        default=False, help_text="Pass the checks that answer `confirmation_required`."
    )


class NewOrderSerializer(ModificationSerializer, OriginSerializer):
    id = _id()
    symbol = serializers.CharField()
    side = serializers.ChoiceField(get_args(Side))
    qty = _quantity("The number of instruments.")
    all_or_none = serializers.BooleanField(default=False)


class CrossSerializer(serializers.Serializer[Any]):
    id = _id()
    symbol = serializers.CharField()
    price = _price("The price at which `ID.buy` and `ID.sell` trade with each other.")
    qty = _quantity("The number of instruments.")
    buy = OriginSerializer(required=False)
    sell = OriginSerializer(required=False)


class CancelAllSerializer(serializers.Serializer[Any]):
    symbol = serializers.CharField(required=False, help_text="Without it, every instrument.")
