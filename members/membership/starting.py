"""The start date, which follows admission and each widening of scope (Detailed Rules Annex 6)."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect
from exchange.board.questions import Attachment, Declaration, Fact, Finding, Item
from exchange.refusal import Refusal
from exchange.trading import rules
from exchange.trading.models import Participant
from members import cases
from members import questions as ask
from members.brokers import supervisors
from members.membership import changes, roll

_ANNEX: Final = "Detailed Rules Annex 6"
_CLEARING: Final = "Detailed Rules II § 1(4)"


def earliest_start() -> date:
    """The date is published by the trading day before it (Detailed Rules II § 1(3))."""
    calendar = rules.calendar()
    return calendar.add(calendar.on_or_after(clock.today()), 1)


def awaits_start(member: Participant) -> bool:
    return not roll.membership_of(member).granted.within(roll.trading_scope(member))


class Start(cases.Filing):
    key = "members.start"
    title = gettext_lazy("Apply for a start date")
    summary = gettext_lazy("Show that you can clear and connect, and name your first trading day.")
    source = "Detailed Rules II § 1(3)"

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact("first_day", _("First trading day"), ask.day(earliest_start()), _ANNEX)
        ways = [
            ("itself", _("The firm, as a clearing member")),
            ("agent", _("Another clearing member")),
        ]
        yield Fact("clearing", _("Who clears its trades"), ask.one_of(ways), _CLEARING)
        title = _("The clearing house's confirmation of the clearing member's status")
        yield Attachment("clearing_confirmation", title, _CLEARING)
        if answers["clearing"] == "agent":
            yield Fact("clearing_member", _("Name of the clearing member"), ask.text(), _CLEARING)
            title = _("The clearing agreement, or a statement that one covers the firm's trades")
            yield Attachment("clearing_agreement", title, _CLEARING)
            member = roll.current(answers.organisation)
            if member and "bondspot" in roll.membership_of(member).granted.markets:
                title = _("The clearing member's undertaking to report if it can no longer clear")
                yield Attachment("clearing_undertaking", title, "BondSpot Rules Annex 2 § 40")
        title = _("We meet the technical and organisational criteria of the access agreement.")
        yield Declaration("ready", title, "Detailed Rules II § 1(5)")
        title = _("We have named the brokers who will enter our orders.")
        yield Declaration("brokers_named", title, _ANNEX)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        title = _("Part of the firm's scope has no start date yet")
        yield Finding("unstarted", title, awaits_start(member), self.source)
        if roll.membership_of(member).awaits_start:
            title = _("Everybody who acts as its supervising broker is on the exchange's list")
            entered = supervisors.all_entered(member)
            yield Finding("supervisors", title, entered, "Detailed Rules II § 8")

    def describe(self, answers: Answers) -> str:
        return _("Start date for %s") % answers.organisation

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        wished = rules.calendar().on_or_after(max(case.answers["first_day"], earliest_start()))
        yield Fact("first_day", _("First trading day"), ask.day(wished), self.source)
        title = _("The firm has shown that it is technically ready.")
        yield Declaration("tested", title, "BondSpot Rules § 23c")

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        ask.require_from(terms["first_day"], earliest_start(), self.source, "first_day")
        if not rules.calendar().is_open(terms["first_day"]):
            raise Refusal("closed", _("There is no session on that day."), field="first_day")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("%(firm)s may trade from %(day)s in this scope: %(scope)s.") % {
            "firm": case.organisation,
            "day": localize(terms["first_day"]),
            "scope": roll.membership_of(cases.participant_of(case)).granted,
        }

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("start", _("The start date is set and published"), changes.start)
