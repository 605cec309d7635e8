"""BondSpot's certificates, without which a broker cannot act there (Annex 2 § 42)."""

import hashlib

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.board.answers import Answers
from exchange.board.models import Resolution
from exchange.refusal import Forbidden, Refusal
from exchange.tables import fold
from exchange.trading import participants, rights
from members.cases import participant_of
from members.models import BrokerBar, Certificate


def require_free(filed: Answers) -> None:
    """Refuse a person who is barred, or who works for another member."""
    held = _held_by(filed)
    accounts = Q(person=filed["person"]) | Q(person__in=held.values("person"))
    if BrokerBar.objects.in_force().filter(accounts).exists():
        message = _("This person is suspended, or the exchange has objected to them.")
        raise Refusal("barred", message, "BondSpot Rules Annex 2 § 43")
    if other := held.filter(ended_on=None, person__in=User.objects.active()).first():
        message = _("This person already holds certificate %(number)s, for %(firm)s.")
        about = {"number": other, "firm": other.participant.organisation}
        raise Refusal("one_employer", message % about, "BondSpot Rules Annex 2 § 42(3)")


def issue(resolution: Resolution) -> None:
    filed, member = resolution.case.answers, participant_of(resolution.case)
    require_free(filed)
    for left_behind in _held_by(filed).filter(ended_on=None):
        close(left_behind, None)
    certificate = Certificate.objects.create(
        participant=member,
        person=filed["person"],
        resolution=resolution,
        identity=_identity(filed),
        licence=_licence(filed),
        issued_on=clock.today(),
    )
    rights.entitle(member, _key(certificate), certificate.person, by=resolution.drafted_by)


@transaction.atomic
def give_back(by: User, certificate: Certificate) -> None:
    """The broker has left, or no longer acts on BondSpot."""
    if participants.supervised_by(by) != certificate.participant:
        raise Forbidden(_("This broker is not in your charge."))
    close(certificate, by)


def close(certificate: Certificate, by: User | None) -> None:
    if Certificate.objects.filter(pk=certificate.pk, ended_on=None).update(ended_on=clock.today()):
        member, person = certificate.participant, certificate.person
        rights.revoke(member, _key(certificate), by=by)
        summary = _("Ended the BondSpot certificate of %s.") % person
        firm = member.organisation
        audit.record(by, "certificate.ended", summary, subject=person, organisation=firm)


def _held_by(filed: Answers) -> QuerySet[Certificate]:
    """A person has an account at each employer, so they are known by name and birth, or licence."""
    same = Q(person=filed["person"]) | Q(identity=_identity(filed))
    if licence := _licence(filed):
        same |= Q(licence=licence)
    return Certificate.objects.filter(same)


def _identity(filed: Answers) -> str:
    name = sorted(fold(word) for word in filed["legal_name"].replace("-", " ").split())
    identity = f"{' '.join(name)} {filed['born_on']}"
    return hashlib.sha256(identity.encode()).hexdigest()


def _licence(filed: Answers) -> str:
    return "".join(filter(str.isalnum, filed["licence"] or "")).upper().lstrip("0")[:40]


def _key(certificate: Certificate) -> str:
    return f"certificate:{certificate.pk}"
