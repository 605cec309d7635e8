"""The Board's motion to set or change a market's fees."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Final

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.accounts.roles import Kind
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.questions import Fact, Finding, Heading, Item
from exchange.posttrade.fees import questions as ask
from exchange.posttrade.fees.kinds import SHAPES, Cycle, Fee
from exchange.posttrade.fees.periods import Period
from exchange.posttrade.fees.schedule import Schedule, Tariff, is_percentage, market_titles
from exchange.posttrade.models import TariffChange
from exchange.trading.motions import motion
from exchange.web.forms import DecimalField

PERIOD_RULE: Final = "BondSpot Rules Annex 4 § 5(5)"
MAX_AMOUNT: Final = Decimal(10_000_000_000)
_FIGURES: Final = {
    "amount": gettext_lazy("Amount in PLN"),
    "percent": gettext_lazy("Percentage of the value"),
    "threshold": gettext_lazy("Threshold in PLN"),
    "percent_above": gettext_lazy("Percentage above the threshold"),
    "least": gettext_lazy("Minimum in PLN"),
    "most": gettext_lazy("Maximum in PLN"),
    "relief": gettext_lazy("Percentage off"),
}


class ScheduleMotion(motion.Motion):
    key = "fees.schedule"
    title = gettext_lazy("Set a market's fees")
    summary = gettext_lazy("Add fees to a market's schedule, or change them, from a date.")
    source = "BondSpot Rules § 24 and § 27"

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield ask.market()
        yield Fact("start", _("From"), motion.day_field(), PERIOD_RULE)
        if not answers["market"]:
            return
        yield ask.fees(answers, help=_("To end a fee, set it to zero."))
        schedule = Schedule()
        for fee in map(Fee, answers.get("fees", [])):
            yield Heading(fee.label)
            present = schedule.tariff(answers["market"], fee, answers.get("start", date.max))
            for name in SHAPES[fee].figures:
                yield _figure(fee, name, present)
        yield Heading(_("Grounds and effect"))
        yield motion.grounds()
        if tariffs := _tariffs(answers):
            rows = [
                [
                    str(new.fee.label),
                    str(schedule.tariff(new.market, new.fee, new.start) or _("No fee")),
                    str(new),
                ]
                for new in tariffs
            ]
            yield motion.comparison("change", _("What changes"), _("Fee"), rows)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        start = answers["start"]
        yield motion.notice_finding(start, motion.after_notice(), motion.NOTICE.source)
        shapes = [SHAPES[Fee(fee)] for fee in answers.get("fees", [])]
        cycle = max((each.cycle for each in shapes if each.payer == Kind.MEMBER), default=None)
        if start and cycle and cycle != Cycle.ONE_OFF:
            period = Period.of(start, cycle)
            yield Finding(
                "period",
                _("Members' fees change at the start of their billing period"),
                start == period.first_day,
                PERIOD_RULE,
                required=_("For example %s") % localize(period.following.first_day),
            )
        for tariff in _tariffs(answers):
            if tariff.most is not None:
                title = _("The minimum is not above the maximum")
                yield Finding("bounds", title, tariff.least <= tariff.most)

    def describe(self, answers: Answers) -> str:
        market = market_titles().get(answers["market"])
        return _("Fees: %s") % market if market else str(self.title)

    def effective_on(self, case: Case, terms: Answers) -> date:
        start: date = case.answers["start"]
        return start

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        for tariff in _tariffs(case.answers):
            yield _("From %(day)s, the fee “%(fee)s” (%(market)s) is %(rate)s.") % {
                "day": localize(tariff.start),
                "fee": tariff.fee.label,
                "market": tariff.market_title,
                "rate": tariff,
            }

    def carry_out(self, resolution: Resolution) -> None:
        for tariff in _tariffs(resolution.case.answers):
            TariffChange.objects.create(
                resolution=resolution,
                market=tariff.market,
                fee=tariff.fee,
                start=tariff.start,
                figures=tariff.figures,
            )


def _figure(fee: Fee, name: str, present: Tariff | None) -> Fact:
    most, places = (Decimal(100), 6) if is_percentage(name) else (MAX_AMOUNT, 2)
    field: forms.Field = DecimalField(
        min_value=Decimal(0),
        max_value=most,
        decimal_places=places,
        initial=present.figures[name] if present else "0" if name == "relief" else None,
    )
    title = str(_FIGURES[name])
    if name == "relief":
        title = f"{title} {SHAPES[fee].relief_for}"
    return Fact(f"{fee}_{name}", title, field)


def _tariffs(answers: Answers) -> list[Tariff]:
    """Those for which every figure has been given."""
    given = {
        fee: {name: answers[f"{fee}_{name}"] for name in SHAPES[Fee(fee)].figures}
        for fee in answers.get("fees", [])
    }
    return [
        Tariff.load(answers["market"], fee, answers["start"], "", figures)
        for fee, figures in given.items()
        if answers["start"] and None not in figures.values()
    ]
