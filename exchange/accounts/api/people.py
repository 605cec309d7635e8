from http import HTTPStatus

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.permissions import AllowAny
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from exchange.accounts import authority, invitations, keys, people
from exchange.accounts.access import user_of
from exchange.accounts.api import serializers
from exchange.accounts.authentication import require_session
from exchange.accounts.models import ApiKey, AuditEntry, Invitation, User
from exchange.accounts.roles import MANAGERS, Role
from exchange.accounts.searches import AuditSearch, PeopleSearch
from exchange.accounts.signing_in import count_attempt
from exchange.web.endpoints import validated


class Me(APIView):
    roles = tuple(Role)

    @extend_schema(responses=serializers.PersonSerializer)
    def get(self, request: Request) -> Response:
        """Who you are, for which organisation you act and in which roles."""
        return Response(serializers.PersonSerializer(user_of(request)).data)

    @extend_schema(request=serializers.PersonNameSerializer, responses=serializers.PersonSerializer)
    def patch(self, request: Request) -> Response:
        """Change your name."""
        people.rename(user_of(request), **validated(serializers.PersonNameSerializer, request))
        return self.get(request)


class People(viewsets.ReadOnlyModelViewSet[User]):
    """The people of the organisations that you can see."""

    queryset = User.objects.none()
    serializer_class = serializers.PersonSerializer
    filterset_class = PeopleSearch
    roles = {"GET": tuple(Role), "*": MANAGERS}

    def get_queryset(self) -> QuerySet[User]:
        return authority.visible_people(user_of(self.request))

    @extend_schema(request=serializers.RolesSerializer)
    @action(["put"], detail=True, url_path="roles")
    def set_roles(self, request: Request, pk: str) -> Response:
        """Replace the person's roles. Each one added or removed must be yours to grant."""
        person = self.get_object()
        people.set_roles(
            user_of(request), person, **validated(serializers.RolesSerializer, request)
        )
        return Response(self.get_serializer(person).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def deactivate(self, request: Request, pk: str) -> Response:
        """Sign the person out and revoke their keys."""
        person = self.get_object()
        people.deactivate(user_of(request), person)
        return Response(self.get_serializer(person).data)

    @extend_schema(request=None)
    @action(["post"], detail=True)
    def reactivate(self, request: Request, pk: str) -> Response:
        """Let the person sign in again."""
        person = self.get_object()
        people.reactivate(user_of(request), person)
        return Response(self.get_serializer(person).data)

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="remove-second-factor")
    def remove_second_factor(self, request: Request, pk: str) -> Response:
        """As an administrator, turn off two-factor sign-in for somebody who lost their device."""
        person = self.get_object()
        people.remove_second_factor(user_of(request), person)
        return Response(self.get_serializer(person).data)


class Invitations(
    mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[Invitation]
):
    """The open invitations of the organisations that you manage."""

    queryset = Invitation.objects.none()
    serializer_class = serializers.InvitationSerializer
    roles = MANAGERS

    def get_queryset(self) -> QuerySet[Invitation]:
        return authority.open_invitations(user_of(self.request))

    @extend_schema(
        request=serializers.NewInvitationSerializer,
        responses={201: serializers.SentInvitationSerializer},
    )
    def create(self, request: Request) -> Response:
        """Invite a person by e-mail, to roles that are yours to grant."""
        actor, body = user_of(request), validated(serializers.NewInvitationSerializer, request)
        organisation = get_object_or_404(
            authority.managed_organisations(actor),
            pk=body.get("organisation", actor.organisation_id),
        )
        count_attempt(request, "invite")
        invitation, link = invitations.invite(actor, organisation, body["email"], body["roles"])
        sent = serializers.SentInvitationSerializer(invitation, context={"link": link})
        return Response(sent.data, HTTPStatus.CREATED)

    def perform_destroy(self, instance: Invitation) -> None:
        invitations.withdraw(user_of(self.request), instance)


class Join(APIView):
    permission_classes = [AllowAny]

    @extend_schema(
        request=serializers.AcceptInvitationSerializer,
        responses={201: serializers.PersonSerializer},
        tags=["invitations"],
    )
    def post(self, request: Request) -> Response:
        """Accept an invitation."""
        body = validated(serializers.AcceptInvitationSerializer, request)
        count_attempt(request, "accept_invitation")
        person = invitations.accept(**body)
        return Response(serializers.PersonSerializer(person).data, HTTPStatus.CREATED)


class Keys(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet[ApiKey]):
    """Your API keys, and those of the people whom you manage. Deleting one revokes it."""

    queryset = ApiKey.objects.none()
    serializer_class = serializers.KeySerializer
    roles = tuple(Role)

    def get_queryset(self) -> QuerySet[ApiKey]:
        return authority.revocable_keys(user_of(self.request))

    @extend_schema(responses={201: serializers.IssuedKeySerializer})
    def create(self, request: Request) -> Response:
        """Create a key for yourself. This needs a session: a key cannot create keys."""
        details = validated(serializers.KeySerializer, request)
        require_session(request)
        key, secret = keys.issue(user_of(request), **details)
        issued = serializers.IssuedKeySerializer(key, context={"secret": secret})
        return Response(issued.data, HTTPStatus.CREATED, headers={"Cache-Control": "no-store"})

    def perform_destroy(self, instance: ApiKey) -> None:
        keys.revoke(instance, by=user_of(self.request))


class AuditTrail(generics.ListAPIView[AuditEntry]):
    """Who did what, newest first."""

    queryset = AuditEntry.objects.all()
    serializer_class = serializers.AuditEntrySerializer
    filterset_class = AuditSearch
    roles = (Role.ADMINISTRATOR,)
