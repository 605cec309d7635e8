"""Redemption, maturity and a fund's liquidation (Detailed Rules I § 24b-26, § 31-37d)."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from django.db.models import TextChoices
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.board import notices
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect
from exchange.board.questions import Attachment, Computed, Fact, Finding, Item
from exchange.board.time_limits import business_days
from exchange.refusal import Refusal
from exchange.sweeping import by_itself
from exchange.trading import instruments, interest, outbox, rules
from exchange.trading.models import Instrument
from exchange.web import figures
from issuers import instrument_questions as ask
from issuers.models import TableDuty

KEY: Final = "issuers.redemption"
LIQUIDATION_DAYS: Final = 3


class Event(TextChoices):
    PARTIAL = "partial", gettext_lazy("Some have been redeemed early")
    FULL = "full", gettext_lazy("All have been redeemed early")
    MATURITY = "maturity", gettext_lazy("They will mature")
    LIQUIDATION = "liquidation", gettext_lazy("The fund will be liquidated")


_EVENTS: Final = {
    "debt": {Event.PARTIAL: "§ 24b", Event.FULL: "§ 25", Event.MATURITY: "§ 26"},
    "certificates": {Event.FULL: "§ 31", Event.LIQUIDATION: "§ 32"},
    "etf": {Event.FULL: "§ 35", Event.LIQUIDATION: "§ 36"},
    "etc_etn": {Event.FULL: "§ 37d"},
}
_ATS: Final = {Event.PARTIAL: "§ 77", Event.FULL: "§ 77a", Event.MATURITY: "§ 77b"}


class Redemption(ask.InstrumentNotice):
    key = KEY
    title = gettext_lazy("Notify a redemption or maturity")
    summary = gettext_lazy("Lower the number of bonds in trading, or end trading.")
    source = "Detailed Rules I § 24b-26, § 31-37d; ATS Trading Rules § 77-77b"
    decide_within = business_days(1)

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield ask.instrument(answers, _EVENTS)
        if not answers["instrument"]:
            return
        events = _EVENTS[answers["instrument"].trading_class.kind]
        hint = _("Before an early redemption of bonds, apply to have trading suspended.")
        field = ask.choice((each.value, each.label) for each in events)
        yield Fact("event", _("Event"), field, help=hint)
        if answers["event"] == Event.PARTIAL:
            yield Fact("quantity", _("Number redeemed"), ask.count())
        if answers["event"] in (Event.PARTIAL, Event.FULL):
            yield Fact("day", _("Redeemed on"), ask.day())
        elif answers["event"] == Event.MATURITY:
            yield Fact("day", _("Record day of the redemption"), ask.day())
        elif answers["event"]:
            yield Fact("day", _("Day on which the liquidation opens"), ask.day())
        if last_day := _last_day(answers):
            yield Computed("last_day", _("Last trading day"), last_day, _rule(answers))
        yield Attachment("evidence", _("Supporting document"), required=False)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        if not (answers["instrument"] and answers["event"] and answers["day"]):
            return
        if last_day := _last_day(answers):
            yield Finding("day", _("The last trading day is not past"), last_day >= clock.today())
        else:
            yield Finding("day", _("The redemption is done"), answers["day"] <= clock.today())
        if answers["quantity"]:
            issued = answers["instrument"].issued
            title, figure = _("Some stay in trading"), figures.quantity(issued)
            yield Finding("quantity", title, answers["quantity"] < issued, figure=figure)

    def describe(self, answers: Answers) -> str:
        instrument = answers["instrument"]
        return _("Redemption of %s") % instrument if instrument else str(self.title)

    def check_terms(self, case: Case, terms: Answers) -> None:
        if case.answers["instrument"].excluded_on:
            raise Refusal("excluded", _("%s is no longer listed.") % case.answers["instrument"])
        for finding in self.findings(case.answers):
            if not finding.met:
                raise Refusal("overtaken", _("This no longer holds: %s.") % finding.title)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        yield _statement(case.answers)

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("redeem", _("Change of the listing"), _carry_out)


def end_liquidated_funds() -> None:
    kinds = [kind for kind, events in _EVENTS.items() if Event.LIQUIDATION in events]
    funds = Instrument.objects.listed().filter(class_key__in=ask.classes_of(kinds))
    over = funds.filter(issuer__isnull=False, last_day__lt=clock.today())
    for fund in over:
        with by_itself(fund):
            outbox.locked()
            if over.filter(pk=fund.pk).exists():
                end_if_matured(fund)


def end_if_matured(bond: Instrument) -> bool:
    """Take a bond, or a fund, off the list once its last trading day is over."""
    if not (bond.issuer_id and bond.last_day and bond.last_day < clock.today()):
        return False
    instruments.exclude(bond, reason="Maturity" if bond.par else "Liquidation")
    body = _("%(isin)s traded last on %(day)s.") % {
        "isin": bond.isin,
        "day": localize(bond.last_day),
    }
    notices.publish(_("Trading in %s has ended") % bond, body, subject=bond.symbol)
    return True


def _last_day(answers: Answers) -> date | None:
    if answers["day"] and answers["event"] == Event.MATURITY:
        return interest.last_day_to_buy(answers["day"], rules.calendar())
    if answers["day"] and answers["event"] == Event.LIQUIDATION:
        return rules.calendar().add(answers["day"], -LIQUIDATION_DAYS)
    return None


def _rule(answers: Answers) -> str:
    instrument, event = answers["instrument"], Event(answers["event"])
    if instrument.market == "catalyst":
        return f"ATS Trading Rules {_ATS[event]}"
    return f"Detailed Rules I {_EVENTS[instrument.trading_class.kind][event]}"


def _statement(answers: Answers) -> str:
    about = {
        "isin": answers["instrument"].isin,
        "day": localize(answers["day"]),
        "last": localize(answers["last_day"]),
        "quantity": figures.quantity(answers["quantity"]),
    }
    if answers["event"] == Event.PARTIAL:
        return _("%(quantity)s of %(isin)s were redeemed early on %(day)s.") % about
    if answers["event"] == Event.FULL:
        return _("All of %(isin)s were redeemed early on %(day)s, so trading ends.") % about
    return _("%(isin)s trades for the last time on %(last)s.") % about


def _carry_out(resolution: Resolution) -> None:
    """On every market where the issuer's ISIN trades."""
    outbox.locked()
    filed, reason = resolution.case.answers, str(resolution)
    same = {"isin": filed["instrument"].isin, "issuer": filed["instrument"].issuer}
    for each in Instrument.objects.listed().filter(**same):
        if filed["event"] == Event.PARTIAL:
            instruments.update_listing(each, issued=each.issued - filed["quantity"], reason=reason)
            about = {"symbol": each, "issued": figures.quantity(each.issued)}
            title = _("%(symbol)s now has %(issued)s in trading") % about
        elif filed["event"] == Event.FULL:
            instruments.exclude(each, reason=reason)
            title = _("Trading in %s has ended") % each
        else:
            instruments.update_listing(each, last_day=filed["last_day"], reason=reason)
            TableDuty.objects.filter(instrument=each).update(reviewed_on=date.min)
            title = _("The last trading day of %s") % each
        notices.publish(title, _statement(filed), source=_rule(filed), subject=each.symbol)
