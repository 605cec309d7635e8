from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers

from exchange.rulebook import money
from exchange.trading import limits
from exchange.trading.api.fields import ScaledField
from exchange.trading.models import Client, Stop
from members.access import fields, oversight
from members.models.access import Algorithm, ClientReview, RegulationSRight


class ClientReviewSerializer(serializers.ModelSerializer[ClientReview]):
    class Meta:
        model = ClientReview
        fields = ["year", "case"]


class ClientSerializer(serializers.ModelSerializer[Client]):
    member = serializers.CharField(source="participant.code")
    sponsored = serializers.BooleanField(source="is_sponsored")
    markets = serializers.ListField(child=serializers.CharField())
    kinds = serializers.ListField(child=serializers.CharField())
    reviews = ClientReviewSerializer(many=True)

    class Meta:
        model = Client
        fields = [
            *("id", "member", "code", "name", "lei", "sponsored", "organisation", "markets"),
            *("kinds", "regulation_s", "first_day", "ended_on", "reviews"),
        ]


class ClientChangeSerializer(serializers.Serializer[Any]):
    regulation_s = serializers.BooleanField(help_text="Whether you hold the client's declaration.")


class EndOfAccessSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=500)


def _value(help_text: str) -> serializers.DecimalField:
    bounds: dict[str, Any] = {"min_value": Decimal(0), "max_value": fields.MAX_VALUE}
    return serializers.DecimalField(15, 2, allow_null=True, help_text=help_text, **bounds)


class NewLimitsSerializer(serializers.Serializer[Any]):
    """Each limit must be given, so that none is lifted by a slip. Null is no limit."""

    order_qty = serializers.IntegerField(min_value=0, max_value=money.MAX_QTY, allow_null=True)
    order_value = _value("Of one order, in PLN.")
    daily_value = _value("Of all that is entered in a day, in PLN.")
    messages_a_second = serializers.IntegerField(
        min_value=1, max_value=limits.MAX_MESSAGES_A_SECOND, allow_null=True
    )
    rates = serializers.DictField(
        child=serializers.DecimalField(
            9, 4, min_value=Decimal("0.0001"), max_value=fields.MAX_RATE
        ),
        default=dict,
        help_text='The PLN price of other currencies, as in `{"EUR": "4.25"}`.',
    )

    def validate_rates(self, rates: dict[str, Decimal]) -> dict[str, Decimal]:
        known = limits.foreign_currencies()
        if not rates.keys() <= set(known):
            message = _("The other currencies in which anything is listed are: %s.")
            raise serializers.ValidationError(message % (", ".join(known) or _("none")))
        return rates


class LimitsSerializer(serializers.Serializer[oversight.Allowance]):
    kind = serializers.CharField(help_text="client or broker")
    id = serializers.IntegerField(source="whose.pk")
    name = serializers.CharField(source="whose.name")
    order_qty = serializers.IntegerField(source="limits.order_qty", allow_null=True)
    order_value = ScaledField(source="limits.order_value", allow_null=True)
    daily_value = ScaledField(source="limits.daily_value", allow_null=True)
    messages_a_second = serializers.IntegerField(source="limits.messages_a_second", allow_null=True)
    rates = serializers.DictField(source="limits.rates", child=ScaledField(), default=dict)
    used_today = ScaledField(allow_null=True, help_text="Up to a second old.")
    stopped = serializers.BooleanField()


class StopSerializer(serializers.ModelSerializer[Stop]):
    member = serializers.CharField(source="participant.code")
    whose = serializers.CharField()
    in_force = serializers.BooleanField(source="is_in_force")

    class Meta:
        model = Stop
        fields = [
            *("id", "member", "client", "broker", "whose", "level", "requester", "reason"),
            *("cancels_orders", "placed_at", "until", "lifted_at", "in_force"),
        ]


class NewStopSerializer(serializers.Serializer[Any]):
    target = serializers.CharField(help_text="`member:CODE`, `client:ID` or `broker:ID`.")
    reason = serializers.CharField(max_length=500, default="", allow_blank=True)
    until = serializers.DateTimeField(default=None, allow_null=True)
    requester = serializers.ChoiceField(Stop.Requester.choices, required=False)
    cancel_orders = serializers.BooleanField(default=True)


class LiftSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=500, default="", help_text="The exchange needs one.")


class AlgorithmSerializer(serializers.ModelSerializer[Algorithm]):
    member = serializers.CharField(source="participant.code")

    class Meta:
        model = Algorithm
        fields = ["id", "member", "code", "identifier", "case", "notified_on", "ended_on"]


class RegulationSRightSerializer(serializers.ModelSerializer[RegulationSRight]):
    member = serializers.CharField(source="participant.code")
    in_force = serializers.BooleanField(source="is_in_force")

    class Meta:
        model = RegulationSRight
        fields = ["member", "case", "first_day", "ended_on", "in_force"]


class LegalTextSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(write_only=True)
