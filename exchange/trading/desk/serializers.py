"""The desk's JSON. An action's own fields are read by `engine.wire`, and only described here."""

from typing import Any, Final, get_args

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from exchange.engine import wire
from exchange.engine.events import HaltCause
from exchange.rulebook.vocabulary import Auction, Phase, SuspensionEntry
from exchange.trading.api.fields import InstantField, ScaledField
from exchange.trading.desk import actions
from exchange.trading.desk.models import Ruling
from exchange.trading.desk.rulings import MAX_TEXT, TradingAction
from exchange.trading.desk.skipping import Target
from exchange.trading.desk.watch import Watched
from exchange.web.errors import ErrorSerializer

ACTIONS: Final = [
    name for name, (command, *_) in wire.CHAIR_ACTIONS.items() if command in get_args(TradingAction)
]
"""Members' orders are stopped through `trading.stops`, which keeps the time that § 21 asks for."""


def _bounds(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=ScaledField(), help_text="Lower and upper.", **options)


def _optional_text(help_text: str) -> serializers.CharField:
    return serializers.CharField(required=False, help_text=help_text)


class MotionSerializer(serializers.Serializer[Any]):
    """What every action has."""

    action = serializers.ChoiceField(ACTIONS)
    reason = serializers.CharField(max_length=MAX_TEXT, help_text="It is not published.")
    statement = serializers.CharField(
        max_length=MAX_TEXT, default="", allow_blank=True, help_text="Added to the public notice."
    )


class NewRulingSerializer(MotionSerializer):
    symbol = _optional_text("For every action on an instrument.")
    market = _optional_text("For `postpone`, in place of `symbol`.")
    static = serializers.ListField(
        child=serializers.DecimalField(12, 4), required=False, help_text="For `collars`, `resume`."
    )
    dynamic = serializers.ListField(
        child=serializers.DecimalField(12, 4), required=False, help_text="For `collars`, `resume`."
    )
    shift_reference = serializers.BooleanField(required=False, help_text="For `resume`.")
    price = serializers.DecimalField(12, 4, required=False, help_text="For `reference`.")
    collars = serializers.ChoiceField(
        ["both", "static", "dynamic"], required=False, help_text="For `reference`."
    )
    cancel_orders = serializers.BooleanField(required=False, help_text="For `suspend`.")
    entry = serializers.ChoiceField(
        get_args(SuspensionEntry), required=False, help_text="For `suspend`."
    )
    until = serializers.DateTimeField(
        required=False,
        help_text="Needed by `postpone` and `extend_halting`. Optional in `suspend`.",
    )


class RulingSerializer(serializers.ModelSerializer[Ruling]):
    action = serializers.CharField(source="decision.action")
    symbol = serializers.CharField(source="decision.symbol")
    reason = serializers.CharField(source="decision.reason")
    author = serializers.CharField(source="decision.author.name")
    decided_at = InstantField(source="decision.decided_ms")
    outcome = serializers.ChoiceField(["pending", "refused", "applied"])
    refusal = serializers.SerializerMethodField()

    class Meta:
        model = Ruling
        fields = [
            *("id", "action", "symbol", "title", "terms", "rule", "reason", "statement"),
            *("author", "decided_at", "outcome", "refusal", "notice"),
        ]

    @extend_schema_field(ErrorSerializer(allow_null=True))
    def get_refusal(self, ruling: Ruling) -> dict[str, Any] | None:
        refusal = ruling.refusal
        return refusal.as_json() if refusal else None


class OversightSerializer(serializers.Serializer[Watched]):
    symbol = serializers.CharField()
    name = serializers.CharField()
    market = serializers.CharField(source="oversight.market")
    phase = serializers.ChoiceField(get_args(Phase), source="oversight.phase")
    needs_decision = serializers.BooleanField()
    suspended_by_board = serializers.BooleanField()
    cause = serializers.ChoiceField(
        [*get_args(HaltCause), "suspension"], source="oversight.cause", allow_null=True
    )
    since = InstantField(source="oversight.since_ms", allow_null=True)
    ends = InstantField(source="oversight.ends_ms", allow_null=True)
    pending_auction = serializers.ChoiceField(
        get_args(Auction), source="oversight.pending_auction", allow_null=True
    )
    auction_price = ScaledField(source="oversight.auction_price", allow_null=True)
    auction_volume = serializers.IntegerField(
        source="oversight.auction_volume", help_text="With hidden volume."
    )
    obstacle = serializers.ChoiceField(
        get_args(HaltCause), source="oversight.obstacle", allow_null=True
    )
    breached_collar = ScaledField(source="oversight.breached_collar", allow_null=True)
    reference = ScaledField(source="oversight.reference")
    static = _bounds(source="oversight.static", allow_null=True)
    dynamic = _bounds(source="oversight.dynamic", allow_null=True)
    actions = serializers.SerializerMethodField(
        help_text="What is possible now. `shift_reference` and `resume_with_collars` are sent as "
        "`resume`, with `shift_reference` or with `static` and `dynamic`."
    )

    def get_actions(self, watched: Watched) -> list[str]:
        return [action.key for action in actions.possible(watched)]


class SkipSerializer(serializers.Serializer[Any]):
    to = serializers.ChoiceField(get_args(Target), default="next_phase")
    symbol = serializers.CharField(default="", max_length=64)
