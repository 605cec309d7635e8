"""The motion that imposes a warning or a fine. An app subclasses it with its rulebook's figures."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from exchange import clock
from exchange.board import regulator
from exchange.board.answers import Answers
from exchange.board.models import Case, Penalty, PenaltyState, Resolution
from exchange.board.procedure import Appeal, Effect, Procedure
from exchange.board.questions import Attachment, Fact, Item
from exchange.board.time_limits import TimeLimit
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.web import figures
from exchange.web.forms import DecimalField

WARNING, FINE = "warning", "fine"


class PenaltyMotion(Procedure):
    """Set `key`, `title`, `source`, `concerns`, `appeal` and the figures below."""

    own_motion = True
    reported_under = regulator.BREACHES
    panel = "board/sanctions/panel.html"
    least = Decimal("0.01")
    most: Decimal
    pay_within: TimeLimit
    """From the day on which the fine becomes enforceable."""

    def questions(self, answers: Answers) -> Iterable[Item]:
        breach = forms.CharField(widget=forms.Textarea({"rows": 4}))
        yield Fact("breach", _("What happened"), breach, self.source)
        yield Fact("rule", _("Rule broken"), forms.CharField(max_length=200, required=False))
        yield Attachment("evidence", _("Evidence"), required=False)

    def describe(self, answers: Answers) -> str:
        return _("Penalty for %s") % answers.organisation

    def ceiling(self, case: Case) -> Decimal:
        """The highest fine in this case. Lower it where earlier fines count towards the limit."""
        return self.most

    def terms(self, case: Case, terms: Answers) -> Iterable[Item]:
        kinds = [(WARNING, _("Warning")), (FINE, _("Fine"))]
        kind = forms.ChoiceField(choices=kinds, widget=forms.RadioSelect)
        yield Fact("penalty", _("Penalty"), kind, self.source)
        if terms["penalty"] == FINE:
            least, most = self.least, self.ceiling(case)
            bounds = {"least": figures.price(least), "most": figures.price(most, "PLN")}
            yield Fact(
                "amount",
                _("Amount in PLN"),
                DecimalField(min_value=least, max_value=most, decimal_places=2),
                self.source,
                help=_("From %(least)s to %(most)s.") % bounds,
            )

    def check_terms(self, case: Case, terms: Answers) -> None:
        earlier = case.resolution and case.resolution.terms["amount"]
        if earlier and terms.get("amount", 0) > earlier:
            message = _("Reconsideration cannot raise the fine above %s.")
            rule = self.appeal.decide_within.source if self.appeal else self.source
            raise Refusal("fine_raised", message % figures.price(earlier, "PLN"), rule)

    def wording(self, case: Case, terms: Answers) -> Iterable[str]:
        about = {
            "firm": case.organisation,
            "amount": figures.price(terms["amount"], "PLN"),
            "limit": self.pay_within,
        }
        if terms["penalty"] == WARNING:
            yield _("%(firm)s is given a warning.") % about
            return
        yield _("%(firm)s is fined %(amount)s.") % about
        payment = _(
            "Once this decision is final, it has %(limit)s to pay the fine to a public-benefit "
            "organisation that it chooses. It must then send the exchange the proof."
        )
        yield payment % about

    def appeal_against(self, resolution: Resolution) -> Appeal | None:
        return self.appeal if resolution.terms["penalty"] == FINE else None

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("record", _("Entry in the record of penalties"), _record)
        if resolution.terms["penalty"] == FINE:
            yield Effect("enforce", _("The fine falls due"), self._enforce, once_final=True)

    def undo(self, resolution: Resolution) -> None:
        Penalty.objects.filter(resolution=resolution).update(state=PenaltyState.REPEALED)

    def panel_context(self, case: Case) -> dict[str, Any]:
        return {"penalty": Penalty.objects.filter(resolution__case=case).standing().first()}

    def _enforce(self, resolution: Resolution) -> None:
        """An unchallenged fine is enforceable on the day after the time to challenge it."""
        case = resolution.case
        since = case.final_on or clock.today()
        if self.appeal and case.resolutions.count() == 1:
            last_day = self.appeal.ask_within.after(resolution.passed_on)
            since += timedelta(days=since == last_day)
        Penalty.objects.filter(resolution=resolution).update(
            state=PenaltyState.PAYABLE, pay_by=self.pay_within.after(since)
        )


def _record(resolution: Resolution) -> None:
    fine, firm = resolution.terms["amount"], resolution.case.organisation
    assert firm is not None
    Penalty.objects.create(
        organisation=firm,
        resolution=resolution,
        state=PenaltyState.STAYED if fine else PenaltyState.WARNED,
        amount=money.parse(fine) if fine else None,
    )
