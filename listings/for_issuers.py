"""What the app that serves listed issuers needs to know, found by this module's name."""

from datetime import date
from decimal import Decimal
from typing import Any

from exchange.rulebook import money
from listings.models import ExchangeRate, Introduction
from listings.rates import CURRENCIES
from listings.scope import DEBT


def currencies() -> tuple[str, ...]:
    return CURRENCIES


def average_rate(currency: str, day: date) -> tuple[date, Decimal] | None:
    """The latest NBP rate entered for this day or an earlier one, with its date."""
    row = ExchangeRate.objects.filter(currency=currency, day__lte=day).order_by("-day").first()
    return (row.day, row.rate) if row else None


def awaited_bonds() -> list[dict[str, Any]]:
    """Debt that the Board has introduced and whose conditions are not all met yet."""
    waiting = Introduction.objects.waiting().filter(kind__in=DEBT, further_series=False)
    return [
        {
            "isin": each.isin,
            "symbol": each.symbol,
            "name": each.issuer.name,
            "issuer": each.issuer,
            "market": each.market,
            "currency": each.resolution.version.answers["currency"],
            "par": money.parse(each.resolution.version.answers["par"]),
            "first_day": each.first_day,
            "last_day": each.last_day,
        }
        for each in waiting.select_related("issuer", "resolution__version__case__organisation")
    ]
