"""Warning or fining an issuer (BondSpot Rules § 20b-20c)."""

from collections.abc import Iterator
from decimal import Decimal

from django import forms
from django.db.models import QuerySet, Sum
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board import notices
from exchange.board.answers import Answers
from exchange.board.fields import YesNoField
from exchange.board.models import Case, Penalty, Resolution
from exchange.board.procedure import Appeal, Effect
from exchange.board.questions import Fact, Finding, Item
from exchange.board.sanctions.procedure import PenaltyMotion
from exchange.board.time_limits import business_days, days
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading.models import Instrument
from exchange.web import figures
from exchange.web.forms import DateField
from issuers.models import Duty, Profile
from issuers.reports import duties
from issuers.supervision.orders import require_time

_REMEDY = "BondSpot Rules § 20b(2)"
_IN_TOTAL = "BondSpot Rules § 20b(3)"
_PUBLICATION = "BondSpot Rules § 20c"


class IssuerPenalty(PenaltyMotion):
    key = duties.PENALTY
    title = gettext_lazy("Warn or fine an issuer")
    summary = gettext_lazy("For breaking the rules, or failing in its duties to inform.")
    source = "BondSpot Rules § 20b(1)"
    concerns = ISSUER_ROLES
    appeal = Appeal(
        business_days(10, "BondSpot Rules § 20b(7)"), business_days(30, "BondSpot Rules § 20b(8)")
    )
    most = Decimal(50_000)
    pay_within = days(14, "BondSpot Rules § 20b(9)")

    def questions(self, answers: Answers) -> Iterator[Item]:
        owed = Duty.objects.filter(issuer=answers.organisation, due_on__lt=clock.today())
        duty = forms.ModelChoiceField(owed, required=False, empty_label=_("None"))
        yield Fact("duty", _("Report concerned"), duty)
        penalised = self._cases(answers).exclude(resolution=None)
        earlier = forms.ModelChoiceField(penalised, required=False, empty_label=_("None"))
        hint = _("The fines for one breach, or one report, add up to %s at most.")
        yield Fact(
            "earlier",
            _("Earlier penalty for the same breach"),
            earlier,
            _IN_TOTAL,
            help=hint % figures.price(self.most, "PLN"),
        )
        yield from super().questions(answers)

    def describe(self, answers: Answers) -> str:
        title = super().describe(answers)
        return f"{title}: {answers['duty']}" if answers["duty"] else title

    def findings(self, answers: Answers) -> Iterator[Finding]:
        if not Instrument.objects.filter(issuer=answers.organisation).exists():
            yield Finding("listed", _("The issuer is or was listed here"), False, self.source)

    def ceiling(self, case: Case) -> Decimal:
        others = self._same_breach(case) - {case.pk}
        imposed = Penalty.objects.standing().filter(resolution__case__in=others)
        total = imposed.aggregate(total=Sum("amount"))["total"] or 0
        return self.most - money.to_decimal(total)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield from super().terms(case, terms)
        remedy = forms.CharField(max_length=200, required=False)
        yield Fact("remedy", _("What the issuer must stop, do or publish"), remedy, _REMEDY)
        if terms["remedy"]:
            yield Fact("remedy_by", _("By when"), DateField(), _REMEDY)
            question = _("Does that call for a new report, to go in its calendar?")
            yield Fact("remedy_is_report", question, YesNoField(), _REMEDY)
        question = _("Publish the penalty once it is final?")
        yield Fact("publish", question, YesNoField(initial=True), _PUBLICATION)

    def check_terms(self, case: Case, terms: Answers) -> None:
        super().check_terms(case, terms)
        assert case.organisation is not None
        # Two motions about one breach may be voted on at the same time.
        Profile.locked(case.organisation)
        if terms.get("amount", 0) > (left := self.ceiling(case)):
            message = _("After the earlier fines for this breach, at most %s can be imposed.")
            raise Refusal("above_total", message % figures.price(left, "PLN"), _IN_TOTAL)
        if terms["remedy"]:
            require_time(terms["remedy_by"], business_days(1), "remedy_by")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield from super().wording(case, terms)
        if terms["remedy"]:
            about = {"day": localize(terms["remedy_by"]), "remedy": terms["remedy"]}
            yield _("By %(day)s it must do this: %(remedy)s") % about
        if terms["publish"]:
            yield _("The penalty is to be published once it is final.")

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        if resolution.terms["remedy_is_report"]:
            yield Effect("remedy", _("Entry in the issuer's calendar"), _demand_remedy)
        yield from super().effects(resolution)
        if resolution.terms["publish"]:
            yield Effect("publish", _("Public notice of the penalty"), _publish, once_final=True)

    def undo(self, resolution: Resolution) -> None:
        super().undo(resolution)
        Duty.objects.open().filter(order=resolution).update(
            waiver=_("%s was repealed.") % resolution
        )

    def _cases(self, answers: Answers) -> QuerySet[Case]:
        return Case.objects.filter(procedure_key=self.key, organisation=answers.organisation)

    def _same_breach(self, case: Case) -> set[int]:
        """The cases joined to this one, however indirectly, by a report or an earlier case."""
        filed = self._cases(case.answers).exclude(version=None).select_related("version")
        links = {
            each.pk: {each, each.answers["earlier"], each.answers["duty"]} - {None}
            for each in filed
        }
        joined: set[object] = {case}
        while more := [each for each in links.values() if each & joined and not each <= joined]:
            joined = joined.union(*more)
        return {pk for pk, each in links.items() if each & joined}


def _demand_remedy(resolution: Resolution) -> None:
    terms = resolution.terms
    duties.impose(resolution, "remedy", terms["remedy"], terms["remedy_by"], _REMEDY)


def _publish(resolution: Resolution) -> None:
    """The notice names the report or the rule. The file and the reasons stay private."""
    answers, fine = resolution.case.answers, resolution.terms["amount"]
    about = {"issuer": answers.organisation, "amount": figures.price(fine, "PLN")}
    title = _("%(issuer)s is fined %(amount)s") if fine else _("%(issuer)s is given a warning")
    body = [_("The penalty was imposed by %s, and is final.") % resolution]
    if answers["duty"]:
        body.append(_("Report concerned: %s.") % answers["duty"])
    if answers["rule"]:
        body.append(_("Rule broken: %s.") % answers["rule"])
    notices.publish(title % about, "\n".join(body), source=_PUBLICATION, resolution=resolution)
