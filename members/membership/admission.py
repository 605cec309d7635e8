"""Admission to membership, and changes of scope."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, Final

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Decider, Effect
from exchange.board.questions import Attachment, Fact, Finding, Heading, Item
from exchange.board.time_limits import TimeLimit, business_days, days
from exchange.board.vocabulary import PENDING, Outcome
from exchange.refusal import Refusal
from exchange.trading.models import Participant
from members import cases
from members import questions as ask
from members.membership import application_form, changes, roll, scope
from members.membership.application_form import ANNEX, LICENSED
from members.membership.scope import MemberScope

_APPEAL: Final = cases.appeal("BondSpot Rules § 23b(3)", "BondSpot Rules § 23b(3)")
_HEARING: Final = business_days(cases.TIME_TO_SPEAK_DAYS, "BondSpot Rules § 23a(3)")
_GRANTED_SCOPE: Final = "BondSpot Rules § 23(3)"


class CodeField(forms.CharField):
    def to_python(self, value: Any) -> str:
        code = (super().to_python(value) or "").upper()
        if code and not re.fullmatch("[A-Z0-9]{2,12}", code):
            raise forms.ValidationError(_("Use 2 to 12 letters and digits."), "invalid")
        return code


class Application(cases.Rechecked):
    key = "members.application"
    title = gettext_lazy("Apply for membership")
    summary = gettext_lazy("Ask the Board to admit your firm, and name what it would trade.")
    source = "Detailed Rules II § 1(1)"
    filed_by = cases.SPEAKERS
    decide_within = days(14, "BondSpot Rules § 23a(1)")
    appeal = _APPEAL

    def questions(self, answers: Answers) -> Iterable[Item]:
        return application_form.questions(answers)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        is_new = roll.current(answers.organisation) is None
        yield Finding("new", _("The firm is not a member yet"), is_new, self.source)
        yield scope.not_empty(answers, ANNEX)
        if answers["client"] and answers["category"]:
            yield _may_serve_clients(answers["category"] in LICENSED, answers)
        owners = answers["owners"] or []
        if any(sum(owner[share] for owner in owners) > 100 for share in ("votes", "capital")):
            yield Finding("owners", _("The owners hold no more than 100% together"), False, ANNEX)

    def on_submitted(self, case: Case) -> None:
        others = Case.objects.filter(procedure_key=self.key, organisation=case.organisation)
        if other := others.filter(state__in=PENDING).exclude(pk=case.pk).first():
            message = _("Your application %s is still open. Supplement that one.") % other.number
            raise Refusal("already_applied", message)

    def describe(self, answers: Answers) -> str:
        return _("Membership of %s") % answers.organisation

    def hearing(self, case: Case, outcome: Outcome) -> TimeLimit | None:
        return _HEARING if outcome == Outcome.REFUSED else None

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        former = Participant.objects.filter(organisation=case.organisation).first()
        hint = _("It names the firm on its orders and trades, and never changes.")
        yield Fact("code", _("Member code"), CodeField(initial=former and former.code), help=hint)
        yield from scope.questions(_GRANTED_SCOPE, MemberScope.load(case.answers))

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        _require_applied_for(case, terms)
        former = Participant.objects.filter(organisation=case.organisation).first()
        if former and former.code != terms["code"]:
            message = _("The firm keeps its former code, %s.") % former.code
            raise Refusal("code_kept", message, field="code")
        if not former and Participant.objects.filter(code=terms["code"]).exists():
            raise Refusal("code_taken", _("Another firm has this code."), field="code")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        about = {"firm": case.organisation, "code": terms["code"]}
        yield _("%(firm)s is admitted as a member, under the code %(code)s.") % about
        yield _("Its scope is: %s.") % MemberScope.load(terms)
        yield _("It may trade from a start date that a further resolution sets.")

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("admit", _("Entry on the list of members"), changes.admit)


class _NewScope(cases.MemberCase):
    def describe(self, answers: Answers) -> str:
        return _("Change of scope for %s") % answers.organisation

    def terms(self, case: Case, terms: Answers) -> Iterable[Item]:
        return scope.questions(_GRANTED_SCOPE, MemberScope.load(case.answers))

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        new = MemberScope.load(terms)
        about = {"firm": case.organisation, "scope": new}
        yield _("The scope of %(firm)s is now: %(scope)s.") % about
        if not new.within(roll.trading_scope(cases.participant_of(case))):
            yield _("What it does not trade yet awaits a start date.")

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("scope", _("Change of scope"), changes.change_scope)

    def scope_questions(self, answers: Answers, source: str) -> Iterator[Item]:
        member = roll.current(answers.organisation)
        yield Heading(_("The new scope"), _("Tick the whole of it, not only what changes."))
        yield from scope.questions(source, roll.membership_of(member).granted if member else None)


class ScopeChange(_NewScope, cases.Filing):
    key = "members.scope_change"
    title = gettext_lazy("Change your scope")
    summary = gettext_lazy("Add or give up markets, types of instrument or accounts.")
    source = "Detailed Rules II § 1(2)"
    appeal = _APPEAL

    def questions(self, answers: Answers) -> Iterator[Item]:
        annex = "Detailed Rules Annex 5"
        yield from self.scope_questions(answers, annex)
        yield application_form.article_70(annex)
        yield Heading(_("Documents"))
        member = roll.current(answers.organisation)
        licensed = member is not None and _is_licensed(member)
        yield from application_form.authority_papers(answers, licensed=licensed, source=annex)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        yield scope.not_empty(answers, "Detailed Rules Annex 5")
        differs = MemberScope.load(answers) != roll.membership_of(member).granted
        yield Finding("differs", _("The scope differs from the present one"), differs, self.source)
        if answers["client"]:
            yield _may_serve_clients(_is_licensed(member), answers)

    def hearing(self, case: Case, outcome: Outcome) -> TimeLimit | None:
        return _HEARING if outcome == Outcome.REFUSED else None

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        _require_applied_for(case, terms)


class Restriction(_NewScope, cases.Motion):
    key = "members.restriction"
    title = gettext_lazy("Restrict a member's scope")
    summary = gettext_lazy("Follow a cut in what a member is licensed or entitled to do.")
    source = "BondSpot Rules § 23f(2) and § 23i"

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact("cause", _("What has changed in its entitlements"), ask.long_text(), self.source)
        yield Attachment("decision", _("The supervisor's decision"), required=False)
        yield from self.scope_questions(answers, self.source)

    def requirements(self, member: Participant, answers: Answers) -> Iterator[Finding]:
        yield scope.not_empty(answers, self.source)
        new, old = MemberScope.load(answers), roll.membership_of(member).granted
        title = _("The scope is narrower than the present one")
        yield Finding("narrower", title, new != old and new.within(old), self.source)

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        new, old = MemberScope.load(terms), roll.membership_of(cases.participant_of(case)).granted
        if not new or not new.within(old):
            raise Refusal("wider", _("Choose a part of the present scope."), self.source)


class ChangedDetails(cases.Rechecked):
    key = "members.changed_details"
    title = gettext_lazy("Report a change in your firm's details")
    summary = gettext_lazy("Tell the exchange when anything in your application has changed.")
    source = "BondSpot Rules § 23(2)"
    filed_by = cases.SPEAKERS
    decided_by = Decider.NOBODY

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact("change", _("What has changed"), ask.long_text(), self.source)
        yield Fact("since", _("Since"), ask.day())
        yield Attachment("evidence", _("Supporting document"), required=False)

    def describe(self, answers: Answers) -> str:
        return _("Changed details of %s") % answers.organisation

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("The exchange has received the notice.")

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return False


def _is_licensed(member: Participant) -> bool:
    return roll.membership_of(member).category in ("", *LICENSED)


def _may_serve_clients(licensed: bool, answers: Answers) -> Finding:
    title = _("Only an investment firm, or a bank under Article 70(2), trades for clients")
    return Finding("clients", title, licensed or answers["article_70"], "BondSpot Rules § 21")


def _require_applied_for(case: Case, terms: Answers) -> None:
    granted = MemberScope.load(terms)
    if not granted or not granted.within(MemberScope.load(case.answers)):
        message = _("Grant the scope that was applied for, or a part of it.")
        raise Refusal("beyond_application", message, _GRANTED_SCOPE)
