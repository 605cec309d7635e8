"""Suspending a member. It holds at once, and voids the orders in its scope (§ 23g(2), § 23j(2))."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.board import regulator
from exchange.board.answers import Answers
from exchange.board.fields import YesNoField
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Appeal, Decider, Effect
from exchange.board.questions import Attachment, Fact, Item
from exchange.board.time_limits import months
from exchange.board.vocabulary import Outcome
from exchange.refusal import Refusal
from exchange.trading import rights
from members import cases
from members import questions as ask
from members.membership import scope
from members.membership.scope import MemberScope
from members.models import MemberSuspension
from members.questions import Ground

APPEAL: Final = cases.appeal("BondSpot Rules § 23j(2)", "BondSpot Rules § 23j(3)")
LONGEST: Final = months(3, "BondSpot Rules § 23g(1)")
CLEARING, SUPERVISOR = "clearing", "supervisor"
_OWN_GROUNDS: Final = {
    "duties": Ground(
        gettext_lazy("It fails in its basic duties in trading"), "BondSpot Rules § 23g(1)(1)"
    ),
    "safety": Ground(
        gettext_lazy("It may endanger safe trading or the participants' interests"),
        "BondSpot Rules § 23g(1)(2)",
    ),
    CLEARING: Ground(
        gettext_lazy("Some or all of its trades can no longer be cleared"),
        "BondSpot Rules § 23g(1)(3)",
    ),
}
GROUNDS: Final = _OWN_GROUNDS | {
    SUPERVISOR: Ground(
        gettext_lazy("Its supervisor has suspended its licence or business"), "BondSpot Rules § 23i"
    )
}


class _Suspension(cases.Motion):
    grounds = GROUNDS
    reported_under = regulator.BREACHES

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield ask.ground(self.grounds)
        yield Fact("facts", _("What happened"), ask.long_text())
        yield Attachment("evidence", _("Evidence"), required=False)

    def describe(self, answers: Answers) -> str:
        return _("Suspension of %s") % answers.organisation

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        title = _("Is all of its trading suspended?")
        yield Fact("whole", title, YesNoField(initial="yes"), "BondSpot Rules § 23g(1)")
        if terms["whole"] is False:
            yield from scope.questions("BondSpot Rules § 23g(2)")

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        if not terms["whole"] and not MemberScope.load(terms):
            raise Refusal("invalid", _("Choose what is suspended, for either account."))

    def last_day(self, terms: Answers, passed_on: date) -> date | None:
        return terms.get("last_day")  # type: ignore[no-any-return]

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        last_day = self.last_day(terms, clock.today())
        about = {"firm": case.organisation, "day": last_day and localize(last_day)}
        if last_day:
            yield _("%(firm)s is suspended from now until the end of %(day)s.") % about
        else:
            yield _("%(firm)s is suspended from now until the Board lifts this.") % about
        if not terms["whole"]:
            yield _("The suspension covers: %s.") % MemberScope.load(terms)
        yield _("Its orders in what is suspended are void.")
        yield _("Ground: %(title)s (%(source)s).") % GROUNDS[case.answers["ground"]]._asdict()

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("suspend", _("Suspension"), self._suspend)

    def undo(self, resolution: Resolution) -> None:
        for suspension in MemberSuspension.objects.filter(resolution=resolution):
            _lift(suspension, resolution)

    def _suspend(self, resolution: Resolution) -> None:
        terms, ground = resolution.terms, resolution.case.answers["ground"]
        part = None if terms["whole"] else MemberScope.load(terms)
        suspension = MemberSuspension.objects.create(
            participant=cases.participant_of(resolution.case),
            resolution=resolution,
            ground=ground,
            scope=part.dump() if part else None,
            first_day=resolution.passed_on,
            last_day=self.last_day(terms, resolution.passed_on),
        )
        rights.suspend(
            suspension.participant,
            _key(suspension),
            rule=GROUNDS[ground].source,
            by=resolution.drafted_by,
            scopes=part.for_the_gate() if part else [rights.EVERYTHING],
            last_day=suspension.last_day,
        )


class Suspension(_Suspension):
    key = "members.suspension"
    title = gettext_lazy("Suspend a member")
    summary = gettext_lazy("In whole or in part, for up to three months.")
    source = "BondSpot Rules § 23g and § 23i"

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield from super().terms(case, terms)
        if case.answers["ground"] == SUPERVISOR:
            hint = _("As the supervisor decided. Leave it empty if that has no end.")
            yield Fact("last_day", _("Last day"), ask.day(required=False), help=hint)
        else:
            hint = _("At the latest %s.") % localize(_latest(case))
            yield Fact("last_day", _("Last day"), ask.day(), LONGEST.source, help=hint)

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        ask.require_from(terms["last_day"], clock.today(), None, "last_day")
        if case.answers["ground"] != SUPERVISOR and terms["last_day"] > _latest(case):
            message = _("A suspension lasts up to three months, so at most until %s.")
            latest = localize(_latest(case))
            raise Refusal("too_long", message % latest, LONGEST.source, field="last_day")

    def appeal_against(self, resolution: Resolution) -> Appeal | None:
        return None if resolution.case.answers["ground"] == SUPERVISOR else APPEAL


class DaySuspension(_Suspension):
    key = "members.day_suspension"
    title = gettext_lazy("Suspend a member for the rest of the day")
    summary = gettext_lazy("An officer can do this alone, without a vote.")
    source = "BondSpot Rules § 23g(3)"
    decided_by = Decider.OFFICER
    grounds = _OWN_GROUNDS

    def last_day(self, terms: Answers, passed_on: date) -> date:
        return passed_on


class Lifting(cases.Motion):
    key = "members.suspension_lifting"
    title = gettext_lazy("Lift a member's suspension")
    summary = gettext_lazy("End a suspension early, once its cause is gone.")
    source = "BondSpot Rules § 23g"
    reported_under = regulator.BREACHES

    def questions(self, answers: Answers) -> Iterator[Item]:
        own = MemberSuspension.objects.filter(participant__organisation=answers.organisation)
        yield Fact("suspension", _("Suspension"), ask.record(own.in_force()))
        yield Fact("facts", _("Why it is no longer needed"), ask.long_text())

    def describe(self, answers: Answers) -> str:
        return _("End of the suspension of %s") % answers.organisation

    def is_adverse(self, case: Case, outcome: Outcome) -> bool:
        return False

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return False

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("The suspension under %s is lifted.") % case.answers["suspension"].resolution

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        suspension = resolution.case.answers["suspension"]
        yield Effect("lift", _("End of the suspension"), lambda passed: _lift(suspension, passed))


class ClearingLoss(cases.Filing):
    key = "members.clearing_loss"
    title = gettext_lazy("Report that your trades cannot be cleared")
    summary = gettext_lazy("Do this at once, and confirm it by telephone.")
    source = "BondSpot Rules Annex 2 § 41"
    decided_by = Decider.NOBODY

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact("facts", _("Which trades, since when and why"), ask.long_text(), self.source)

    def describe(self, answers: Answers) -> str:
        return _("Loss of clearing at %s") % answers.organisation

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return False

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("The exchange has received the notice, which is a ground for suspension.")


def _latest(case: Case) -> date:
    """Reconsideration does not start the three months again."""
    return LONGEST.after(case.resolution.passed_on if case.resolution else clock.today())


def _lift(suspension: MemberSuspension, resolution: Resolution) -> None:
    MemberSuspension.objects.filter(pk=suspension.pk, lifted_on=None).update(
        lifted_on=clock.today()
    )
    rights.revoke(suspension.participant, _key(suspension), by=None, reason=str(resolution))


def _key(suspension: MemberSuspension) -> str:
    return f"suspension:{suspension.pk}"
