from http import HTTPStatus
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.generics import get_object_or_404
from rest_framework.request import Request
from rest_framework.response import Response

from exchange.accounts.access import user_of
from exchange.accounts.authentication import require_session
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.tables.writing import MEDIA_TYPES
from exchange.web.endpoints import validated
from members import audience
from members.brokers import certificates, register

SPREADSHEET = {(200, each.partition(";")[0]): OpenApiTypes.BINARY for each in MEDIA_TYPES.values()}


class ExportSerializer(serializers.Serializer[Any]):
    member = serializers.CharField(default="", help_text="Its code. Only staff need give it.")
    file_type = serializers.ChoiceField(list(MEDIA_TYPES), default="xlsx")


class BrokerKeySerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(read_only=True, help_text="Revoke it at `keys/`.")
    name = serializers.CharField(max_length=80)
    prefix = serializers.CharField(read_only=True)


class IssuedBrokerKeySerializer(BrokerKeySerializer):
    secret = serializers.CharField()


class BrokerSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField(source="person.pk")
    name = serializers.CharField(source="person.name")
    email = serializers.CharField(source="person.email")
    acts_for = serializers.CharField(source="person.organisation.name")
    has_profile = serializers.BooleanField(help_text="Whether the person may enter orders.")
    changed_at = serializers.DateTimeField()
    licence = serializers.CharField()
    verified_on = serializers.DateField(source="qualification.verified_on", allow_null=True)
    supervising_since = serializers.DateField(source="entry.entered_on", allow_null=True)
    certificate = serializers.CharField(allow_null=True, help_text="Its number, for BondSpot.")
    barred = serializers.BooleanField(source="is_barred")
    barred_until = serializers.DateField(source="bar.last_day", allow_null=True)
    keys = BrokerKeySerializer(many=True)

    def to_representation(self, instance: User) -> dict[str, Any]:
        return super().to_representation(register.line(instance))


class QualificationSerializer(serializers.Serializer[Any]):
    licence = serializers.CharField(max_length=40, allow_blank=True, default="")


class Brokers(viewsets.ReadOnlyModelViewSet[User]):
    """The register of brokers, those of sponsored clients included."""

    roles = {"GET": audience.SUPERVISORS, "*": (Role.SUPERVISING_BROKER,)}
    queryset = User.objects.none()
    serializer_class = BrokerSerializer
    lookup_value_regex = "[0-9]+"

    def get_queryset(self) -> QuerySet[User]:
        return register.people_of(audience.members_for(user_of(self.request)))

    @extend_schema(parameters=[ExportSerializer], responses=SPREADSHEET)
    @action(["GET"], detail=False)
    def export(self, request: Request) -> FileResponse:
        """One member's register, as Excel or CSV."""
        asked = ExportSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        member = audience.member_at(user_of(request), asked.validated_data["member"])
        if member is None:
            raise Http404
        return register.export(user_of(request), member, asked.validated_data["file_type"])

    @extend_schema(request=QualificationSerializer)
    @action(["POST"], detail=True)
    def verify(self, request: Request, pk: str) -> Response:
        """Record that the broker meets the criteria of Detailed Rules II § 7(4)."""
        person = self.get_object()
        register.verify(user_of(request), person, **validated(QualificationSerializer, request))
        return self._show()

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="grant-profile")
    def grant_profile(self, request: Request, pk: str) -> Response:
        """Let the person enter orders."""
        register.grant_profile(user_of(request), self.get_object())
        return self._show()

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="withdraw-profile")
    def withdraw_profile(self, request: Request, pk: str) -> Response:
        """End that right, on open connections too."""
        register.withdraw_profile(user_of(request), self.get_object())
        return self._show()

    @extend_schema(request=None)
    @action(["POST"], detail=True, url_path="end-certificate")
    def end_certificate(self, request: Request, pk: str) -> Response:
        """Give the broker's BondSpot certificate back."""
        certificate = get_object_or_404(self.get_object().certificates, ended_on=None)
        certificates.give_back(user_of(request), certificate)
        return self._show()

    @extend_schema(request=BrokerKeySerializer, responses={201: IssuedBrokerKeySerializer})
    @action(["POST"], detail=True)
    def keys(self, request: Request, pk: str) -> Response:
        """Issue an API key in the broker's name, with a session. Its secret is shown this once."""
        person, name = self.get_object(), validated(BrokerKeySerializer, request)["name"]
        require_session(request)
        key, secret = register.issue_key(user_of(request), person, name)
        body = {**BrokerKeySerializer(key).data, "secret": secret}
        return Response(body, HTTPStatus.CREATED, headers={"Cache-Control": "no-store"})

    def _show(self) -> Response:
        return Response(BrokerSerializer(self.get_object()).data)
