"""The right to trade Regulation S shares: its grant and its end (Detailed Rules II § 1b1)."""

from collections.abc import Iterator
from datetime import date, timedelta
from typing import Final

from django.utils.formats import localize
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Organisation
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Appeal, Effect
from exchange.board.questions import Attachment, Declaration, Fact, Finding, Item
from exchange.board.time_limits import trading_days
from exchange.trading import rights
from exchange.trading.models import Participant
from members import cases
from members import questions as ask
from members.access import filing, legal_texts
from members.models.access import LegalText, RegulationSRight

RULE: Final = "Detailed Rules II § 1b1"
WAIT: Final = trading_days(2, f"{RULE}(2)")
_KEY: Final = "regulation_s"


class RegulationSDeclaration(cases.Filing):
    key = "members.regulation_s"
    title = _("Regulation S declaration")
    summary = _("Needed before your firm trades shares that US securities law restricts.")
    source = f"{RULE}(2)"
    appeal = Appeal()

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Attachment(
            "declaration",
            _("The signed declaration"),
            "Detailed Rules Annex 15",
            help=_("Its text is on the page “Regulation S”. Sign it unchanged."),
        )
        undertakings = {
            "assess": _(
                "We will check each order against the restrictions, and have the client's "
                "declaration before we execute it."
            ),
            "withhold": _("We will send no order that lacks either."),
            "inform": _(
                "We will keep the list of these shares and the restrictions before our "
                "clients, in our systems and on our website."
            ),
            "keep": _(
                "We will keep the checks and declarations for five years or more, and show "
                "them to the exchange if it asks."
            ),
            "observe": _("We will observe the restrictions."),
        }
        for number, (key, title) in enumerate(undertakings.items(), start=1):
            yield Declaration(key, title, f"{RULE}(1)({number})")

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        published = len(legal_texts.in_force()) == len(LegalText.Kind)
        yield Finding("texts", _("The exchange has published the texts"), published, f"{RULE}(1)")
        new = _right_of(member.organisation) is None
        yield Finding("new", _("The firm does not hold this right already"), new, RULE)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield Fact("first_day", _("First day"), ask.day(_earliest(case)), WAIT.source)

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        ask.require_from(terms["first_day"], _earliest(case), WAIT.source, "first_day")

    def effective_on(self, case: Case, terms: Answers) -> date:
        first_day: date = terms["first_day"]
        return first_day

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        words = {"member": case.organisation, "day": localize(terms["first_day"])}
        yield gettext("%(member)s may trade Regulation S shares from %(day)s.") % words

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("allow", _("Open the classes to the member"), _allow)


class RegulationSWithdrawal(filing.Notice):
    key = "members.regulation_s_withdrawal"
    title = _("Withdrawal of the Regulation S declaration")
    summary = _("Your firm can then no longer enter or modify orders in those shares.")
    source = f"{RULE}(3)-(4)"

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact(
            "grounds", _("What you will stop doing, and when"), ask.long_text(), f"{RULE}(3)"
        )

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        yield _holds_the_right(answers)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield gettext("%s can no longer trade Regulation S shares.") % case.organisation

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("end", _("Close the classes to the member"), _restrict)


class RegulationSMotion(cases.Motion):
    key = "members.regulation_s_motion"
    title = _("Suspend or revoke a member's Regulation S right")
    summary = _("For a member that does not keep to its declaration.")
    source = f"{RULE}(7)"
    appeal = Appeal()

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact("grounds", _("The breach"), ask.long_text(), self.source)
        yield Attachment("evidence", _("Evidence"), required=False)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        yield _holds_the_right(answers)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        hint = _("Leave it empty to revoke the right.")
        field = ask.day(required=False)
        yield Fact("last_day", _("Last day of the suspension"), field, self.source, help=hint)

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        ask.require_from(terms["last_day"], clock.today(), None, "last_day")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        words = {"member": case.organisation, "day": localize(terms["last_day"])}
        if terms["last_day"]:
            yield gettext("%(member)s may not trade Regulation S shares through %(day)s.") % words
        else:
            yield gettext("%(member)s may no longer trade Regulation S shares.") % words

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("restrict", _("Close the classes to the member"), _restrict)

    def undo(self, resolution: Resolution) -> None:
        """Unless the member has since withdrawn or declared anew, the right is as granted."""
        right = RegulationSRight.objects.get(participant=cases.participant_of(resolution.case))
        if right.restricted_by_id == resolution.case_id and right.case.resolution:
            _save(right, right.case.resolution.effective_on, None, None)


def end_with_membership(member: Participant) -> None:
    """A firm that is admitted again declares again."""
    if right := RegulationSRight.objects.filter(participant=member).first():
        _save(right, right.first_day, right.ended_on or clock.today(), None)


def _earliest(case: Case) -> date:
    return max(WAIT.after(case.filed_on or clock.today()), clock.today())


def _right_of(firm: Organisation | None) -> RegulationSRight | None:
    return RegulationSRight.objects.filter(participant__organisation=firm, ended_on=None).first()


def _holds_the_right(answers: Answers) -> Finding:
    held = _right_of(answers.organisation) is not None
    return Finding("held", _("The member holds this right"), held, RULE)


def _allow(resolution: Resolution) -> None:
    member = cases.participant_of(resolution.case)
    right = RegulationSRight.objects.filter(participant=member).first()
    right = right or RegulationSRight(participant=member)
    right.case = resolution.case
    _save(right, resolution.effective_on, None, None)


def _restrict(resolution: Resolution) -> None:
    """Resting orders stay, and can be cancelled: § 1b1(4) stops only entry and modification."""
    case, last_day = resolution.case, resolution.terms["last_day"]
    right = _right_of(case.organisation)
    if right and last_day:
        _save(right, max(right.first_day, last_day + timedelta(days=1)), None, case)
    elif right:
        _save(right, right.first_day, clock.today(), case)


def _save(right: RegulationSRight, first_day: date, ended_on: date | None, by: Case | None) -> None:
    right.first_day, right.ended_on, right.restricted_by = first_day, ended_on, by
    right.save()
    if ended_on:
        rights.revoke(right.participant, _KEY, by=None)
    else:
        rights.allow_regulation_s(right.participant, _KEY, first_day, by=None)
