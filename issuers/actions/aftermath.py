"""Following corporate actions up: until the engine applies them, and what they leave to do."""

from datetime import date, timedelta
from typing import Final

from django.db import transaction
from django.db.models import Q
from django.utils.formats import localize
from django.utils.translation import gettext as _
from msgspec.structs import replace

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.engine import commands, corporate
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.sweeping import by_itself
from exchange.trading import instruments, marks, outbox, rules
from exchange.trading.models import Decision, Instrument, PriceAdjustment
from exchange.web import figures
from issuers.actions import carrying_out, kinds, outlook
from issuers.actions.kinds import TREATMENTS
from issuers.instrument_questions import classes_of
from issuers.models import ActionKind, ActionState, ActionStep, CorporateAction

UNPRICED_SPLIT: Final = "23"
"""The designation of Detailed Rules VII § 3(1)(23)."""
_UNPRICED_SPLIT_KEY: Final = "unpriced_split"
_RIGHTS_WINDOW: Final = timedelta(days=366)
_DAY: Final = timedelta(days=1)


def sweep() -> None:
    restricted = Q(weekly_auctions__isnull=False) | Q(adjustment__reference=None)
    bonus = Q(restricted, kind=ActionKind.BONUS, new_shares_listed_on=None)
    recent = clock.today() - _RIGHTS_WINDOW
    rights = Q(kind=ActionKind.RIGHTS_ISSUE, rights=None, ex_day__gte=recent)
    open_ = Q(state=ActionState.SCHEDULED) | Q(bonus | rights, state=ActionState.APPLIED)
    for action in CorporateAction.objects.filter(open_).reverse():
        with by_itself(action):
            outbox.locked()
            action.refresh_from_db()
            _follow_up(action)


@transaction.atomic
def note_new_shares(action: CorporateAction, by: User | None = None) -> None:
    """The bonus shares are listed today (Detailed Rules IV § 147(4)-(5), § 149a)."""
    if by:
        require_role(by, Role.LISTING_OFFICER)
    outbox.locked()
    action.refresh_from_db()
    if not action.awaits_new_shares:
        raise Refusal("not_awaited", _("Nothing waits for the shares of this action."))
    instrument, today = action.instrument, clock.today()
    rule, usual_from = kinds.rule(action.kind, instrument), max(today + _DAY, action.ex_day)
    if action.weekly_auctions:
        start = max(today, action.ex_day) if action.suspended_trading else usual_from
        former, _band = outlook.class_on(instrument, action.last_day)
        instruments.reclassify(instrument, start, class_key=former, source=rule, author=by)
    body = _("The usual trading system applies from %s.") % localize(usual_from)
    if action.suspended_trading:
        outbox.decide(commands.SetReference(instrument.symbol, money.MIN_PRICE), by, rule)
        outbox.decide(commands.SetEmbargo(instrument.symbol, "bonus", ()), by, rule)
        body = _("Trading resumes from a reference price of 0.01 %s.") % instrument.currency
    action.new_shares_listed_on = today
    action.save()
    title = _("The bonus shares of %s are listed") % instrument
    audit.record(by, "action.shares_listed", title, subject=action, organisation=instrument.issuer)
    carrying_out.announce(action, title, body, by)


def _follow_up(action: CorporateAction) -> None:
    instrument = action.instrument
    if action.state == ActionState.SCHEDULED:
        _watch(action)
    if instrument.excluded_on or action.state != ActionState.APPLIED:
        return
    if action.kind == ActionKind.RIGHTS_ISSUE:
        _price_rights(action)
    if action.awaits_new_shares and instrument.issued >= _issued_with_bonus(action):
        note_new_shares(action)


def _issued_with_bonus(bonus: CorporateAction) -> int:
    """The number in trading once the bonus shares are listed, in the shares of today."""
    assert bonus.adjustment is not None
    issued = bonus.adjustment.issued + bonus.new_shares
    later = bonus.instrument.adjustments.filter(pk__gt=bonus.adjustment.pk).exclude(reference=None)
    actions = {each.key: each for each in bonus.instrument.corporate_actions.all()}
    for adjustment in later:
        action = actions.get(adjustment.key)
        if action and ActionStep.COUNT in set(kinds.steps(action.kind)) - set(action.waived):
            issued = corporate.recounted(issued, (action.shares, action.new_shares))
    return issued


def _watch(action: CorporateAction) -> None:
    if adjustment := action.instrument.adjustments.filter(key=action.key).first():
        _conclude(action, adjustment)
    elif action.instrument.excluded_on:
        action.state = ActionState.LAPSED
        action.save()
    elif carrying_out.can_change(action):  # the calendar or an NBP rate may have changed
        dates = outlook.dates(action.kind, action.record_day, rules.calendar())
        moved = dates != (action.last_day, action.ex_day) and dates[1] > clock.today()
        if moved:
            action.last_day, action.ex_day = dates
        carrying_out.send(action)
        if moved:
            body = "\n".join(carrying_out.statement(action))
            carrying_out.announce(action, _("%s: new dates") % action, body)
    elif _was_refused(action):
        action.state = ActionState.LAPSED
        carrying_out.send(action)
        officers = User.objects.with_role(Role.LISTING_OFFICER)
        title = _("%s was not applied") % action
        notices.notify(officers, title, link=action.get_absolute_url())


def _was_refused(action: CorporateAction) -> bool:
    sent = Decision.objects.filter(action="corporate_action", reason=str(action.resolution))
    return not sent.filter(encoded_refusal=None).exists()


def _conclude(action: CorporateAction, adjustment: PriceAdjustment) -> None:
    instrument = action.instrument
    action.state, action.adjustment = ActionState.APPLIED, adjustment
    action.save()
    about = {
        "symbol": instrument,
        "day": localize(action.ex_day),
        "close": figures.price(adjustment.close, instrument.currency),
        "reference": figures.price(adjustment.reference, instrument.currency),
    }
    if adjustment.reference:
        title = _("%(symbol)s: reference price of %(reference)s on %(day)s") % about
        body = _("%(kind)s, from a close of %(close)s.")
    else:
        title = _("Trading in %(symbol)s is suspended from %(day)s") % about
        body = _(
            "%(kind)s: the reference price would be below 0.01. The close of %(close)s and the "
            "number of shares do not take the action into account."
        )
    carrying_out.announce(action, title, body % (about | {"kind": action.get_kind_display()}))
    if TREATMENTS[action.kind].formula == "split":
        _designate(action, about)


def _designate(action: CorporateAction, about: dict[str, object]) -> None:
    """A split that gives no price has a designation in place of its mark (§ 121(3), § 122(3))."""
    instrument = action.instrument
    standing = instrument.marks.filter(key__startswith=_UNPRICED_SPLIT_KEY, last_day=None).first()
    if action.suspended_trading:
        marks.end(instrument, action.key, action.last_day)
        if standing is None:
            meaning = _("Suspended after a split. The last price and number of shares predate it.")
            key, source = f"{_UNPRICED_SPLIT_KEY}:{action.pk}", "Detailed Rules IV § 121(3)"
            marks.put(
                instrument, key, UNPRICED_SPLIT, meaning, first_day=action.ex_day, source=source
            )
    elif standing:
        marks.end(instrument, standing.key, action.ex_day - _DAY)
        title = _("Trading in %(symbol)s resumes on %(day)s") % about
        carrying_out.announce(action, title, _("Any other suspension stays in force."))


def _price_rights(action: CorporateAction) -> None:
    """The rights start from the shares' last close before their first day (§ 75)."""
    shares = action.instrument
    if not (action.amount and shares.issuer_id) or ActionStep.RIGHTS_PRICE in action.waived:
        return
    rights = Instrument.objects.listed().filter(
        issuer=shares.issuer,
        market=shares.market,
        class_key__in=classes_of(["pre_emptive_rights"]),
        first_day__gt=action.last_day,
        first_day__gte=clock.today(),
    )
    if found := rights.first():
        eve = (found.first_day or date.max) - _DAY
        terms = outlook.for_engine(action)
        terms = replace(terms, kind="right", last_day=eve, parent=shares.symbol)
        outbox.decide(commands.ScheduleAction(found.symbol, terms), reason="Detailed Rules IV § 75")
        action.rights = found
        action.save()
