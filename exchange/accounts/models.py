from functools import cached_property
from typing import Any, ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_countries import countries

from exchange import clock
from exchange.accounts.roles import Kind, Role, in_words
from exchange.append_only import AppendOnly

__all__ = ["ApiKey", "AuditEntry", "Grant", "Invitation", "Kind", "Organisation", "Role", "User"]


class Organisation(models.Model):
    """The exchange itself, an issuer, a member firm or its client. Everybody acts for one."""

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    name = models.CharField(_("name"), max_length=200)
    lei = models.CharField(_("LEI"), max_length=20, blank=True)
    country = models.CharField(_("country"), max_length=2, default="PL")
    address = models.CharField(_("registered address"), max_length=300, blank=True)
    sponsor = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, editable=False, related_name="sponsored"
    )
    """The member in whose name a client trades."""
    verified = models.BooleanField(_("verified"), default=False)
    is_active = models.BooleanField(_("active"), default=True)
    created_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["kind"], condition=Q(kind=Kind.EXCHANGE), name="one_exchange"
            ),
            # A bank can be an issuer and a member. Closing a false registration frees its LEI.
            # A client is a separate organisation under each of its sponsors.
            models.UniqueConstraint(
                fields=["kind", "lei"],
                condition=Q(is_active=True, sponsor=None) & ~Q(lei=""),
                name="one_organisation_of_a_kind_per_lei",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("accounts:organisation", args=[self.pk])

    @property
    def country_name(self) -> str:
        return countries.name(self.country)

    @property
    def awaits_verification(self) -> bool:
        return self.is_active and not self.verified


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").lower())

    def active(self) -> models.QuerySet["User"]:
        """Everybody who can sign in."""
        return self.filter(is_active=True, organisation__is_active=True)

    def with_role(self, *roles: str) -> models.QuerySet["User"]:
        """Everybody who can sign in and holds any of these roles."""
        return self.active().filter(pk__in=Grant.objects.filter(role__in=roles).values("user"))


class User(AbstractBaseUser):
    """A person. Accounts are deactivated, never deleted, because records name them."""

    email = models.EmailField(_("e-mail address"), unique=True)
    name = models.CharField(_("full name"), max_length=150)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="people")
    is_active = models.BooleanField(_("active"), default=True)
    closed_by_exchange = models.BooleanField(default=False)
    email_confirmed = models.BooleanField(default=False)
    session_epoch = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=clock.now)

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.CheckConstraint(condition=Q(email=Lower("email")), name="email_in_lower_case")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("accounts:person", args=[self.pk])

    def refresh_from_db(self, *args: Any, **kwargs: Any) -> None:
        self.__dict__.pop("roles", None)
        super().refresh_from_db(*args, **kwargs)

    def get_session_auth_hash(self) -> str:
        """Raising `session_epoch` ends every session, as a new password does."""
        return f"{super().get_session_auth_hash()}:{self.session_epoch}"

    @cached_property
    def roles(self) -> frozenset[Role]:
        """The roles granted, read once for this object. `has_role` says whether they count."""
        return frozenset(Role(grant.role) for grant in self.grants.all())

    @property
    def role_names(self) -> str:
        return in_words(self.roles)

    @property
    def has_access(self) -> bool:
        return self.is_active and self.organisation.is_active

    @property
    def is_exchange_staff(self) -> bool:
        return self.organisation.kind == Kind.EXCHANGE

    def has_role(self, *roles: str) -> bool:
        """Whether this person can now act in any of these roles."""
        return self.has_access and not self.roles.isdisjoint(roles)


class Grant(models.Model):
    """One role that one person holds."""

    user = models.ForeignKey(User, models.CASCADE, related_name="grants")
    role = models.CharField(max_length=40, choices=Role)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "role"], name="one_grant_per_role")]

    def __str__(self) -> str:
        return self.get_role_display()


class Invitation(models.Model):
    """An offer of an account. Only the digest of the secret in its link is kept."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="invitations")
    email = models.EmailField(_("e-mail address"))
    roles = models.JSONField(_("roles"))
    digest = models.CharField(max_length=64, unique=True)
    invited_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=clock.now)
    expires_at = models.DateTimeField()
    closed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.email

    @property
    def role_names(self) -> str:
        return in_words(self.roles)

    @property
    def has_expired(self) -> bool:
        return self.expires_at <= clock.now()


class ApiKey(models.Model):
    """Lets a program act as its owner. Only the digest of the secret is kept."""

    user = models.ForeignKey(User, models.PROTECT, related_name="api_keys")
    name = models.CharField(_("name"), max_length=80)
    prefix = models.CharField(max_length=16)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(default=clock.now)
    last_used_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name


class AuditEntry(AppendOnly):
    """Who did what, and when. No actor means the exchange's own software."""

    at = models.DateTimeField(default=clock.now, db_index=True)
    actor = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="+"
    )
    action = models.CharField(max_length=80, db_index=True)
    summary = models.TextField()
    subject_type = models.CharField(max_length=80, blank=True)
    subject_id = models.CharField(max_length=80, blank=True)
    details = models.JSONField(default=dict, blank=True, encoder=DjangoJSONEncoder)

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["subject_type", "subject_id"])]

    def __str__(self) -> str:
        return self.summary
