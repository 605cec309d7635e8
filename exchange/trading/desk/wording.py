"""The chair's commands in words, for the log, the audit trail and notices alike."""

from typing import Final, NamedTuple

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock, rulebook
from exchange.engine import commands
from exchange.engine.terms import Bounds
from exchange.engine.views import Oversight, Quote
from exchange.rulebook import descriptions
from exchange.trading.models import Stop
from exchange.web import figures

ENTRY: Final = {
    "open": gettext_lazy("Orders can be entered, modified and cancelled."),
    "cancel_only": gettext_lazy("Orders can only be cancelled."),
    "closed": gettext_lazy("Orders cannot be entered, modified or cancelled."),
}
CAUSES: Final = {
    "static_breach": gettext_lazy("A price outside the static collars"),
    "dynamic_breach": gettext_lazy("A price outside the dynamic collars"),
    "no_counterpart": gettext_lazy("Market-to-limit orders face an empty side"),
    "refused_prices": gettext_lazy("Orders refused for their price"),
    "suspension": gettext_lazy("A suspension"),
}


class Words(NamedTuple):
    title: str
    terms: str


def of_instrument(command: commands.ChairAction, quote: Quote, oversight: Oversight) -> Words:
    match command:
        case commands.SetCollars():
            title = _("New collars for %(symbol)s")
            terms = _collars(command.static, command.dynamic, quote)
        case commands.SetReference():
            title, terms = _("New reference price for %(symbol)s"), [_reference(command, quote)]
        case commands.Suspend():
            title, terms = _("Suspension of trading in %(symbol)s"), _suspension(command)
        case commands.Resume():
            suspended = oversight.cause == "suspension"
            title = (
                _("End of the suspension of %(symbol)s")
                if suspended
                else _("End of the halting of %(symbol)s")
            )
            terms = _resumption(command, quote)
        case commands.EndTrading():
            title, terms = _("End of today's trading in %(symbol)s"), [_no_auction(oversight)]
        case commands.ExtendHalting():
            title = _("Longer halting of %(symbol)s")
            terms = [_("The halting lasts at least until %(time)s.") % _time(command.until_ms)]
        case commands.Postpone():
            title, terms = _("New timetable for %(symbol)s today"), [_postponement(command)]
        case _:
            raise TypeError(f"{command} is not about an instrument")
    return Words(title % {"symbol": quote.symbol}, " ".join(terms))


def of_market(command: commands.Postpone, market: str) -> Words:
    title = _("New timetable today: %(market)s") % {"market": market_title(market)}
    return Words(title, _postponement(command))


def of_stop(stop: Stop, lifted: bool) -> Words:
    names = {"whose": stop.whose}
    if lifted:
        title = _("End of the stop on the orders of %(whose)s") % names
        return Words(title, _("This stop no longer bars orders."))
    assert stop.until is not None  # The exchange stops orders only for a set period.
    until = _time(clock.to_ms(stop.until))
    refused = _("New orders and modifications are refused until %(time)s.") % until
    title = _("Stop on the orders of %(whose)s") % names
    return Words(title, f"{refused} {_fate_of_orders(stop.cancels_orders)}")


def market_title(market: str) -> str:
    return _(rulebook.load().markets[market].title)


def label(word: str) -> str:
    """A phase or an auction."""
    return descriptions.label(word, _)


def price_unit(currency: str, par: int | None) -> str:
    return "%" if par else currency


def _collars(static: Bounds | None, dynamic: Bounds | None, quote: Quote) -> list[str]:
    sentences = (
        (static, _("The static collars are %(low)s to %(high)s.")),
        (dynamic, _("The dynamic collars are %(low)s to %(high)s.")),
    )
    unit = price_unit(quote.currency, quote.par)
    return [
        sentence % {"low": figures.price(pair[0], unit), "high": figures.price(pair[1], unit)}
        for pair, sentence in sentences
        if pair
    ]


def _reference(command: commands.SetReference, quote: Quote) -> str:
    sentence = {
        "both": _("The reference price is %(price)s."),
        "static": _("The reference price for the static collars is %(price)s."),
        "dynamic": _("The reference price for the dynamic collars is %(price)s."),
    }[command.collars]
    return sentence % {"price": figures.price(command.price, price_unit(quote.currency, quote.par))}


def _suspension(command: commands.Suspend) -> list[str]:
    return [
        _("Trading is suspended until %(time)s.") % _time(command.until_ms)
        if command.until_ms
        else _("Trading is suspended until further notice."),
        _fate_of_orders(bool(command.cancel_orders)),
        str(ENTRY[command.entry or "open"]),
    ]


def _resumption(command: commands.Resume, quote: Quote) -> list[str]:
    shift = [_("The collar that was breached becomes the reference price.")]
    return [
        _("Trading goes on in the phase that the timetable has now."),
        *(shift if command.shift_reference else []),
        *_collars(command.static, command.dynamic, quote),
    ]


def _no_auction(oversight: Oversight) -> str:
    if oversight.pending_auction == "opening":
        return _("Trading closes for the day, and no opening price is announced.")
    if oversight.pending_auction == "single_price":
        return _("Trading closes for the day at the last single price.")
    return _("Trading closes for the day at the last trade's price, or else the previous close.")


def _postponement(command: commands.Postpone) -> str:
    sentence = _(
        "The present phase lasts at least until %(time)s. "
        "A later phase that this overtakes keeps its length."
    )
    return sentence % _time(command.until_ms)


def _fate_of_orders(cancelled: bool) -> str:
    return _("Orders in the book are cancelled.") if cancelled else _("Orders in the book stay.")


def _time(at_ms: int) -> dict[str, str]:
    moment = clock.from_ms(at_ms)
    return {"time": date_format(moment, "j M Y, H:i:s" if moment.second else "j M Y, H:i")}
