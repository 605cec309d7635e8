from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers, viewsets
from rest_framework.decorators import action as route
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import HasRole, user_of
from exchange.accounts.roles import Role
from exchange.board.api import CaseViewSet
from exchange.trading.api.fields import ScaledField
from exchange.trading.models import PriceAdjustment
from exchange.web.endpoints import validated
from issuers.actions import aftermath, carrying_out, outlook, procedure
from issuers.actions.views import ActionSearch
from issuers.models import ActionState, ActionStep, CorporateAction


class AdjustmentSerializer(serializers.ModelSerializer[PriceAdjustment]):
    close = ScaledField()
    reference = ScaledField(allow_null=True, help_text="Null if trading was suspended instead.")
    ratio = serializers.CharField(help_text="A fraction, by which to multiply earlier prices.")

    class Meta:
        model = PriceAdjustment
        fields = ["close", "reference", "issued", "ratio"]


class OutlookSerializer(serializers.Serializer[outlook.Outlook]):
    close = ScaledField(help_text="The latest price, which stands in for the close.")
    reference = ScaledField(allow_null=True, help_text="Null if trading would be suspended.")
    value_of_right = ScaledField(allow_null=True)
    issued = serializers.IntegerField()


class CorporateActionSerializer(serializers.ModelSerializer[CorporateAction]):
    symbol = serializers.CharField(source="instrument.symbol")
    isin = serializers.CharField(source="instrument.isin")
    amount = ScaledField(allow_null=True, help_text="The payout or issue price of one share.")
    factor = serializers.DecimalField(max_digits=None, decimal_places=None)
    waived = serializers.ListField(child=serializers.CharField())
    adjustment = AdjustmentSerializer(allow_null=True)

    class Meta:
        model = CorporateAction
        fields = [
            *("id", "symbol", "isin", "kind", "state", "record_day", "payment_day", "last_day"),
            *("ex_day", "amount", "currency", "shares", "new_shares", "factor", "waived"),
            *("waiver_reason", "adjustment", "new_shares_listed_on"),
        ]


class CorporateActionDetailSerializer(CorporateActionSerializer):
    expected = serializers.SerializerMethodField()

    class Meta(CorporateActionSerializer.Meta):
        fields = [*CorporateActionSerializer.Meta.fields, "expected"]

    @extend_schema_field(OutlookSerializer(allow_null=True))
    def get_expected(self, action: CorporateAction) -> Any:
        scheduled = action.state == ActionState.SCHEDULED
        return OutlookSerializer(outlook.of(action)).data if scheduled else None


class ActionWaiverSerializer(serializers.Serializer[Any]):
    steps = serializers.MultipleChoiceField(choices=ActionStep.choices)
    reason = serializers.CharField(max_length=1_000, help_text="It is published.")


class CorporateActionViewSet(viewsets.ReadOnlyModelViewSet[CorporateAction]):
    """Confirmed corporate actions, the latest first."""

    permission_classes = [AllowAny]
    roles = (Role.LISTING_OFFICER,)
    queryset = CorporateAction.objects.with_details()
    filterset_class = ActionSearch
    lookup_value_regex = "[0-9]{1,18}"

    def get_serializer_class(self) -> type[CorporateActionSerializer]:
        is_list = self.action == "list"
        return CorporateActionSerializer if is_list else CorporateActionDetailSerializer

    @extend_schema(request=ActionWaiverSerializer)
    @route(["POST"], detail=True, permission_classes=[HasRole])
    def waive(self, request: Request, pk: str) -> Response:
        """Leave out steps, until the close of the last day. Waiving them all calls it off."""
        action = self.get_object()
        carrying_out.waive(action, user_of(request), **validated(ActionWaiverSerializer, request))
        return Response(self.get_serializer(action).data)

    @extend_schema(request=None)
    @route(["POST"], detail=True, url_path="new-shares-listed", permission_classes=[HasRole])
    def new_shares_listed(self, request: Request, pk: str) -> Response:
        """End the weekly auctions or the suspension that wait for bonus shares."""
        action = self.get_object()
        aftermath.note_new_shares(action, user_of(request))
        return Response(self.get_serializer(action).data)


class ActionNoticeViewSet(CaseViewSet):
    """Issuers' notices of corporate actions."""

    procedure_keys = (procedure.KEY,)
