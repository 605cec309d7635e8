"""What listing knows and this app needs. Apps offer it in a module named `for_issuers`."""

from datetime import date
from decimal import Decimal

from exchange.discovery import discover
from exchange.trading.models import Instrument


def currencies() -> list[str]:
    """The złoty, and those for which NBP publishes a rate."""
    return [code for module in discover("for_issuers") for code in module.currencies()]


def average_rate(currency: str, day: date) -> tuple[date, Decimal] | None:
    """NBP's latest average rate up to a day, in złoty for one unit, with its date."""
    found = (module.average_rate(currency, day) for module in discover("for_issuers"))
    return next(filter(None, found), None)


def awaited_bonds() -> list[Instrument]:
    """Bonds that wait for their first day's conditions, as unsaved instruments."""
    modules = discover("for_issuers")
    return [Instrument(**facts) for module in modules for facts in module.awaited_bonds()]
