"""A member's application to cancel trades, checked against all that is known when it is made."""

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.board.services.transitions import written
from exchange.engine.events import SPECIAL_KINDS
from exchange.posttrade.cancellation import access, announcements, conditions, deadlines
from exchange.posttrade.cancellation.conditions import Range
from exchange.posttrade.models import Cancellation, ContractNote
from exchange.posttrade.notes import clearing
from exchange.refusal import Forbidden, Refusal
from exchange.trading import outbox
from exchange.trading.models import Order, Trade
from exchange.web import figures


def first_note(note: ContractNote) -> ContractNote:
    """That of the first standing trade of the same order."""
    return ContractNote.objects.of_same_order(note).standing().last() or note


def check(note: ContractNote, by: User) -> Range | None:
    """Raise why this person cannot apply now. Gives the no-cancellation range, if one applies."""
    on_bondspot = deadlines.is_on_bondspot(note.instrument)
    may_sign = by.has_role(*access.signers(on_bondspot=on_bondspot))
    if not may_sign or access.member_code(by) != note.member:
        message = _("Only a supervising broker of the member that sent the order can apply.")
        raise Forbidden(message, "ATS Trading Rules § 84(1)")
    if note.cancelled_ms is not None:
        raise Refusal("conflict", _("This trade has already been cancelled."))
    if note.kind in SPECIAL_KINDS:
        _check_special(note, on_bondspot=on_bondspot)
    first = first_note(note)
    if (deadline := deadlines.to_apply(first)).has_passed:
        message = _("The time to apply ran from the order's first trade, and ended at %s.")
        raise Refusal("too_late", message % announcements.hour(deadline.at), deadline.rule)
    if clearing.has_gone(first.trade_number):
        message = _("The trade has already been handed over for clearing.")
        raise Refusal("too_late", message, "ATS Trading Rules § 85(2)")
    if Cancellation.objects.pending().filter(note=first).exists():
        raise Refusal("conflict", _("An application about this order is already being heard."))
    return None if on_bondspot or note.kind in SPECIAL_KINDS else _check_price(first)


@transaction.atomic
def apply(
    note: ContractNote,
    by: User,
    *,
    mistake: str,
    explanation: str = "",
    client_statement: str = "",
    clearing_account: str = "",
) -> Cancellation:
    """`note` is that of any trade of the erroneous order. The tables must be current."""
    outbox.locked()
    found, order = check(note, by), Order.objects.get(number=note.order_number)
    unsaid = _("Add your sponsored client's own statement of the error.") if note.client else ""
    rule = "ATS Trading Rules § 84(1)"
    case = Cancellation.objects.create(
        note=first_note(note),
        day=note.day,
        variant=_variant(note),
        order_qty=order.qty,
        order_limit=order.price,
        mistake=Cancellation.Mistake(mistake),
        explanation=written(explanation, "explanation"),
        client_statement=written(client_statement, "client_statement", unsaid, rule),
        clearing_account=written(clearing_account, "clearing_account"),
        applied_by=by,
        range_low=found.bounds[0] if found else None,
        range_high=found.bounds[1] if found else None,
    )
    names = {"member": note.member, "symbol": case.symbol}
    title = _("%(member)s applies to cancel trades in %(symbol)s") % names
    audit.record(by, "cancellation.applied", f"{title}.", subject=case)
    announcements.to_chair(case, title, case.get_mistake_display())
    announcements.to_regulator(case, by)
    return case


def _variant(note: ContractNote) -> str:
    if deadlines.is_on_bondspot(note.instrument):
        return Cancellation.Variant.BONDSPOT
    return Cancellation.Variant.BLOCK if note.kind == "block" else Cancellation.Variant.BOOK


def _check_special(note: ContractNote, *, on_bondspot: bool) -> None:
    rule = "ATS Trading Rules § 82(3)"
    if note.kind != "block":
        message = _("Of the trades made outside the order book, only a block can be cancelled.")
        raise Refusal("not_cancellable", message, rule)
    if note.settles_on == note.day and not on_bondspot:
        message = _("A block trade that settles on the day it was made cannot be cancelled.")
        raise Refusal("not_cancellable", message, rule)
    opens, closes = deadlines.session_hours(note.instrument, note.day)
    if note.instrument.market == "globalconnect" and not opens <= note.at <= closes:
        message = _("A block trade made outside the session cannot be cancelled.")
        raise Refusal("not_cancellable", message, "GlobalConnect Rules § 75(3)")


def _check_price(first: ContractNote) -> Range:
    order = Order.objects.get(number=first.order_number)
    own = list(conditions.trades_of(order))
    earliest: Trade = conditions.trades_since(order, own[0])[0]
    rules = deadlines.rules_on(first.instrument, first.day)
    found = conditions.no_cancellation_range(rules, conditions.price_before(earliest))
    low, high = found.bounds
    if all(low <= price <= high for price in conditions.prices_caused(order, own)):
        message = _("The order traded within the no-cancellation range, %(low)s to %(high)s.")
        bounds = {"low": figures.price(low), "high": figures.price(high)}
        raise Refusal("within_range", message % bounds, found.rule)
    return found
