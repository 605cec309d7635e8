"""Resignation, and the lapse of an admission that was never used."""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices, services
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect
from exchange.board.questions import Fact, Finding, Item
from exchange.board.time_limits import months
from exchange.sweeping import by_itself
from exchange.trading.models import Participant
from members import audience, cases
from members import questions as ask
from members.membership import changes, roll
from members.models import Ending, Membership

TIME_TO_START: Final = months(6, "BondSpot Rules § 23a(4)")


def start_by(membership: Membership) -> date | None:
    """The last day to start trading, for an admission that is still unused."""
    if membership.admitted_on is None or membership.ended_on:
        return None
    started = membership.started_on is not None and membership.started_on <= clock.today()
    return None if started else TIME_TO_START.after(membership.admitted_on)


def _is_unused(membership: Membership) -> bool:
    last_day = start_by(membership)
    return last_day is not None and last_day < clock.today()


class Resignation(cases.Filing):
    key = "members.resignation"
    title = gettext_lazy("Resign from membership")
    summary = gettext_lazy("Ask the Board to end your firm's membership.")
    source = "BondSpot Rules § 23f(3)"

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact("last_day", _("Last day of membership"), ask.day(), self.source)
        yield Fact("why", _("Reason"), ask.long_text(required=False))

    def describe(self, answers: Answers) -> str:
        return _("Resignation of %s") % answers.organisation

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        wished = max(case.answers["last_day"], clock.today())
        yield Fact("last_day", _("Last day of membership"), ask.day(wished))

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        ask.require_from(terms["last_day"], clock.today(), None, "last_day")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        about = {"firm": case.organisation, "day": localize(terms["last_day"])}
        yield _("At its own request, %(firm)s is a member until the end of %(day)s.") % about

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        leave = partial(changes.end, ending=Ending.RESIGNED)
        day_after = resolution.terms["last_day"] + timedelta(days=1)
        yield Effect("end", _("End of the membership"), leave, on=day_after)


class Lapse(cases.Motion):
    key = "members.lapse"
    title = gettext_lazy("Repeal an unused admission")
    summary = gettext_lazy("For a member that has not started trading within six months.")
    source = TIME_TO_START.source

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact("note", _("Note"), ask.long_text(required=False))

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        title = _("Six months have passed since the admission, and trading has not started")
        yield Finding("unused", title, _is_unused(roll.membership_of(member)), self.source)

    def describe(self, answers: Answers) -> str:
        return _("Lapse of the admission of %s") % answers.organisation

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("The admission of %s is repealed, as it has not been used.") % case.organisation

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("end", _("End of the membership"), partial(changes.end, ending=Ending.LAPSED))


def raise_lapses() -> None:
    """Open a motion for each admission that has gone unused. The repeal is the Board's choice."""
    waiting = Membership.objects.filter(started_on=None, ended_on=None, lapse_motion=None)
    for found in filter(_is_unused, waiting):
        with by_itself(found):
            for membership in waiting.select_for_update().filter(pk=found.pk):
                _raise_lapse(membership)


def _raise_lapse(membership: Membership) -> None:
    member = membership.participant
    case = services.open_case(Lapse.key, None, about=member.organisation)
    membership.lapse_motion = case
    membership.save()
    title = _("%s has not started trading within six months") % member.organisation
    body = _("The Board may now repeal the admission (%s).") % TIME_TO_START.source
    officers = User.objects.with_role(Role.LISTING_OFFICER)
    notices.notify(officers, title, body, link=case.get_absolute_url())
    notices.notify(audience.supervisors_of(member), title, body)
