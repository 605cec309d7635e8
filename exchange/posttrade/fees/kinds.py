"""The kinds of fee: who pays each, how often, and which figures set it."""

from typing import Final, NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.roles import Kind


class Fee(models.TextChoices):
    TRADE = "trade", _("Trades")
    BLOCK = "block", _("Block trades")
    MARKET_MAKING = "market_making", _("Trades as a market maker")
    MEMBERSHIP = "membership", _("Membership")
    FIRST_TERMINAL = "first_terminal", _("First terminal")
    FURTHER_TERMINAL = "further_terminal", _("Further terminal")
    CANCELLATION_REQUEST = "cancellation_request", _("Application to cancel a trade")
    CANCELLATION = "cancellation", _("Cancellation of a trade")
    RESIGNATION = "resignation", _("Application to resign")
    LISTING = "listing", _("Listing")
    PAR_REDUCTION = "par_reduction", _("Reduction of the par value")


class Cycle(models.IntegerChoices):
    """The value is the length of the billing period in months."""

    ONE_OFF = 0, _("One-off")
    MONTHLY = 1, _("Monthly")
    QUARTERLY = 3, _("Quarterly")
    YEARLY = 12, _("Yearly")


class Shape(NamedTuple):
    payer: Kind
    cycle: Cycle
    figures: tuple[str, ...]
    relief_for: StrOrPromise = ""
    """When the figure `relief` comes off."""


_ELSEWHERE: Final = _("where the ISIN also trades on another of the exchange's markets")
SHAPES: Final = {
    Fee.TRADE: Shape(Kind.MEMBER, Cycle.MONTHLY, ("percent",)),
    Fee.BLOCK: Shape(Kind.MEMBER, Cycle.MONTHLY, ("percent", "threshold", "percent_above")),
    Fee.MARKET_MAKING: Shape(Kind.MEMBER, Cycle.MONTHLY, ("percent",)),
    Fee.MEMBERSHIP: Shape(
        Kind.MEMBER,
        Cycle.YEARLY,
        ("amount", "relief"),
        _("for a member of another market that BondSpot runs"),
    ),
    Fee.FIRST_TERMINAL: Shape(Kind.MEMBER, Cycle.QUARTERLY, ("amount",)),
    Fee.FURTHER_TERMINAL: Shape(
        Kind.MEMBER,
        Cycle.QUARTERLY,
        ("amount", "relief"),
        _("for one that also serves BondSpot's regulated market"),
    ),
    Fee.CANCELLATION_REQUEST: Shape(Kind.MEMBER, Cycle.ONE_OFF, ("amount",)),
    Fee.CANCELLATION: Shape(Kind.MEMBER, Cycle.ONE_OFF, ("amount",)),
    Fee.RESIGNATION: Shape(Kind.MEMBER, Cycle.ONE_OFF, ("amount",)),
    Fee.LISTING: Shape(
        Kind.ISSUER, Cycle.YEARLY, ("percent", "least", "most", "relief"), _ELSEWHERE
    ),
    Fee.PAR_REDUCTION: Shape(Kind.ISSUER, Cycle.ONE_OFF, ("amount", "relief"), _ELSEWHERE),
}
TRADING_FEES: Final = (Fee.TRADE, Fee.BLOCK, Fee.MARKET_MAKING)
TERMINAL_FEES: Final = (Fee.FIRST_TERMINAL, Fee.FURTHER_TERMINAL)
