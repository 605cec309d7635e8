"""The Board lowers or waives fees, on request or by itself (BondSpot Rules Annex 4 § 7)."""

from collections.abc import Iterator
from decimal import Decimal

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect, Procedure
from exchange.board.questions import Fact, Finding, Item
from exchange.board.vocabulary import Outcome
from exchange.posttrade.fees import questions as ask
from exchange.posttrade.fees.accounts import PAYERS
from exchange.posttrade.fees.kinds import Fee
from exchange.posttrade.fees.ledger import Ledger
from exchange.posttrade.fees.schedule import market_titles, percentage
from exchange.posttrade.models import Charge, FeeWaiver
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading.motions.motion import day_field
from exchange.web.forms import DecimalField


class Waiver(Procedure):
    key = "fees.waiver"
    title = gettext_lazy("Reduce or waive fees")
    summary = gettext_lazy("For a stated time. Fees that were already invoiced are credited.")
    source = "BondSpot Rules Annex 4 § 7"
    filed_by = concerns = PAYERS
    own_motion = subject_optional = True

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield ask.market()
        yield ask.fees(answers)
        yield from _extent(Answers(None))
        yield Fact("grounds", _("Grounds"), forms.CharField(widget=forms.Textarea({"rows": 4})))

    def findings(self, answers: Answers) -> Iterator[Finding]:
        first, last = answers["first_day"], answers["last_day"]
        in_order = first <= last if first and last else None
        yield Finding("days", _("The last day is not before the first"), in_order)

    def describe(self, answers: Answers) -> str:
        return _("Waiver of fees for %s") % (answers.organisation or _("everybody"))

    def is_adverse(self, case: Case, outcome: Outcome) -> bool:
        return outcome == Outcome.REFUSED and not case.own_motion

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return outcome == Outcome.GRANTED and case.organisation_id is None

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        yield from _extent(case.answers)

    def check_terms(self, case: Case, terms: Answers) -> None:
        if terms["last_day"] < terms["first_day"]:
            raise Refusal("invalid", _("The last day is before the first."), field="last_day")

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _(
            "For %(payer)s, %(share)s is waived of these fees (%(market)s) that arise from "
            "%(first)s to %(last)s: %(fees)s."
        ) % {
            "payer": case.organisation or _("everybody"),
            "share": percentage(terms["percent"]),
            "market": market_titles()[case.answers["market"]],
            "first": localize(terms["first_day"]),
            "last": localize(terms["last_day"]),
            "fees": "; ".join(str(Fee(fee).label) for fee in case.answers["fees"]),
        }

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("waive", _("Apply the waiver, and credit what was already charged"), _grant)


def _extent(asked: Answers) -> Iterator[Fact]:
    share = DecimalField(min_value=Decimal("0.01"), max_value=Decimal(100), decimal_places=2)
    hint = _("A yearly or quarterly fee arises on the first day of the period that is owed for.")
    for fact in (
        Fact("percent", _("Percentage waived"), share, help=_("100 waives the whole fee.")),
        Fact("first_day", _("For fees that arise from"), day_field(), help=hint),
        Fact("last_day", _("Up to and including"), day_field()),
    ):
        fact.field.initial = asked[fact.key]
        yield fact


def _grant(resolution: Resolution) -> None:
    filed, terms = resolution.case.answers, resolution.terms
    waiver = FeeWaiver.objects.create(
        resolution=resolution,
        organisation=resolution.case.organisation,
        market=filed["market"],
        fees=filed["fees"],
        scaled_percent=money.parse(terms["percent"]),
        first_day=terms["first_day"],
        last_day=terms["last_day"],
    )
    ledger = Ledger()
    charged = Charge.objects.current().filter(
        fee__in=waiver.fees, arose_on__range=(waiver.first_day, waiver.last_day)
    )
    why = _("Credit for a later waiver")
    covered = filter(waiver.covers, charged.iterator())
    corrections = (ledger.correction(each, why, gross=each.gross) for each in covered)
    Charge.objects.bulk_create([each for each in corrections if each.amount])
