"""The list of supervising brokers, which the exchange keeps (Detailed Rules II § 8)."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from django.db.models import Prefetch, QuerySet
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts import audit, people
from exchange.accounts.models import Grant, Organisation, User
from exchange.accounts.roles import Role
from exchange.accounts.signals import announce_access_change
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Decider, Effect
from exchange.board.questions import Attachment, Declaration, Fact, Finding, Item
from exchange.board.vocabulary import Outcome
from exchange.trading.models import Participant
from exchange.web.forms import DateField
from members import audience, cases
from members import questions as ask
from members.membership import roll
from members.models import Category, SupervisorEntry

_ANNEX: Final = "Detailed Rules Annex 7"


def entries() -> QuerySet[SupervisorEntry]:
    """Those in force. One whose person has lost the role or the account no longer counts."""
    acting = User.objects.with_role(Role.SUPERVISING_BROKER)
    return SupervisorEntry.objects.filter(struck_on=None, person__in=acting)


def acting_for(firm: Organisation) -> QuerySet[User]:
    """Those who hold the role, each with their entries in force as `listed`."""
    acting = User.objects.with_role(Role.SUPERVISING_BROKER).filter(organisation=firm)
    return acting.prefetch_related(Prefetch("supervisor_entries", entries(), to_attr="listed"))


def all_entered(member: Participant) -> bool:
    """Whoever registered a firm acts for it, and must be on the list before it first trades."""
    acting = audience.supervisors_of(member)
    return acting.exists() and not acting.exclude(pk__in=entries().values("person")).exists()


class PersonalCase(cases.MemberCase):
    """About one person, so an officer decides it and nothing of it is published."""

    decided_by = Decider.OFFICER

    def describe(self, answers: Answers) -> str:
        return f"{self.title}: {answers['person'] or answers.organisation}"

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return False


class Entry(PersonalCase, cases.Filing):
    key = "members.supervisor_entry"
    title = gettext_lazy("Enter a supervising broker")
    summary = gettext_lazy("Ask the exchange to put one of your people on its list.")
    source = "Detailed Rules II § 8(1)"

    def questions(self, answers: Answers) -> Iterator[Item]:
        candidates = User.objects.active().filter(organisation=answers.organisation)
        hint = _("Invite the person first, if they have no account yet.")
        yield Fact("person", _("Candidate"), ask.record(candidates), _ANNEX, help=hint)
        yield Fact("born_on", _("Date of birth"), DateField(), _ANNEX)
        member = roll.current(answers.organisation)
        domestic = member and roll.membership_of(member).category == Category.INVESTMENT_FIRM
        licence = ask.text(40, required=bool(domestic))
        yield Fact("licence", _("Securities broker's licence number"), licence, _ANNEX)
        yield Fact("phone", _("Telephone"), ask.text(40), "Detailed Rules II § 9")
        title = _("The candidate knows a supervising broker's duties and liability.")
        yield Declaration("knows_duties", title, _ANNEX)
        title = _("Proof of passing the exchange's examination, or of exemption from it")
        yield Attachment("examination", title, "Detailed Rules II § 8(2)")

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        if person := answers["person"]:
            title = _("The candidate has an active account and is not on the list yet")
            met = person.is_active and not entries().filter(person=person).exists()
            yield Finding("new", title, met, self.source)
        yield from adult(answers["born_on"])

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        about = {"person": case.answers["person"], "firm": case.organisation}
        yield _("%(person)s is entered on the list of supervising brokers, for %(firm)s.") % about

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("enter", _("Entry on the list"), _enter)


class _Striking(PersonalCase):
    def questions(self, answers: Answers) -> Iterator[Item]:
        acting = User.objects.filter(
            organisation=answers.organisation, grants__role=Role.SUPERVISING_BROKER
        )
        yield Fact("person", _("Supervising broker"), ask.record(acting), self.source)
        yield Fact("day", _("Struck off from"), ask.day(clock.today()), self.source)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        day = max(case.answers["day"], clock.today())
        about = {"person": case.answers["person"], "day": localize(day)}
        yield _("%(person)s is struck off the list of supervising brokers from %(day)s.") % about

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect(
            "strike", _("Removal from the list"), _strike, on=resolution.case.answers["day"]
        )


class StrikeRequest(_Striking, cases.Filing):
    key = "members.supervisor_removal"
    title = gettext_lazy("Strike off a supervising broker")
    summary = gettext_lazy("Ask the exchange to take one of your people off its list.")
    source = "Detailed Rules Annex 7a"

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        if person := answers["person"]:
            remains = audience.supervisors_of(member).exclude(pk=person.pk).exists()
            title = _("The firm keeps another supervising broker")
            yield Finding("another", title, remains, "Detailed Rules II § 7")


class StrikeMotion(_Striking, cases.Motion):
    key = "members.supervisor_striking"
    title = gettext_lazy("Strike a supervising broker off the list")
    summary = gettext_lazy("Take somebody off the list without the member's request.")
    source = "Detailed Rules II § 8(3)"


def adult(born_on: date | None) -> Iterator[Finding]:
    """Catches a slip in the year."""
    today = clock.today()
    if born_on and (born_on.year + 18, born_on.month, born_on.day) > today.timetuple()[:3]:
        yield Finding("adult", _("The person is at least 18 years old"), False)


def _enter(resolution: Resolution) -> None:
    filed, today = resolution.case.answers, clock.today()
    person = filed["person"]
    person.supervisor_entries.filter(struck_on=None).update(struck_on=today)
    SupervisorEntry.objects.create(
        person=person,
        resolution=resolution,
        licence=filed["licence"] or "",
        phone=filed["phone"],
        entered_on=today,
    )
    Grant.objects.get_or_create(user=person, role=Role.SUPERVISING_BROKER)
    _note(resolution, "entered", _("Entered %s as a supervising broker.") % person)


def _strike(resolution: Resolution) -> None:
    """Somebody who is left without a role loses the account too."""
    person = resolution.case.answers["person"]
    person.supervisor_entries.filter(struck_on=None).update(struck_on=clock.today())
    person.grants.filter(role=Role.SUPERVISING_BROKER).delete()
    if not person.grants.exists() and resolution.drafted_by:
        person.is_active = False
        person.save(update_fields=["is_active"])
        people.withdraw_credentials(resolution.drafted_by, person)
    _note(resolution, "struck", _("Struck %s off the list of supervising brokers.") % person)


def _note(resolution: Resolution, action: str, summary: str) -> None:
    person = resolution.case.answers["person"]
    by, firm = resolution.drafted_by, person.organisation
    audit.record(by, f"supervisor.{action}", summary, subject=person, organisation=firm)
    announce_access_change([person.pk])
