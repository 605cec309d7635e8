"""Which instruments a person follows."""

from typing import Final

from django.db import transaction
from django.db.models import Window
from django.db.models.functions import RowNumber
from django.utils.translation import gettext as _

from exchange import rulebook
from exchange.accounts.models import User
from exchange.refusal import Refusal
from exchange.trading import marks
from exchange.trading.models import Instrument
from marketdata.models import Watchlist

MAX_WATCHED: Final = 200
DEFAULT_PER_MARKET: Final = 3


def watched(user: User) -> list[Instrument]:
    """In the order they were added, without those that have since been excluded."""
    watchlist = Watchlist.objects.filter(user=user).first()
    if watchlist is None:
        return _default()
    listed = marks.attach(Instrument.objects.listed()).in_bulk(
        watchlist.symbols, field_name="symbol"
    )
    return [listed[symbol] for symbol in watchlist.symbols if symbol in listed]


@transaction.atomic
def set_watched(user: User, instrument: Instrument, *, wanted: bool) -> None:
    """Add or remove one instrument, so that two windows never undo each other's changes."""
    User.objects.select_for_update().get(pk=user.pk)
    symbols = [each.symbol for each in watched(user)]
    if not wanted:
        symbols = [symbol for symbol in symbols if symbol != instrument.symbol]
    elif instrument.symbol not in symbols:
        symbols.append(instrument.symbol)
    if len(symbols) > MAX_WATCHED:
        message = _("A watchlist holds at most %(most)s instruments. Remove one first.")
        raise Refusal("watchlist_full", message % {"most": MAX_WATCHED})
    Watchlist.objects.update_or_create(user=user, defaults={"symbols": symbols})


def _default() -> list[Instrument]:
    """The longest-listed instruments of each market."""
    seniority = Window(RowNumber(), partition_by="market", order_by="pk")
    ranked = Instrument.objects.listed().annotate(seniority=seniority).order_by("pk")
    markets = list(rulebook.load().markets)
    chosen = marks.attach(ranked.filter(seniority__lte=DEFAULT_PER_MARKET))
    return sorted(chosen, key=lambda instrument: markets.index(instrument.market))
