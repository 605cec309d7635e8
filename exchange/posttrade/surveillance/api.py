"""Alerts, ratios, their limits, the regulator's notices and order records over REST."""

from typing import Any, Final

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.mixins import ListModelMixin
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.board.models import RegulatorNotice
from exchange.board.models.cases import MAX_TITLE_CHARS
from exchange.posttrade.models import Alert, AlertOutcome, OrderRatio
from exchange.posttrade.surveillance import alerts, audience, ratios, records, reporting, searches
from exchange.posttrade.surveillance.limits import Schedule
from exchange.trading.api.fields import InstantField, ScaledField
from exchange.web.endpoints import validated

_FILE: Final = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class EvidenceLineSerializer(serializers.Serializer[Any]):
    at = InstantField(source="at_ms")
    act = serializers.CharField(help_text="entered, traded or cancelled")
    side = serializers.CharField()
    qty = serializers.IntegerField()
    price = ScaledField(allow_null=True)
    order = serializers.IntegerField()
    trade = serializers.IntegerField(allow_null=True)
    account = serializers.CharField()
    client_code = serializers.IntegerField(allow_null=True)


class OccurrenceSerializer(serializers.Serializer[Any]):
    at = InstantField(source="at_ms")
    summary = serializers.CharField()
    lines = EvidenceLineSerializer(many=True)


class AlertSerializer(serializers.ModelSerializer[Alert]):
    outcome = serializers.CharField(help_text="Empty while the alert is open.")
    closed_by = serializers.CharField(source="closed_by.name", allow_null=True)

    class Meta:
        model = Alert
        fields = [
            *("id", "pattern", "day", "member", "symbol", "occurrences", "raised_at"),
            *("outcome", "reasons", "closed_by", "closed_at", "notice"),
        ]


class AlertDetailSerializer(AlertSerializer):
    evidence = serializers.SerializerMethodField()

    class Meta(AlertSerializer.Meta):
        fields = [*AlertSerializer.Meta.fields, "evidence"]

    @extend_schema_field(OccurrenceSerializer(many=True))
    def get_evidence(self, alert: Alert) -> Any:
        return OccurrenceSerializer(alerts.evidence_of(alert), many=True).data


class AlertClosingSerializer(serializers.Serializer[Any]):
    outcome = serializers.ChoiceField(AlertOutcome.choices)
    reasons = serializers.CharField(max_length=alerts.MAX_REASONS)


class AlertViewSet(viewsets.ReadOnlyModelViewSet[Alert]):
    """Surveillance alerts, newest first. A single alert comes with its evidence."""

    roles = {"GET": audience.READERS, "*": audience.ANALYSTS}
    queryset = Alert.objects.select_related("closed_by")
    filterset_class = searches.AlertSearch

    def get_serializer_class(self) -> type[AlertSerializer]:
        return AlertSerializer if self.action == "list" else AlertDetailSerializer

    @extend_schema(request=AlertClosingSerializer)
    @action(["POST"], True)
    def outcome(self, request: Request, pk: str) -> Response:
        """Record the outcome, once. `breach` and `suspected` notify the regulator."""
        alert = self.get_object()
        alerts.close(alert, user_of(request), **validated(AlertClosingSerializer, request))
        return Response(AlertDetailSerializer(alert).data)


class OrderRatioSerializer(serializers.ModelSerializer[OrderRatio]):
    by_number = serializers.DecimalField(None, 2)
    by_volume = serializers.DecimalField(None, 2)

    class Meta:
        model = OrderRatio
        fields = [
            *("day", "member", "symbol", "market_making", "exceeded"),
            *("orders", "executed", "by_number", "number_limit"),
            *("ordered_volume", "executed_volume", "by_volume", "volume_limit"),
        ]


class OrderRatioViewSet(ListModelMixin, viewsets.GenericViewSet[OrderRatio]):
    """Order-to-trade ratios, latest day first. A member sees its own."""

    roles = audience.RATIO_READERS
    serializer_class = OrderRatioSerializer
    filterset_class = searches.RatioSearch

    def get_queryset(self) -> QuerySet[OrderRatio]:
        if getattr(self, "swagger_fake_view", False):
            return OrderRatio.objects.none()
        return ratios.visible_to(user_of(self.request))

    @extend_schema(
        parameters=[OpenApiParameter("file_type", str, description="xlsx (the default) or csv")],
        responses=_FILE,
        filters=True,
    )
    @action(["GET"], False)
    def export(self, request: Request) -> HttpResponseBase:
        """The same ratios as a spreadsheet."""
        rows = self.filter_queryset(self.get_queryset())
        return ratios.export(rows, request.query_params.get("file_type", "xlsx"))


class RatioLimitSerializer(serializers.Serializer[Any]):
    market = serializers.CharField()
    first_day = serializers.DateField(allow_null=True)
    by_number = serializers.IntegerField()
    by_volume = serializers.IntegerField()
    makers_by_number = serializers.IntegerField()
    makers_by_volume = serializers.IntegerField()
    resolution = serializers.CharField(allow_null=True, help_text="Null for assumed figures.")


class RatioLimitViewSet(viewsets.ViewSet):
    permission_classes = [AllowAny]

    @extend_schema(responses=RatioLimitSerializer(many=True))
    def list(self, request: Request) -> Response:
        """Each market's highest order-to-trade ratios: those in force, and those announced."""
        return Response(RatioLimitSerializer(Schedule().published(), many=True).data)


class RegulatorNoticeSerializer(serializers.ModelSerializer[RegulatorNotice]):
    class Meta:
        model = RegulatorNotice
        fields = ["id", "at", "title", "body", "source", "subject", "mailed_to"]


class NewRegulatorNoticeSerializer(serializers.Serializer[Any]):
    ground = serializers.CharField(help_text=", ".join(reporting.GROUNDS))
    title = serializers.CharField(max_length=MAX_TITLE_CHARS)
    body = serializers.CharField(max_length=reporting.MAX_BODY)

    def validate_ground(self, ground: str) -> str:
        return str(serializers.ChoiceField(list(reporting.GROUNDS)).run_validation(ground))


class RegulatorNoticeViewSet(viewsets.ReadOnlyModelViewSet[RegulatorNotice]):
    """The notices sent to the supervisory authority, newest first."""

    roles = {"GET": audience.READERS, "*": audience.ANALYSTS}
    queryset = RegulatorNotice.objects.all()
    serializer_class = RegulatorNoticeSerializer
    filterset_class = searches.NoticeSearch

    @extend_schema(request=NewRegulatorNoticeSerializer, responses={201: RegulatorNoticeSerializer})
    def create(self, request: Request) -> Response:
        """Send a notice that no event sends by itself."""
        sent = reporting.write(user_of(request), **validated(NewRegulatorNoticeSerializer, request))
        return Response(RegulatorNoticeSerializer(sent).data, status.HTTP_201_CREATED)


class OrderRecordsSerializer(serializers.Serializer[Any]):
    day = serializers.DateField()
    purpose = serializers.CharField(max_length=200, help_text="For the audit trail.")
    member = serializers.CharField(max_length=64, allow_blank=True, default="")
    symbol = serializers.CharField(max_length=32, allow_blank=True, default="")
    file_type = serializers.ChoiceField(list(records.MAX_ROWS), default="csv")


class OrderRecordsViewSet(viewsets.ViewSet):
    roles = audience.RECORD_READERS

    @extend_schema(request=OrderRecordsSerializer, responses=_FILE)
    def create(self, request: Request) -> HttpResponseBase:
        """A day's order records with long codes. It is a POST because the reading is logged."""
        return records.export(user_of(request), **validated(OrderRecordsSerializer, request))
