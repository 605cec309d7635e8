"""Excluding a member (§ 23h to § 23j)."""

from collections.abc import Iterator
from functools import partial
from typing import Final

from django.db.models import F, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices, regulator, services
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Appeal, Effect
from exchange.board.questions import Attachment, Fact, Finding, Item
from exchange.board.time_limits import TimeLimit, business_days
from exchange.board.vocabulary import Outcome
from exchange.sweeping import by_itself
from exchange.trading.models import Participant
from members import cases
from members import questions as ask
from members.discipline.suspensions import APPEAL, CLEARING, SUPERVISOR
from members.membership import changes, roll
from members.models import Ending, MemberSuspension
from members.questions import Ground

GROUNDS: Final = {
    "unfit": Ground(
        gettext_lazy("It lacks the knowledge, experience or reliability of a member"),
        "BondSpot Rules § 23h(1)",
    ),
    "gross_breach": Ground(
        gettext_lazy("It grossly breaks the rules"), "BondSpot Rules § 23h(2)(1)"
    ),
    "safety": Ground(
        gettext_lazy("It harms safe trading or the participants' interests"),
        "BondSpot Rules § 23h(2)(2)",
    ),
    CLEARING: Ground(
        gettext_lazy("Its suspension for loss of clearing ran out, and the cause remains"),
        "BondSpot Rules § 23h(2)(3)",
    ),
    "ineligible": Ground(
        gettext_lazy("It is no longer a kind of entity that can be a member"),
        "BondSpot Rules § 23h(2)(4)",
    ),
    SUPERVISOR: Ground(
        gettext_lazy("Its licence has ended, or its supervisor has barred the business"),
        "BondSpot Rules § 23i",
    ),
}
_WITHOUT_APPEAL: Final = ("ineligible", SUPERVISOR)
_HEARING: Final = business_days(cases.TIME_TO_SPEAK_DAYS, "BondSpot Rules § 23h(3)")


class Exclusion(cases.Motion):
    key = "members.exclusion"
    title = gettext_lazy("Exclude a member")
    summary = gettext_lazy("End a membership, after hearing the member.")
    source = "BondSpot Rules § 23h and § 23i"
    reported_under = regulator.BREACHES

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield ask.ground(GROUNDS)
        yield Fact("facts", _("What happened"), ask.long_text())
        yield Attachment("evidence", _("Evidence"), required=False)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        if answers["ground"] == CLEARING:
            met = _run_out().filter(participant=member).exists()
            title = _("A suspension for loss of clearing has run out")
            yield Finding("run_out", title, met, GROUNDS[CLEARING].source)

    def describe(self, answers: Answers) -> str:
        return _("Exclusion of %s") % answers.organisation

    def hearing(self, case: Case, outcome: Outcome) -> TimeLimit | None:
        owed = outcome == Outcome.GRANTED and case.answers["ground"] != SUPERVISOR
        return _HEARING if owed else None

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        ground = case.answers["ground"]
        yield _("%s is excluded from membership.") % case.organisation
        if ground not in _WITHOUT_APPEAL and not case.resolution:
            yield _("This is not carried out while the decision can still be reconsidered.")
        yield _("Ground: %(title)s (%(source)s).") % GROUNDS[ground]._asdict()

    def appeal_against(self, resolution: Resolution) -> Appeal | None:
        return None if resolution.case.answers["ground"] in _WITHOUT_APPEAL else APPEAL

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        exclude = partial(changes.end, ending=Ending.EXCLUDED)
        yield Effect("exclude", _("Exclusion"), exclude, once_final=True)


def raise_exclusions() -> None:
    """Put before staff each suspension for loss of clearing that ran out and was never lifted."""
    waiting = _run_out().filter(exclusion_motion=None, participant__in=roll.listed())
    for found in waiting.all():
        with by_itself(found):
            for suspension in waiting.select_for_update().filter(pk=found.pk):
                _raise_exclusion(suspension)


def _run_out() -> QuerySet[MemberSuspension]:
    """An officer's suspension for a day is not the one that § 23h(2)(3) means."""
    expired = MemberSuspension.objects.filter(ground=CLEARING, last_day__lt=clock.today())
    return expired.filter(lifted_on=None, last_day__gt=F("first_day"))


def _raise_exclusion(suspension: MemberSuspension) -> None:
    firm = suspension.participant.organisation
    case = services.open_case(Exclusion.key, None, {"ground": CLEARING}, about=firm)
    suspension.exclusion_motion = case
    suspension.save()
    notices.notify(
        User.objects.with_role(Role.LISTING_OFFICER),
        _("The suspension of %s for loss of clearing has run out") % firm,
        _("Submit this motion if it still cannot clear its trades. Otherwise discard it."),
        link=case.get_absolute_url(),
    )
