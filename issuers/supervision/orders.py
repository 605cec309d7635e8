"""Requests for explanation, orders to publish and ordered analyses (BondSpot Rules § 18-20a)."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board import notices, services
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Decider, Effect, Procedure
from exchange.board.questions import Attachment, Fact, Finding, Item
from exchange.board.services.reviews import LONGEST_TIME
from exchange.board.time_limits import TimeLimit, business_days
from exchange.board.vocabulary import Outcome
from exchange.refusal import Refusal
from exchange.web.forms import DateField
from issuers.models import Duty
from issuers.reports import duties
from issuers.reports.kinds import annex

WITHOUT_DELAY: Final = business_days(1)
"""Assumed: what the rules want at once is late after the next business day."""
TIME_TO_EXPLAIN: Final = business_days(3)
TIME_TO_ANALYSE: Final = business_days(40, "BondSpot Rules § 19(3)")
LEAST_TIME_TO_ADD: Final = business_days(20, "BondSpot Rules § 19(4)")

_GROUNDS: Final = (
    ("not_started", gettext_lazy("Operations have not begun as announced")),
    ("stopped", gettext_lazy("The main business has stopped")),
    ("changed", gettext_lazy("The business has changed materially")),
    ("worse", gettext_lazy("The financial position is materially worse")),
    ("uncertain", gettext_lazy("The facts or the financial position are in serious doubt")),
    ("other", gettext_lazy("Other doubts about the safety of trading")),
)
_FURTHER_WORK: Final = {
    "supplement": gettext_lazy("A supplement to the published analysis"),
    "same_firm": gettext_lazy("A further analysis by the same firm"),
    "other_firm": gettext_lazy("A further analysis by another firm"),
}


def long_text(*, required: bool = True) -> forms.CharField:
    return forms.CharField(widget=forms.Textarea, required=required)


def require_time(day: date, least: TimeLimit, field: str) -> None:
    first, last = least.after(clock.today()), LONGEST_TIME.after(clock.today())
    if not first <= day <= last:
        message = _("Choose a day from %(first)s to %(last)s.")
        span = {"first": localize(first), "last": localize(last)}
        raise Refusal("invalid", message % span, least.source, field=field)


class _AboutAnIssuer(Procedure):
    own_motion = True
    concerns = ISSUER_ROLES

    def describe(self, answers: Answers) -> str:
        return f"{self.title}: {answers.organisation}"


class Explanation(_AboutAnIssuer):
    key = "issuers.explanation"
    title = gettext_lazy("Request for explanation")
    summary = gettext_lazy("Ask an issuer for copies of documents, or to explain in writing.")
    source = "BondSpot Rules § 18"
    decided_by = Decider.OFFICER

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield Fact("request", _("What the issuer is to explain or send"), long_text(), self.source)
        usual = TIME_TO_EXPLAIN.after(clock.today())
        yield Fact("answer_by", _("Answer by"), DateField(initial=usual))

    def on_submitted(self, case: Case) -> None:
        version, answers = case.version, case.answers
        if version and version.number == 1 and (by := version.submitted_by):
            services.request_information(case, by, answers["request"], answers["answer_by"])

    def is_adverse(self, case: Case, outcome: Outcome) -> bool:
        return False

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return False

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield Fact("conclusion", _("Conclusion"), long_text())

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("The inquiry is closed.")
        yield terms["conclusion"]


class OrderToPublish(_AboutAnIssuer):
    key = "issuers.publication"
    title = gettext_lazy("Order to publish")
    summary = gettext_lazy("Make an issuer publish what it left out, and say why it did.")
    source = "BondSpot Rules § 20a"
    decided_by = Decider.OFFICER

    def questions(self, answers: Answers) -> Iterator[Item]:
        omitted = forms.CharField(max_length=200)
        yield Fact("information", _("Information that was not published"), omitted, self.source)
        yield Attachment("evidence", _("Evidence"), required=False)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield Fact("due_on", _("Publish by"), DateField(initial=WITHOUT_DELAY.after(clock.today())))

    def check_terms(self, case: Case, terms: Answers) -> None:
        require_time(terms["due_on"], business_days(0), "due_on")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _(
            "By %(day)s, %(issuer)s must publish this, with the cause of the delay: %(what)s"
        ) % {
            "issuer": case.organisation,
            "day": localize(terms["due_on"]),
            "what": case.answers["information"],
        }

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("duty", _("Entry in the issuer's calendar"), self._impose)

    def _impose(self, order: Resolution) -> None:
        title = order.case.answers["information"]
        duties.impose(order, "omitted", title, order.terms["due_on"], self.source)


class OrderedAnalysis(_AboutAnIssuer):
    key = "issuers.analysis"
    title = gettext_lazy("Order for an analysis")
    summary = gettext_lazy("Make an issuer publish an independent firm's view of its prospects.")
    source = "BondSpot Rules § 19(1)"

    def questions(self, answers: Answers) -> Iterator[Item]:
        grounds = forms.MultipleChoiceField(choices=_GROUNDS, widget=forms.CheckboxSelectMultiple)
        yield Fact("grounds", _("Grounds"), grounds, self.source)
        yield Fact("doubts", _("What gives rise to the doubts"), long_text())
        yield Attachment("evidence", _("Evidence"), required=False)

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return True

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _(
            "%(issuer)s must have an independent firm analyse its position and prospects, and give "
            "an opinion on whether it can carry on its business."
        ) % {"issuer": case.organisation}
        yield _("It must publish the result within %s of this resolution.") % TIME_TO_ANALYSE

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("order", _("Publication, and entries in the issuer's calendar"), self._order)

    def _limit(self, order: Resolution) -> tuple[date, str]:
        return TIME_TO_ANALYSE.after(clock.today()), TIME_TO_ANALYSE.source

    def _order(self, order: Resolution) -> None:
        notices.publish(order.title, order.text, source=self.source, resolution=order)
        soon = WITHOUT_DELAY.after(clock.today())
        duties.impose(order, "order_notice", _("Notice of %s") % order, soon, annex("10a(1)(1)"))
        duties.impose(order, "analysis", _("Analysis ordered by %s") % order, *self._limit(order))


class FurtherAnalysis(OrderedAnalysis):
    key = "issuers.further_analysis"
    title = gettext_lazy("Order for a further analysis")
    summary = gettext_lazy("When a published analysis has gaps, or its scope is in doubt.")
    source = LEAST_TIME_TO_ADD.source

    def questions(self, answers: Answers) -> Iterator[Item]:
        work = forms.ChoiceField(choices=_FURTHER_WORK, widget=forms.RadioSelect)
        yield Fact("work", _("What is needed"), work, self.source)
        yield Fact("scope", _("What it must cover"), long_text(), help=_("This is published."))

    def findings(self, answers: Answers) -> Iterator[Finding]:
        ordered = Duty.objects.filter(issuer=answers.organisation, kind_key="analysis")
        published = ordered.exclude(report=None).exists()
        yield Finding("analysis", _("An ordered analysis was published"), published, self.source)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        hint = _("At least %s after the deciding vote.") % LEAST_TIME_TO_ADD
        yield Fact("due_on", _("Publish by"), DateField(), self.source, help=hint)

    def check_terms(self, case: Case, terms: Answers) -> None:
        require_time(terms["due_on"], LEAST_TIME_TO_ADD, "due_on")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _("By %(day)s, %(issuer)s must publish this: %(work)s.") % {
            "issuer": case.organisation,
            "day": localize(terms["due_on"]),
            "work": _FURTHER_WORK[case.answers["work"]],
        }
        yield _("It must cover: %s") % case.answers["scope"]

    def _limit(self, order: Resolution) -> tuple[date, str]:
        return order.terms["due_on"], self.source
