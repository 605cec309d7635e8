"""BondSpot's consent to a block trade outside the price band (Annex 2 § 28(2), § 29)."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Final

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.roles import MEMBER_ROLES
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Decider, Effect, Procedure
from exchange.board.questions import Declaration, Fact, Finding, Item
from exchange.board.time_limits import business_days
from exchange.board.vocabulary import Outcome
from exchange.posttrade.models.special import BlockConsent, SpecialSide
from exchange.posttrade.special import checks, conditions
from exchange.posttrade.special.fields import MemberField, day_field, quantity_field
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading import rules
from exchange.trading.account_types import ACCOUNTS
from exchange.trading.models import Instrument, Participant
from exchange.web.forms import DecimalField

CONTENTS: Final = "BondSpot Rules Annex 2 § 29(3)"


class ConsentApplication(Procedure):
    key = "posttrade.block_consent"
    title = _("Consent to a block trade outside the price band")
    summary = _("On BondSpot, when something has changed what a bond is worth, such as its rating.")
    source = "BondSpot Rules Annex 2 § 28(2) and § 29"
    filed_by = MEMBER_ROLES
    decided_by = Decider.OFFICER
    decide_within = business_days(2, "BondSpot Rules Annex 2 § 29(4)")

    def questions(self, answers: Answers) -> Iterator[Item]:
        markets = [
            m for row in conditions.in_force() if row.general.consent_rule for m in row.markets
        ]
        bonds = Instrument.objects.listed().filter(market__in=markets)
        bond = forms.ModelChoiceField(bonds, to_field_name="symbol", empty_label=_("Choose"))
        accounts = [("", ""), *ACCOUNTS.items()]
        price = DecimalField(min_value=Decimal("0.01"), max_digits=10, decimal_places=4)
        yield Fact("instrument", _("Bond"), bond, CONTENTS)
        yield Fact("side", _("You"), forms.ChoiceField(choices=[("", ""), *SpecialSide.choices]))
        yield Fact("account", _("Your capacity"), forms.ChoiceField(choices=accounts))
        yield Fact("counterparty", _("The other party"), MemberField())
        yield Fact("their_account", _("Its capacity"), forms.ChoiceField(choices=accounts))
        yield Fact("qty", _("Quantity"), quantity_field())
        yield Fact("price", _("Price, in percent of par"), price)
        yield Fact("day", _("Day of the trade"), day_field())
        yield Fact("settles_on", _("Settlement date"), day_field())
        factors = forms.CharField(widget=forms.Textarea, max_length=4000)
        yield Fact("factors", _("What has changed the bond's value"), factors, CONTENTS)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        is_member = Participant.objects.filter(organisation=answers.organisation, active=True)
        yield Finding("member", _("The firm may trade"), is_member.exists())
        title = _("The trade meets every condition but the price band")
        if any(answers[key] is None for key in ("instrument", "qty", "price", "day", "settles_on")):
            yield Finding("conditions", title, None)
            return
        try:
            _check(answers)
        except Refusal as refusal:
            yield Finding("conditions", title, False, refusal.rule or "", figure=refusal.message)
        else:
            yield Finding("conditions", title, True, "BondSpot Rules Annex 2 § 21, § 37")

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        title = _("I see no breach of the rules or of fair trading, and no sign of market abuse.")
        yield Declaration("fair", title, "BondSpot Rules Annex 2 § 29(2)")

    def check_terms(self, case: Case, terms: Answers) -> None:
        _check(case.answers)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        given = {key: case.answers[key] for key in ("instrument", "qty", "price", "counterparty")}
        yield gettext(
            "One block trade with %(counterparty)s in %(qty)s %(instrument)s may be made at "
            "%(price)s on %(day)s."
        ) % {**given, "day": localize(case.answers["day"])}

    def is_public(self, case: Case, outcome: Outcome) -> bool:
        return False

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("allow", _("Lift the price band for this trade"), _allow)


def _check(answers: Answers) -> None:
    bond, day, price = answers["instrument"], answers["day"], money.parse(answers["price"])
    if day < clock.today() or not rules.calendar().is_open(day):
        raise Refusal("no_session", gettext("The trade needs a trading day that has not passed."))
    checks.check_step(bond, price)
    checks.check_minimum(bond, price, answers["qty"])
    checks.check_settlement(bond, answers["settles_on"], day)


def _allow(resolution: Resolution) -> None:
    case = resolution.case
    answers = case.answers
    parties = (Participant.objects.get(organisation=case.organisation_id), answers["counterparty"])
    buyer, seller = parties if answers["side"] == SpecialSide.BUY else parties[::-1]
    same = {key: answers[key] for key in ("instrument", "qty", "day", "settles_on")}
    price = money.parse(answers["price"])
    BlockConsent.objects.create(case=case, buyer=buyer, seller=seller, price=price, **same)
