"""Suspending a broker, or objecting to one for good (BondSpot Rules Annex 2 § 43)."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Appeal, Effect
from exchange.board.questions import Attachment, Fact, Item
from exchange.board.time_limits import months
from exchange.refusal import Refusal
from exchange.trading import rights
from exchange.trading.models import Participant
from members import cases
from members import questions as ask
from members.brokers import register
from members.models import BrokerBar
from members.questions import Ground

_SECTION: Final = "BondSpot Rules Annex 2 § 43"
LONGEST: Final = months(6, f"{_SECTION}(3)")
APPEAL: Final = cases.appeal(f"{_SECTION}(7)", f"{_SECTION}(8)", calendar_days=14)
GROUNDS: Final = {
    "breach": Ground(gettext_lazy("The broker has broken the rules"), LONGEST.source),
    "licence": Ground(
        gettext_lazy("The supervisor has suspended the broker's licence"), f"{_SECTION}(4)"
    ),
    "gross_breach": Ground(
        gettext_lazy("The broker has grossly broken the rules, and is to act no more"),
        f"{_SECTION}(5)",
    ),
}


class BrokerSuspension(cases.Motion):
    key = "members.broker_suspension"
    title = gettext_lazy("Suspend or bar a broker")
    summary = gettext_lazy("For up to six months or, after a gross breach, for good.")
    source = _SECTION
    reported_under = "Detailed Rules II § 8(3)"

    def questions(self, answers: Answers) -> Iterator[Item]:
        brokers = register.people_of(Participant.objects.filter(organisation=answers.organisation))
        yield Fact("person", _("Broker"), ask.record(brokers.prefetch_related(None)))
        yield ask.ground(GROUNDS)
        yield Fact("facts", _("What happened"), ask.long_text())
        yield Attachment("evidence", _("Evidence"), required=False)

    def describe(self, answers: Answers) -> str:
        return _("Measure against a broker of %s") % answers.organisation

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        ground = case.answers["ground"]
        if ground != "gross_breach":
            yield Fact("last_day", _("Last day"), ask.day(), GROUNDS[ground].source)

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        ask.require_from(terms["last_day"], clock.today(), None, "last_day")
        latest = LONGEST.after(case.resolution.passed_on if case.resolution else clock.today())
        if case.answers["ground"] == "breach" and terms["last_day"] > latest:
            message = _("A suspension lasts up to six months, so at most until %s.")
            raise Refusal("too_long", message % localize(latest), LONGEST.source, field="last_day")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        last_day: date | None = terms["last_day"]
        about = {"person": case.answers["person"], "day": last_day and localize(last_day)}
        if last_day:
            yield _("%(person)s is suspended as a broker until the end of %(day)s.") % about
        else:
            yield _("The exchange objects to %(person)s acting as a broker any longer.") % about
        yield _("Ground: %(title)s (%(source)s).") % GROUNDS[case.answers["ground"]]._asdict()

    def appeal_against(self, resolution: Resolution) -> Appeal | None:
        return None if resolution.case.answers["ground"] == "licence" else APPEAL

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("bar", _("The broker can no longer enter orders"), _bar)

    def undo(self, resolution: Resolution) -> None:
        BrokerBar.objects.filter(resolution=resolution).update(lifted_on=clock.today())
        rights.revoke(cases.participant_of(resolution.case), _key(resolution), by=None)


def _bar(resolution: Resolution) -> None:
    """The orders already entered are the member's, so they stay."""
    filed, last_day = resolution.case.answers, resolution.terms["last_day"]
    BrokerBar.objects.create(person=filed["person"], resolution=resolution, last_day=last_day)
    rights.suspend(
        cases.participant_of(resolution.case),
        _key(resolution),
        rule=GROUNDS[filed["ground"]].source,
        by=resolution.drafted_by,
        last_day=last_day,
        broker=filed["person"],
        void_orders=False,
    )


def _key(resolution: Resolution) -> str:
    return f"broker-bar:{resolution.pk}"
