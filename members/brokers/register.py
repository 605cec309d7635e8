"""The register of a member's brokers and their access profiles (II § 5 and § 7, III § 4).

A profile is the right to enter orders. It is a person's role on an active account, so there is no
second record that could disagree with what order entry allows.
"""

from collections.abc import Iterator
from datetime import date, datetime
from typing import NamedTuple

from django.db import transaction
from django.db.models import CharField, OuterRef, Prefetch, Q, QuerySet, Subquery
from django.db.models.functions import Cast
from django.http import FileResponse
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit, authority, keys, people
from exchange.accounts.models import ApiKey, AuditEntry, User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.refusal import Forbidden, Refusal
from exchange.tables import writing
from exchange.trading import participants
from exchange.trading.models import Participant
from members.brokers import certificates
from members.models import BrokerBar, Certificate, Qualification, SupervisorEntry

_ENTERING = frozenset((Role.TRADER, Role.CLIENT_BROKER))
_PROFILE_CHANGES = ("person.deactivated", "person.reactivated", "person.roles_changed")


class Line(NamedTuple):
    person: User
    has_profile: bool
    changed_at: datetime
    """When the account was opened, or its roles or access last changed."""
    qualification: Qualification | None
    entry: SupervisorEntry | None
    certificate: Certificate | None
    bar: BrokerBar | None
    keys: list[ApiKey]

    @property
    def licence(self) -> str:
        known = (self.qualification, self.entry, self.certificate)
        return next((each.licence for each in known if each and each.licence), "")

    @property
    def is_barred(self) -> bool:
        return self.bar is not None

    @property
    def status(self) -> str:
        if self.bar and self.bar.last_day:
            return _("Suspended until %s") % localize(self.bar.last_day)
        if self.bar:
            return _("Barred by the exchange")
        if self.has_profile:
            return _("Granted")
        return _("None") if self.person.is_active else _("Withdrawn")

    @property
    def tone(self) -> str:
        return "bad" if self.bar else "good" if self.has_profile else ""


def people_of(members: QuerySet[Participant]) -> QuerySet[User]:
    """All who act or have acted for these members or their clients, with what `line` reads."""
    firms = members.values("organisation")
    changes = AuditEntry.objects.filter(
        subject_type="accounts.user",
        subject_id=Cast(OuterRef("pk"), CharField()),
        action__in=_PROFILE_CHANGES,
    )
    return (
        User.objects.filter(Q(organisation__in=firms) | Q(organisation__sponsor__in=firms))
        .select_related("organisation", "qualification__verified_by")
        .annotate(changed_at=Subquery(changes.values("at")[:1]))
        .prefetch_related(
            "grants",
            Prefetch("supervisor_entries", SupervisorEntry.objects.filter(struck_on=None)),
            Prefetch("certificates", Certificate.objects.filter(ended_on=None)),
            Prefetch("bars", BrokerBar.objects.in_force()),
            Prefetch("api_keys", ApiKey.objects.filter(revoked_at=None)),
        )
    )


def line(person: User) -> Line:
    supervises = person.has_role(Role.SUPERVISING_BROKER)
    return Line(
        person,
        person.has_role(*_ENTERING),
        getattr(person, "changed_at", None) or person.created_at,
        getattr(person, "qualification", None),
        next(iter(person.supervisor_entries.all()), None) if supervises else None,
        next(iter(person.certificates.all()), None),
        max(person.bars.all(), key=lambda bar: bar.last_day or date.max, default=None),
        list(person.api_keys.all()),
    )


@transaction.atomic
def verify(by: User, person: User, licence: str = "") -> None:
    """Record that the broker meets the three criteria of Detailed Rules II § 7(4)."""
    _require_in_charge(by, person)
    facts = {"licence": people.one_line(licence), "verified_by": by, "verified_on": clock.today()}
    Qualification.objects.update_or_create(person=person, defaults=facts)
    summary = _("Verified the qualifications of %s.") % person
    audit.record(by, "broker.verified", summary, subject=person, licence=facts["licence"])


@transaction.atomic
def grant_profile(by: User, person: User) -> None:
    _require_in_charge(by, person)
    if not person.is_active:
        people.reactivate(by, person)
    if person.roles.isdisjoint(_ENTERING):
        people.set_roles(by, person, {*person.roles, Role.TRADER})


@transaction.atomic
def withdraw_profile(by: User, person: User) -> None:
    """A broker loses the account, with its keys. A supervising broker keeps that other role."""
    _require_in_charge(by, person)
    if Role.SUPERVISING_BROKER in person.roles:
        people.set_roles(by, person, person.roles - _ENTERING)
    else:
        people.deactivate(by, person)
    for certificate in Certificate.objects.filter(person=person, ended_on=None):
        certificates.close(certificate, by)


def may_issue_key(by: User, person: User) -> bool:
    """A key acts as its owner, so nobody gets one for a role that is not theirs to grant."""
    grantable = set(authority.grantable_roles(by, person.organisation))
    return person.has_role(*_ENTERING) and person.roles <= grantable


@transaction.atomic
def issue_key(by: User, person: User, name: str) -> tuple[ApiKey, str]:
    _require_in_charge(by, person)
    if not may_issue_key(by, person):
        message = _("You can issue keys only to brokers with a profile who are not supervisors.")
        raise Refusal("no_profile", message, "Detailed Rules III § 4(1)")
    key, secret = keys.issue(person, people.one_line(name), by=by)
    about = {"person": by, "name": key.name}
    title = _("%(person)s has issued the API key “%(name)s” in your name") % about
    notices.notify([person], title, link="/keys/")
    return key, secret


def export(by: User, member: Participant, file_type: str) -> FileResponse:
    headings = (
        *(_("Name"), _("E-mail address"), _("Acts for"), _("Roles"), _("Access profile")),
        *(_("Account opened"), _("Last changed"), _("Licence number"), _("Verified on")),
        *(_("Verified by"), _("Supervising broker since"), _("BondSpot certificate")),
        _("API keys"),
    )
    name = f"brokers-{member.code}-{clock.today()}"
    response = writing.download(name, file_type, headings, _rows(member))
    summary = _("Exported the register of the brokers of %s.") % member.organisation
    audit.record(by, "brokers.exported", summary, subject=member, organisation=member.organisation)
    return response


def _rows(member: Participant) -> Iterator[tuple[writing.Value, ...]]:
    for each in map(line, people_of(Participant.objects.filter(pk=member.pk))):
        person, checked = each.person, each.qualification
        yield (
            *(person.name, person.email, person.organisation.name, person.role_names, each.status),
            *(person.created_at, each.changed_at, each.licence),
            checked.verified_on if checked else None,
            checked.verified_by.name if checked else None,
            each.entry.entered_on if each.entry else None,
            str(each.certificate or ""),
            len(each.keys),
        )


def _require_in_charge(by: User, person: User) -> None:
    if not participants.acts_for(person, participants.supervised_by(by)):
        raise Forbidden(_("This broker is not in your charge."))
