from http import HTTPStatus

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts import authority, organisations, registration
from exchange.accounts.access import user_of
from exchange.accounts.api import serializers
from exchange.accounts.models import Organisation
from exchange.accounts.roles import MANAGERS, VERIFIERS, Role
from exchange.accounts.searches import OrganisationSearch
from exchange.accounts.signing_in import count_attempt
from exchange.web.endpoints import validated


class Organisations(viewsets.ReadOnlyModelViewSet[Organisation]):
    """Your own organisation. Listing officers also see issuers, and administrators see all."""

    queryset = Organisation.objects.none()
    serializer_class = serializers.OrganisationSerializer
    filterset_class = OrganisationSearch
    roles = {
        "GET": tuple(Role),
        "partial_update": MANAGERS,
        "verify": VERIFIERS,
        "decline": VERIFIERS,
        "*": (Role.ADMINISTRATOR,),
    }

    def get_queryset(self) -> QuerySet[Organisation]:
        return authority.visible_organisations(user_of(self.request))

    @extend_schema(
        request=serializers.NewOrganisationSerializer,
        responses={201: serializers.OrganisationSerializer},
    )
    def create(self, request: Request) -> Response:
        """Enter a member firm or an issuer, already verified."""
        details = validated(serializers.NewOrganisationSerializer, request)
        return self._show(organisations.enter(user_of(request), **details), HTTPStatus.CREATED)

    @extend_schema(request=serializers.OrganisationDetailsSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        """Change the details. After verification, only an administrator can."""
        organisation = self.get_object()
        details = validated(serializers.OrganisationDetailsSerializer, request, partial=True)
        organisations.amend(user_of(request), organisation, **details)
        return self._show(organisation)

    @extend_schema(request=serializers.VerificationSerializer)
    @action(["post"], detail=True)
    def verify(self, request: Request, pk: str) -> Response:
        """Accept an issuer's registration."""
        organisation = self.get_object()
        checked = validated(serializers.VerificationSerializer, request)
        registration.verify(user_of(request), organisation, **checked)
        return self._show(organisation)

    @extend_schema(request=serializers.DeclineRegistrationSerializer)
    @action(["post"], detail=True)
    def decline(self, request: Request, pk: str) -> Response:
        """Close an issuer's registration, and tell the person who made it why."""
        organisation = self.get_object()
        body = validated(serializers.DeclineRegistrationSerializer, request)
        registration.decline(user_of(request), organisation, **body)
        return self._show(organisation)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def deactivate(self, request: Request, pk: str) -> Response:
        """Sign out all of the organisation's people and revoke their keys."""
        organisation = self.get_object()
        organisations.deactivate(user_of(request), organisation)
        return self._show(organisation)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def reactivate(self, request: Request, pk: str) -> Response:
        """Let the organisation's people sign in again."""
        organisation = self.get_object()
        organisations.reactivate(user_of(request), organisation)
        return self._show(organisation)

    def _show(self, organisation: Organisation, status: int = HTTPStatus.OK) -> Response:
        return Response(self.get_serializer(organisation).data, status)


class SignUp(APIView):
    permission_classes = [AllowAny]

    @extend_schema(
        request=serializers.SignUpSerializer, responses={201: serializers.PersonSerializer}
    )
    def post(self, request: Request) -> Response:
        """Register an issuer or a member firm with its first person, for the exchange to verify."""
        details = validated(serializers.SignUpSerializer, request)
        count_attempt(request, "signup")
        person = registration.sign_up(**details)
        return Response(serializers.PersonSerializer(person).data, HTTPStatus.CREATED)
