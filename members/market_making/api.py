from http import HTTPStatus
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.roles import Role
from exchange.trading.models import Instrument
from exchange.web.endpoints import validated
from members import audience
from members.market_making import records, reliefs
from members.models import Agreement, Presence, Relief


class MarketMakerSerializer(serializers.ModelSerializer[Agreement]):
    member = serializers.CharField(source="participant.code")
    member_name = serializers.CharField(source="participant.organisation.name")
    symbol = serializers.CharField(source="instrument.symbol", allow_null=True)
    obligation = serializers.JSONField(source="terms")

    class Meta:
        model = Agreement
        fields = (
            *("id", "member", "member_name", "role", "market", "isin", "symbol"),
            *("starts_at", "ends_at", "suspended", "obligation"),
        )


class PresenceSerializer(serializers.ModelSerializer[Presence]):
    member = serializers.CharField(source="agreement.participant.code")
    symbol = serializers.CharField(source="agreement.subject")
    presence_percent = serializers.DecimalField(4, 1, source="percent.present", allow_null=True)
    met = serializers.BooleanField()

    class Meta:
        model = Presence
        exclude = ("id",)


class ReliefSerializer(serializers.ModelSerializer[Relief]):
    symbol = serializers.CharField(source="instrument.symbol", allow_null=True)

    class Meta:
        model = Relief
        fields = ("id", "kind", "agreement", "symbol", "starts_at", "ends_at", "reason", "source")


class ReliefAnnouncementSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField([kind.value for kind in reliefs.ANNOUNCED])
    symbol = serializers.SlugRelatedField(
        "symbol", source="instrument", queryset=Instrument.objects.listed(), required=False
    )
    reason = serializers.CharField(max_length=2000)


class InabilitySerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=2000)
    minutes = serializers.IntegerField(min_value=1, max_value=reliefs.MAX_REPORTED_MINUTES)


class MarketMakers(mixins.ListModelMixin, viewsets.GenericViewSet[Agreement]):
    """The public list of market makers, with their obligations."""

    permission_classes = [AllowAny]
    queryset = Agreement.objects.none()
    serializer_class = MarketMakerSerializer
    filterset_fields = ["isin", "market"]

    def get_queryset(self) -> QuerySet[Agreement]:
        return records.published()


class Agreements(viewsets.ReadOnlyModelViewSet[Agreement]):
    """Your firm's agreements or, for staff, all of them, past ones included."""

    roles = {"report": (Role.SUPERVISING_BROKER,), "*": audience.READERS}
    queryset = Agreement.objects.none()
    serializer_class = MarketMakerSerializer
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Agreement]:
        return records.agreements_for(user_of(self.request))

    @extend_schema(request=InabilitySerializer, responses={201: ReliefSerializer})
    @action(["POST"], detail=True, url_path="exceptional-circumstances")
    def report(self, request: Request, pk: str) -> Response:
        """Tell the exchange that you cannot quote (Detailed Rules II § 12(3))."""
        agreement, given = self.get_object(), validated(InabilitySerializer, request)
        relief = reliefs.report(user_of(request), agreement, **given)
        return Response(ReliefSerializer(relief).data, HTTPStatus.CREATED)


class Days(mixins.ListModelMixin, viewsets.GenericViewSet[Presence]):
    """How each agreement was kept, day by day. Times are in milliseconds."""

    roles = audience.READERS
    queryset = Presence.objects.none()
    serializer_class = PresenceSerializer
    filterset_fields = ["day", "agreement__id"]

    def get_queryset(self) -> QuerySet[Presence]:
        return records.days_for(user_of(self.request))


class Reliefs(viewsets.ReadOnlyModelViewSet[Relief]):
    """Stressed conditions, exceptional circumstances and exemptions, newest first."""

    roles = {
        "create": (Role.CHAIR,),
        "end": (Role.CHAIR, Role.SUPERVISING_BROKER),
        "*": audience.READERS,
    }
    queryset = Relief.objects.none()
    serializer_class = ReliefSerializer
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Relief]:
        return reliefs.reliefs_for(user_of(self.request))

    @extend_schema(request=ReliefAnnouncementSerializer, responses={201: ReliefSerializer})
    def create(self, request: Request) -> Response:
        """Announce stressed conditions, or exceptional circumstances."""
        given = validated(ReliefAnnouncementSerializer, request)
        relief = reliefs.announce(user_of(request), **given)
        return Response(ReliefSerializer(relief).data, HTTPStatus.CREATED)

    @extend_schema(request=None)
    @action(["POST"], detail=True)
    def end(self, request: Request, pk: str) -> Response:
        """End exceptional circumstances now."""
        relief = self.get_object()
        reliefs.end(user_of(request), relief)
        return Response(ReliefSerializer(relief).data)
