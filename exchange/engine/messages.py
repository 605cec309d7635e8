"""Every sentence with which the engine refuses a command or explains a removal."""

from typing import Final

from exchange.engine.events import Note, Rejected
from exchange.rulebook.descriptions import Gettext, label
from exchange.rulebook.vocabulary import gettext_noop

MESSAGES: Final = {
    # Input that cannot be read. The reason of all these is "invalid".
    "not_json": gettext_noop("This is not valid JSON: %(detail)s."),
    "too_long": gettext_noop("The input is longer than %(most)s bytes."),
    "not_an_object": gettext_noop("Expected a JSON object."),
    "unknown_field": gettext_noop("%(field)s is not a known field. Known fields: %(known)s."),
    "missing_field": gettext_noop("%(field)s is required."),
    "bad_choice": gettext_noop("%(field)s must be one of: %(choices)s."),
    "bad_text": gettext_noop("%(field)s must be printable text of 1 to %(most)s characters."),
    "bad_integer": gettext_noop("%(field)s must be a whole number from %(least)s to %(most)s."),
    "bad_price": gettext_noop(
        '%(field)s must be a decimal in a string, such as "60.05", above 0 and up to %(most)s, '
        "with at most 4 decimal places."
    ),
    "bad_flag": gettext_noop("%(field)s must be true or false."),
    "bad_date": gettext_noop("%(field)s must be a date, such as 2026-12-21."),
    "bad_time": gettext_noop(
        "%(field)s must be a date and time, such as 2026-12-21T10:00:00, from 2000 to 2099."
    ),
    "bad_bounds": gettext_noop("%(field)s must be a pair of prices, the lower first."),
    "bad_rules": gettext_noop("The rulebook refuses this: %(detail)s."),
    "one_of": gettext_noop("Give %(field)s or %(other)s."),
    "type_needs": gettext_noop("A %(type)s order needs %(field)s."),
    "type_excludes": gettext_noop("A %(type)s order cannot have %(field)s."),
    "until_date_needed": gettext_noop("until is a date, given for good-till-date orders only."),
    "until_time_needed": gettext_noop(
        "until is a date and time, given for good-till-time orders only."
    ),
    "unknown_command": gettext_noop("The engine does not know this command."),
    # Time and instruments.
    "clock_backwards": gettext_noop("The clock cannot go back from %(now)s."),
    "clock_too_far": gettext_noop("The clock moves at most %(days)s days at a time."),
    "unknown_instrument": gettext_noop("There is no instrument %(symbol)s."),
    "duplicate_symbol": gettext_noop("%(symbol)s is already listed."),
    # Orders.
    "unknown_order": gettext_noop("You have no live order %(id)s."),
    "duplicate_id": gettext_noop("The id %(id)s is taken, today or by a live order."),
    "member_stopped": gettext_noop("The exchange has stopped your orders."),
    "market_closed": gettext_noop("The market in %(symbol)s is closed."),
    "entry_suspended": gettext_noop("%(symbol)s is suspended, and the suspension rules this out."),
    "entry_halted": gettext_noop("%(symbol)s is halted. Orders can only be cancelled."),
    "market_makers_only": gettext_noop(
        "Before the opening, only a market maker's orders on its market-making account are taken."
    ),
    "type_not_allowed": gettext_noop("A %(type)s order is not taken now (%(phase)s)."),
    "validity_not_allowed": gettext_noop(
        "A %(type)s order cannot have the %(validity)s validity now (%(phase)s)."
    ),
    "condition_not_allowed": gettext_noop(
        "A %(type)s, %(validity)s order cannot have the %(condition)s condition now (%(phase)s)."
    ),
    "tick": gettext_noop(
        "%(price)s is not a multiple of the %(tick)s tick. Try %(below)s or %(above)s."
    ),
    "too_fine": gettext_noop("%(field)s has more than 4 decimal places, and no tick is that fine."),
    "price_too_low": gettext_noop("%(price)s is below the lowest price, %(least)s."),
    "trading_unit": gettext_noop("%(qty)s is not a multiple of the trading unit, %(unit)s."),
    "price_warning": gettext_noop("The limit %(price)s is outside %(low)s to %(high)s."),
    "value_warning": gettext_noop("The value %(value)s %(currency)s is above %(most)s."),
    "volume_warning": gettext_noop("The volume %(qty)s is above %(most)s."),
    "confirmation_required": gettext_noop("Confirm the order if you mean it."),
    "price_limit": gettext_noop("The limit %(price)s must be from %(low)s to %(high)s."),
    "value_limit": gettext_noop("The value %(value)s %(currency)s may not exceed %(most)s."),
    "volume_limit": gettext_noop("The volume %(qty)s may not exceed %(most)s."),
    "min_nominal": gettext_noop("The minimum nominal value needs a volume of %(least)s or more."),
    "below_obligatory_unit": gettext_noop(
        "A market maker's order must be for the obligatory unit, %(unit)s, or more."
    ),
    "above_obligatory_unit": gettext_noop(
        "An all-or-none order may not exceed the obligatory unit, %(unit)s."
    ),
    "at_last_price": gettext_noop("Trading at last takes limit orders at %(price)s only."),
    "no_opposite_order": gettext_noop("A market-to-limit order needs an order on the other side."),
    "nothing_to_peg": gettext_noop("A peg order needs a limit order on its own side to follow."),
    "stop_reached": gettext_noop(
        "A stop price must be above %(price)s for a buy order, and below it for a sell order."
    ),
    "limit_before_stop": gettext_noop(
        "The limit must be at or above the stop price for a buy order, and at or below it for a "
        "sell order."
    ),
    "until_date": gettext_noop("The last day must be from %(first)s to %(last)s."),
    "until_time": gettext_noop("The expiry must be later today, in whole seconds."),
    "min_display": gettext_noop("The disclosed size must be at least %(least)s."),
    "min_iceberg_value": gettext_noop(
        "An iceberg order must be worth at least %(least)s %(currency)s."
    ),
    "not_modifiable": gettext_noop("Orders here cannot be modified. Cancel and enter a new one."),
    "order_held": gettext_noop("A held remainder can be confirmed or cancelled, but not modified."),
    "already_filled": gettext_noop("The new total must be above the %(filled)s already filled."),
    "type_change": gettext_noop("A %(type)s order cannot be changed to that type."),
    "validity_change": gettext_noop("Only the date of a good-till-date order can be changed."),
    "min_qty_change": gettext_noop("A modification cannot set a minimum quantity."),
    "cross_not_allowed": gettext_noop("Cross orders are not taken now (%(phase)s)."),
    "cross_price": gettext_noop("A cross order's price must now be from %(low)s to %(high)s."),
    "min_cross_value": gettext_noop("A cross order must be worth at least %(least)s %(currency)s."),
    "no_session": gettext_noop("%(symbol)s has no session today."),
    "special_suspended": gettext_noop("Trading in %(symbol)s is suspended."),
    "block_price": gettext_noop("A block trade's price must now be from %(low)s to %(high)s."),
    # Permissions and pre-trade limits, which the gate before the engine checks.
    "suspended_member": gettext_noop("The member is suspended from this business."),
    "suspended_client": gettext_noop("This client is suspended from this business."),
    "suspended_broker": gettext_noop("You are suspended as a broker from this business."),
    "withdrawn_member": gettext_noop("The member's right to trade has been withdrawn."),
    "exchange_stop_member": gettext_noop("The exchange has stopped the member's orders."),
    "exchange_stop_client": gettext_noop("The exchange has stopped this client's orders."),
    "exchange_stop_broker": gettext_noop("The exchange has stopped your orders."),
    "kill_switch_member": gettext_noop("A kill switch has stopped all the member's orders."),
    "kill_switch_client": gettext_noop("A kill switch has stopped this client's orders."),
    "kill_switch_broker": gettext_noop("A kill switch has stopped your orders."),
    "not_started": gettext_noop("The member has no start date yet, or it has not come."),
    "outside_scope": gettext_noop("%(symbol)s is outside the member's scope of activity."),
    "only_own_account": gettext_noop("The member may trade %(symbol)s only on its own account."),
    "only_client_account": gettext_noop("The member may trade %(symbol)s only for clients."),
    "broker_not_entitled": gettext_noop("Only a certified BondSpot broker may trade %(symbol)s."),
    "not_market_maker": gettext_noop(
        "This account type needs a market-making agreement of its kind for %(symbol)s."
    ),
    "regulation_s": gettext_noop(
        "%(symbol)s is a Regulation S share, and the member has no declaration in force."
    ),
    "client_regulation_s": gettext_noop(
        "%(symbol)s is a Regulation S share, and this client has made no declaration."
    ),
    "no_direct_access": gettext_noop(
        "An electronic-access order needs the client code of a client whose direct access is in "
        "force."
    ),
    "no_sponsored_access": gettext_noop("Your sponsored access is not in force."),
    "client_account_only": gettext_noop("An electronic-access order is on the client account."),
    "outside_client_scope": gettext_noop("%(symbol)s is outside this client's scope."),
    "order_size_limit": gettext_noop(
        "The volume %(qty)s is above the limit of %(most)s that the supervising broker has set."
    ),
    "order_value_limit": gettext_noop(
        "The value %(value)s PLN is above the limit of %(most)s that the supervising broker has "
        "set."
    ),
    "daily_value_limit": gettext_noop(
        "This adds %(value)s PLN, and %(left)s is left of the daily limit of %(most)s."
    ),
    "message_rate_limit": gettext_noop(
        "The limit is %(most)s orders and modifications a second. Cancellations still pass."
    ),
    "no_limit_rate": gettext_noop(
        "The limits on value are in PLN, and the supervising broker has set no rate for "
        "%(currency)s."
    ),
    # Corporate actions.
    "action_too_late": gettext_noop("%(symbol)s has already traded after that last day."),
    "action_applied": gettext_noop("This corporate action has already been applied."),
    "too_many_actions": gettext_noop("At most %(most)s corporate actions can wait at once."),
    # The chair's actions.
    "embargoed": gettext_noop("The rules keep %(symbol)s suspended until the cause is removed."),
    "not_interrupted": gettext_noop("%(symbol)s is neither halted nor suspended."),
    "not_halted": gettext_noop("%(symbol)s is not halted."),
    "no_such_collars": gettext_noop("%(symbol)s does not have these collars."),
    "auction_outside_collars": gettext_noop(
        "The auction price, %(price)s, is outside the collars, %(low)s to %(high)s. "
        "Change them first."
    ),
    "auction_without_counterpart": gettext_noop(
        "Market-to-limit orders face an empty side, so there is no price to resume at."
    ),
    "cannot_end_trading": gettext_noop("Only a halting at an auction can end the day's trading."),
    "cannot_shift_reference": gettext_noop(
        "The reference moves to a collar only in a halting that began in continuous trading."
    ),
    "cannot_extend": gettext_noop("This halting does not end by itself, so it cannot be extended."),
    "bad_deadline": gettext_noop("The new time must be after %(first)s and before %(last)s."),
    "nothing_to_postpone": gettext_noop("No phase is due before that time today."),
    "past_midnight": gettext_noop("That would run the session past midnight."),
    "not_stopped": gettext_noop("These orders are not stopped."),
}

REMOVALS: Final = {
    "cancelled": gettext_noop("Cancelled."),
    "expired": gettext_noop("Its validity ended."),
    "not_filled": gettext_noop("It could not be filled at once."),
    "auction_over": gettext_noop("Its auction is over."),
    "peg_void": gettext_noop("A peg lapses without continuous trading and a limit to follow."),
    "confirmed": gettext_noop("The held remainder was confirmed by a new order."),
    "not_confirmed": gettext_noop("The held remainder was not confirmed in time."),
    "all_or_none": gettext_noop("It met an order that could not fill it whole."),
    "small_remainder": gettext_noop("The remainder was below the smallest order."),
    "suspension": gettext_noop("Trading was suspended."),
    "member_stopped": gettext_noop("The exchange stopped these orders."),
    "rules_changed": gettext_noop("The instrument's tick or trading rules changed."),
    "corporate_action": gettext_noop("Orders end at a corporate action, such as a dividend."),
    "invalidated": gettext_noop("The Board invalidated the trades that it had made."),
    "delisted": gettext_noop("The instrument no longer trades."),
    "not_permitted": gettext_noop("The permission that it needed has ended."),
    "kill_switch": gettext_noop("A kill switch stopped these orders."),
    "disconnected": gettext_noop("The connection that entered it ended."),
}
"""Why an order was removed, by `Removed.reason`."""

_VOCABULARY_PARAMS: Final = frozenset({"type", "validity", "condition", "phase"})


class RefusalError(Exception):
    """Raised by a check, before anything has changed. It becomes a `Rejected` event."""

    def __init__(self, reason: str, *notes: Note, rule: str | None = None) -> None:
        super().__init__(reason)
        self.rejected = Rejected(reason, notes, rule)

    def __str__(self) -> str:
        return render(self.rejected)

    @property
    def field(self) -> str | None:
        """The input field at fault, if the refusal names one."""
        return self.rejected.notes[0].params.get("field")


def note(key: str, **params: object) -> Note:
    return Note(key, {name: str(value) for name, value in params.items()})


def refusal(key: str, rule: str | None = None, **params: object) -> RefusalError:
    """A refusal whose reason code is its message's key."""
    return RefusalError(key, note(key, **params), rule=rule)


def invalid(key: str, **params: object) -> RefusalError:
    """A refusal of input that is malformed, whatever the rules."""
    return RefusalError("invalid", note(key, **params))


def render(rejected: Rejected, gettext: Gettext = str) -> str:
    """A refusal in plain words, without its citation."""
    return " ".join(_sentence(each, gettext) for each in rejected.notes)


def _sentence(each: Note, gettext: Gettext) -> str:
    params = {
        name: label(value, gettext) if name in _VOCABULARY_PARAMS else value
        for name, value in each.params.items()
    }
    return gettext(MESSAGES[each.key]) % params
