"""An issuer's notice of a corporate action, which an officer confirms or waives."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Final

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.procedure import Effect
from exchange.board.questions import (
    Attachment,
    Computed,
    Declaration,
    Fact,
    Finding,
    Heading,
    Item,
)
from exchange.board.time_limits import business_days
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading import rules
from exchange.trading.models import Instrument
from exchange.web import figures
from exchange.web.forms import DecimalField
from issuers import instrument_questions as ask
from issuers import listing_facts
from issuers.actions import carrying_out, kinds, outlook
from issuers.actions.kinds import TREATMENTS
from issuers.models import ActionKind, CorporateAction
from issuers.models.actions import FACTOR_PLACES

KEY: Final = "issuers.corporate_action"
MAX_SCHEDULED: Final = 20
_NEEDED: Final = {
    "dividend": ("currency",),
    "spin_off": ("factor", "shares", "new_shares"),
}


class _ScheduledField(forms.ModelChoiceField[CorporateAction]):
    def label_from_instance(self, action: CorporateAction) -> str:
        return f"{action.get_kind_display()}, {localize(action.record_day)}"


class CorporateActionNotice(ask.InstrumentNotice):
    key = KEY
    title = gettext_lazy("Notify a corporate action")
    summary = gettext_lazy(
        "A dividend, distribution, rights issue, split, spin-off or bonus issue."
    )
    source = "Detailed Rules IV § 112-150; ATS Trading Rules § 92-117ł"
    decide_within = business_days(1)

    def questions(self, answers: Answers) -> Iterator[Item]:
        yield ask.instrument(answers, kinds.KINDS_BY_INSTRUMENT)
        if not (instrument := answers["instrument"]):
            return
        possible = kinds.KINDS_BY_INSTRUMENT[instrument.trading_class.kind]
        yield Fact("kind", _("Kind"), ask.choice((each.value, each.label) for each in possible))
        if not answers["kind"]:
            return
        if scheduled := instrument.corporate_actions.scheduled():
            field = _ScheduledField(scheduled, required=False, empty_label=_("None"))
            yield Fact("corrects", _("Earlier notice that this one replaces"), field)
        yield from _terms(answers["kind"], instrument)
        rule = kinds.rule(answers["kind"], instrument)
        yield Attachment("resolution", _("The resolution or decision"), rule)
        if answers["kind"] in (ActionKind.SPLIT, ActionKind.REVERSE_SPLIT, ActionKind.SPIN_OFF):
            yield Attachment("court", _("The court's order and the register extract"), rule)
            yield Attachment("depository", _("The depository's resolution"), rule)
        if action := proposed(answers):
            yield from _consequences(action)

    def findings(self, answers: Answers) -> Iterator[Finding]:
        if action := proposed(answers):
            yield from _obstacles(action, answers["corrects"])
            yield from _notice_given(action, answers.filed_on or clock.today())

    def describe(self, answers: Answers) -> str:
        if answers["instrument"] and answers["kind"]:
            return f"{answers['instrument']}: {ActionKind(answers['kind']).label}"
        return str(self.title)

    def terms(self, case: Case, terms: Answers) -> Iterator[Item]:
        steps = kinds.steps(case.answers["kind"])
        yield Heading(_("Steps to waive"), _("Tick none to confirm the action as notified."))
        for step in steps:
            yield Declaration(f"waive_{step}", step.label, required=False)
        field = forms.CharField(max_length=1_000, required=bool(_waived(case, terms)))
        hint = _("Needed only for a waiver. It is published.")
        yield Fact("waiver_reason", _("Reason for the waiver"), field, help=hint)

    def check_terms(self, case: Case, terms: Answers) -> None:
        action = _filed(case)
        if action.instrument.excluded_on:
            raise Refusal("excluded", _("%s is no longer listed.") % action.instrument)
        for finding in _obstacles(action, case.answers["corrects"]):
            if not finding.met:
                raise Refusal("overtaken", _("This no longer holds: %s.") % finding.title)

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        action = _filed(case)
        action.waived, action.waiver_reason = _waived(case, terms), terms["waiver_reason"] or ""
        yield from carrying_out.statement(action)

    def effects(self, resolution: Resolution) -> Iterator[Effect]:
        yield Effect("schedule", _("Entry in the calendar of corporate actions"), _schedule)


def proposed(answers: Answers) -> CorporateAction | None:
    """The unsaved action that the answers describe, once they are enough."""
    instrument, kind, record_day = answers["instrument"], answers["kind"], answers["record_day"]
    if not (instrument and kind and record_day) or "amount" in answers.invalid:
        return None
    needed = _NEEDED.get(TREATMENTS[kind].formula, ("shares", "new_shares"))
    if not all(answers[key] for key in needed):
        return None
    last_day, ex_day = outlook.dates(kind, record_day, rules.calendar())
    return CorporateAction(
        instrument=instrument,
        kind=kind,
        record_day=record_day,
        payment_day=answers["payment_day"],
        last_day=last_day,
        ex_day=ex_day,
        amount=money.parse(answers["amount"]) if answers["amount"] else None,
        currency=answers["currency"] or instrument.currency,
        shares=answers["shares"] or 1,
        new_shares=answers["new_shares"] or 1,
        scaled_factor=int((answers["factor"] or Decimal(1)).scaleb(FACTOR_PLACES)),
    )


def _terms(kind: str, instrument: Instrument) -> Iterator[Fact]:
    formula = TREATMENTS[kind].formula
    if formula == "split":
        hint = _("To stop trading before it, also apply for a suspension.")
        title, hint = _("Day of the exchange of shares"), "" if kind == ActionKind.SPLIT else hint
        yield Fact("record_day", title, ask.day(), help=hint)
        yield Fact("shares", _("Every so many shares"), ask.count())
        yield Fact("new_shares", _("Become so many"), ask.count())
        return
    yield Fact(
        "record_day", _("Reference day") if formula == "spin_off" else _("Record day"), ask.day()
    )
    if formula in ("dividend", "share_dividend"):
        yield Fact("payment_day", _("Payment day"), ask.day())
    held = ask.count(initial=instrument.issued)
    if formula == "spin_off":
        step = Decimal(1).scaleb(-FACTOR_PLACES)
        field = DecimalField(min_value=step, max_value=1, decimal_places=FACTOR_PLACES)
        hint = _("The part of a share's value that stays in the company, such as 0.7.")
        yield Fact("factor", _("Spin-off ratio"), field, help=hint)
        yield Fact("shares", _("Shares before the spin-off"), held)
        yield Fact("new_shares", _("Shares after it"), ask.count(initial=instrument.issued))
    elif formula != "dividend":
        yield Fact("shares", _("Shares with the right"), held)
        yield Fact("new_shares", _("New shares"), ask.count())
    if formula in ("dividend", "rights_issue"):
        most, least = money.to_decimal(money.MAX_PRICE), money.to_decimal(1)
        field = DecimalField(min_value=least, max_value=most, decimal_places=4, required=False)
        title = _("Amount on each") if formula == "dividend" else _("Issue price")
        hint = _("While it is not known, leave it empty: the price is then not adjusted.")
        yield Fact("amount", title, field, help=hint)
    if formula == "dividend":
        codes = dict.fromkeys((instrument.currency, *listing_facts.currencies()))
        currency = forms.ChoiceField(choices=[(c, c) for c in codes], initial=instrument.currency)
        yield Fact("currency", _("Currency"), currency)


def _consequences(action: CorporateAction) -> Iterator[Item]:
    instrument, expected = action.instrument, outlook.of(action)
    rule = kinds.rule(action.kind, instrument)

    def price(figure: int | None) -> str:
        return figures.price(figure, instrument.currency)

    hint = _("The real reference price follows from the close of the last day.")
    yield Heading(_("What the exchange will do"), hint)
    yield Computed("last_day", _("Last day with the right"), action.last_day, rule)
    yield Computed("ex_day", _("First day without it"), action.ex_day)
    if outlook.is_foreign(action):
        converted = outlook.conversion(action)
        text = price(converted.amount) if converted else _("No NBP rate has been entered yet")
        yield Computed("converted", _("Amount at the latest NBP rate"), text)
    yield Computed("close", _("Latest price"), price(expected.close))
    if expected.value_of_right is not None:
        yield Computed("right", _("Value of a right"), price(expected.value_of_right))
    suspension = _("Below 0.01, so trading would be suspended")
    text = price(expected.reference) if expected.reference else suspension
    yield Computed("reference", _("Expected reference price"), text)
    if expected.issued != instrument.issued:
        yield Computed("issued", _("Shares in trading"), figures.quantity(expected.issued))
    if expected.reference and outlook.leads_to_weekly_auctions(action):
        text = _("One auction a week, until the bonus shares are listed")
        yield Computed("system", _("Trading"), text)


def _obstacles(action: CorporateAction, corrects: CorporateAction | None) -> Iterator[Finding]:
    in_time = clock.today() < action.ex_day
    yield Finding("in_time", _("The first day without the right is still to come"), in_time)
    if corrects:
        title = _("The earlier notice can still be changed")
        yield Finding("corrects", title, carrying_out.can_change(corrects))
    others = action.instrument.corporate_actions.filter(state__in=("scheduled", "applied"))
    others = others.exclude(pk=corrects.pk) if corrects else others
    is_new = not others.filter(kind=action.kind, last_day=action.last_day).exists()
    yield Finding("new", _("No such action is already confirmed for that day"), is_new)
    if others.scheduled().count() >= MAX_SCHEDULED:
        yield Finding("limit", _("Fewer than %d actions are scheduled") % MAX_SCHEDULED, False)
    if action.payment_day:
        title = _("The payment is not before the record day")
        yield Finding("payment", title, action.payment_day >= action.record_day)
    if action.kind == ActionKind.SPLIT:
        yield Finding("ratio", _("The shares become more"), action.new_shares > action.shares)
    elif action.kind in (ActionKind.REVERSE_SPLIT, ActionKind.SPIN_OFF):
        same_allowed = action.kind == ActionKind.SPIN_OFF
        title = _("The shares do not become more") if same_allowed else _("The shares become fewer")
        yield Finding("ratio", title, action.new_shares < action.shares + same_allowed)


def _notice_given(action: CorporateAction, filed_on: date) -> Iterator[Finding]:
    """Detailed Rules IV § 118(3), § 139(3) and § 144(3)."""
    if days := TREATMENTS[action.kind].notice_days:
        day = action.ex_day if action.kind == ActionKind.SPLIT else action.last_day
        latest = rules.calendar().add(day, -days)
        yield Finding(
            "notice",
            _("Notice of %d trading days") % days,
            filed_on <= latest,
            kinds.rule(action.kind, action.instrument),
            figure=localize(filed_on),
            required=_("by %s") % localize(latest),
            waivable=True,
        )


def _waived(case: Case, terms: Answers) -> list[str]:
    return [step.value for step in kinds.steps(case.answers["kind"]) if terms[f"waive_{step}"]]


def _filed(case: Case) -> CorporateAction:
    action = proposed(case.answers)
    assert action is not None
    return action


def _schedule(resolution: Resolution) -> None:
    case, terms = resolution.case, resolution.terms
    action = _filed(case)
    action.resolution = resolution
    action.waived, action.waiver_reason = _waived(case, terms), terms["waiver_reason"] or ""
    carrying_out.schedule(action, replacing=case.answers["corrects"])
