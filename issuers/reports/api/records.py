"""Published reports, announced days, duties and profiles."""

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.roles import ISSUER_ROLES, Role
from exchange.web.endpoints import validated
from issuers.models import Duty, Profile, Report
from issuers.reports import duties, planning, register
from issuers.reports.api import shapes

_READERS = (*ISSUER_ROLES, *duties.SUPERVISORS)


class ReportViewSet(viewsets.ReadOnlyModelViewSet[Report]):
    """Published reports, newest first. They never change."""

    permission_classes = [AllowAny]
    queryset = register.latest()
    serializer_class = shapes.ReportSerializer
    filterset_class = register.ReportSearch
    lookup_value_regex = "[0-9]+"


class ReportDateViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Duty]):
    """The days that issuers have announced for their periodic reports, soonest first."""

    permission_classes = [AllowAny]
    serializer_class = shapes.ReportDateSerializer

    def get_queryset(self) -> QuerySet[Duty]:
        return register.coming()


class ReportingDutyViewSet(viewsets.ReadOnlyModelViewSet[Duty]):
    """The reports that your organisation owes, or for staff every issuer's, by last day."""

    roles = {"waive": (Role.LISTING_OFFICER,), "*": _READERS}
    queryset = Duty.objects.none()
    serializer_class = shapes.ReportingDutySerializer
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Duty]:
        return duties.duties_for(user_of(self.request))

    @extend_schema(request=shapes.DutyWaiverSerializer)
    @action(["POST"], detail=True)
    def waive(self, request: Request, pk: str) -> Response:
        """Staff: record that a report is no longer owed."""
        duty = self.get_object()
        duties.waive(duty, user_of(request), **validated(shapes.DutyWaiverSerializer, request))
        return Response(self.get_serializer(duty).data)


class ReportingProfileViewSet(viewsets.ReadOnlyModelViewSet[Profile]):
    """What an issuer's duties follow from, by the id of its organisation."""

    roles = {"partial_update": (Role.LISTING_OFFICER,), "*": _READERS}
    queryset = Profile.objects.none()
    serializer_class = shapes.ReportingProfileSerializer
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[Profile]:
        user, profiles = user_of(self.request), Profile.objects.order_by("pk")
        return profiles if user.is_exchange_staff else profiles.filter(issuer=user.organisation_id)

    def partial_update(self, request: Request, pk: str) -> Response:
        """Staff: change it. The issuer's calendar follows."""
        issuer = self.get_object().issuer
        facts = validated(shapes.ReportingProfileSerializer, request, partial=True)
        profile = planning.classify(issuer, user_of(request), **facts)
        return Response(self.get_serializer(profile).data)
