from typing import Any

from django.utils.translation import gettext as _
from django_countries import countries
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from exchange.accounts.forms import MAX_PASSWORD_CHARACTERS
from exchange.accounts.models import ApiKey, AuditEntry, Invitation, Organisation, User
from exchange.accounts.roles import ENTERED, SELF_REGISTERED, Role, in_order


def _roles(**options: Any) -> serializers.ListField:
    role = serializers.ChoiceField(Role.choices)
    return serializers.ListField(child=role, max_length=len(Role), **options)


def _password() -> serializers.CharField:
    return serializers.CharField(max_length=MAX_PASSWORD_CHARACTERS, trim_whitespace=False)


class OrganisationSerializer(serializers.ModelSerializer[Organisation]):
    class Meta:
        model = Organisation
        fields = read_only_fields = (
            *("id", "kind", "name", "lei", "country", "address"),
            *("verified", "is_active", "created_at"),
        )


class OrganisationDetailsSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    lei = serializers.CharField(max_length=40)
    country = serializers.CharField(
        max_length=2, default="PL", help_text="An ISO 3166 code of two letters."
    )
    address = serializers.CharField(max_length=300, allow_blank=True, default="")

    def validate_country(self, code: str) -> str:
        if code.upper() not in dict(countries):
            raise serializers.ValidationError(_("This is not the ISO 3166 code of a country."))
        return code.upper()


class NewOrganisationSerializer(OrganisationDetailsSerializer):
    kind = serializers.ChoiceField([kind.value for kind in ENTERED])
    lei = serializers.CharField(max_length=40, allow_blank=True, default="")


class SignUpSerializer(OrganisationDetailsSerializer):
    kind = serializers.ChoiceField([kind.value for kind in SELF_REGISTERED], default="issuer")
    full_name = serializers.CharField(max_length=150)
    email = serializers.EmailField(max_length=254)
    password = _password()


class VerificationSerializer(serializers.Serializer[Any]):
    """What you checked. If the registration has changed since, it is not verified."""

    name = serializers.CharField()
    lei = serializers.CharField()


class DeclineRegistrationSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=2000)


class PersonSerializer(serializers.ModelSerializer[User]):
    organisation = OrganisationSerializer(read_only=True)
    roles = serializers.SerializerMethodField()

    class Meta:
        model = User
        fields = read_only_fields = (
            *("id", "email", "name", "organisation", "roles"),
            *("email_confirmed", "is_active", "created_at"),
        )

    @extend_schema_field(_roles())
    def get_roles(self, person: User) -> list[Role]:
        return in_order(person.roles)


class PersonNameSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=150)


class RolesSerializer(serializers.Serializer[Any]):
    roles = _roles()


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    roles = _roles(read_only=True)

    class Meta:
        model = Invitation
        fields = read_only_fields = ("id", "organisation", "email", "roles", "expires_at")


class NewInvitationSerializer(RolesSerializer):
    email = serializers.EmailField(max_length=254)
    organisation = serializers.IntegerField(required=False, help_text="By default, your own.")


class SentInvitationSerializer(InvitationSerializer):
    link = serializers.SerializerMethodField(
        help_text="Given only where the exchange has no mail server, for you to pass on."
    )

    class Meta(InvitationSerializer.Meta):
        fields = (*InvitationSerializer.Meta.fields, "link")  # type: ignore[assignment]

    def get_link(self, invitation: Invitation) -> str | None:
        link: str | None = self.context["link"]
        return link


class AcceptInvitationSerializer(PersonNameSerializer):
    token = serializers.CharField(max_length=100, help_text="The last part of the link.")
    password = _password()


class KeySerializer(serializers.ModelSerializer[ApiKey]):
    class Meta:
        model = ApiKey
        read_only_fields = ("id", "user", "prefix", "created_at", "last_used_at", "revoked_at")
        fields = ("name", *read_only_fields)


class IssuedKeySerializer(KeySerializer):
    secret = serializers.SerializerMethodField(help_text="Shown this once.")

    class Meta(KeySerializer.Meta):
        fields = (*KeySerializer.Meta.fields, "secret")  # type: ignore[assignment]

    def get_secret(self, key: ApiKey) -> str:
        return str(self.context["secret"])


class AuditEntrySerializer(serializers.ModelSerializer[AuditEntry]):
    class Meta:
        model = AuditEntry
        fields = read_only_fields = (
            *("id", "at", "actor", "organisation", "action", "summary"),
            *("subject_type", "subject_id", "details"),
        )
