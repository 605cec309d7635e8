from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers, viewsets
from rest_framework.permissions import AllowAny

from exchange.accounts.access import user_of
from exchange.accounts.roles import Role
from exchange.board.api import CaseViewSet
from exchange.trading.models import Participant
from members import audience
from members.membership import roll
from members.models import MemberSuspension, ScopePeriod, Terminal
from members.procedures import PROCEDURES

_IN_CASES = (Role.SUPERVISING_BROKER, Role.LISTING_OFFICER, Role.BOARD_MEMBER)


class MemberApplications(CaseViewSet):
    """All that a firm files about its membership. `procedures/` lists the kinds."""

    procedure_keys = tuple(each.key for each in PROCEDURES if each.filed_by)
    roles = _IN_CASES


class MemberMeasures(CaseViewSet):
    """The exchange's own motions about members: penalties, suspension, exclusion and the like."""

    procedure_keys = tuple(each.key for each in PROCEDURES if each.own_motion)
    roles = _IN_CASES


class MemberScopeSerializer(serializers.Serializer[Any]):
    markets = serializers.ListField(child=serializers.CharField())
    own = serializers.ListField(child=serializers.CharField())
    client = serializers.ListField(child=serializers.CharField())


class ListedMemberSerializer(serializers.Serializer[Any]):
    code = serializers.CharField(source="participant.code")
    name = serializers.CharField(source="participant.organisation.name")
    lei = serializers.CharField(source="participant.organisation.lei")
    country = serializers.CharField(source="participant.organisation.country")
    status = serializers.CharField(source="status.key")
    started_on = serializers.DateField(source="membership.started_on", allow_null=True)
    trades = MemberScopeSerializer(source="trading.dump", help_text="Today's scope.")

    def to_representation(self, instance: Participant) -> dict[str, Any]:
        return super().to_representation(roll.entry(instance))


class ScopePeriodSerializer(serializers.ModelSerializer[ScopePeriod]):
    scope = MemberScopeSerializer()

    class Meta:
        model = ScopePeriod
        fields = ("first_day", "scope")


class MemberSuspensionSerializer(serializers.ModelSerializer[MemberSuspension]):
    scope = MemberScopeSerializer(allow_null=True, help_text="Null for everything.")
    in_force = serializers.SerializerMethodField()

    class Meta:
        model = MemberSuspension
        fields = ("id", "resolution", "scope", "first_day", "last_day", "lifted_on", "in_force")

    @extend_schema_field(bool)
    def get_in_force(self, suspension: MemberSuspension) -> bool:
        return suspension.is_in_force


class TerminalSerializer(serializers.ModelSerializer[Terminal]):
    class Meta:
        model = Terminal
        fields = ("id", "number", "location", "first_day", "last_day")


class MembershipSerializer(ListedMemberSerializer):
    category = serializers.CharField(source="membership.category")
    admitted_on = serializers.DateField(source="membership.admitted_on", allow_null=True)
    ended_on = serializers.DateField(source="membership.ended_on", allow_null=True)
    granted = MemberScopeSerializer(source="membership.scope")
    periods = ScopePeriodSerializer(source="participant.scope_periods", many=True)
    suspensions = MemberSuspensionSerializer(source="participant.suspensions", many=True)
    terminals = TerminalSerializer(source="participant.terminals", many=True)


class Members(viewsets.ReadOnlyModelViewSet[Participant]):
    """The public list of members."""

    permission_classes = [AllowAny]
    queryset = roll.with_standing(roll.listed())
    serializer_class = ListedMemberSerializer
    lookup_field = "code"
    lookup_value_regex = "[A-Za-z0-9]+"


class Memberships(viewsets.ReadOnlyModelViewSet[Participant]):
    """Your firm's membership or, for staff, every firm's, former members included."""

    roles = audience.SUPERVISORS
    queryset = Participant.objects.none()
    serializer_class = MembershipSerializer
    lookup_field = "code"
    lookup_value_regex = "[A-Za-z0-9]+"

    def get_queryset(self) -> QuerySet[Participant]:
        members = audience.members_for(user_of(self.request))
        return roll.with_standing(members).prefetch_related("terminals")
