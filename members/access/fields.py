"""The form fields that this subject's filings and pages share."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any, Final

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange import rulebook
from exchange.accounts.organisations import checked_lei
from exchange.engine.wire.fields import MAX_SHORT_CODE
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading import limits
from exchange.trading.clients import FIRST_CODE
from exchange.trading.models import OrderLimits
from exchange.web.forms import DecimalField, IntegerField

KINDS: Final[dict[str, StrOrPromise]] = {
    "shares": _("Shares"),
    "rights_to_shares": _("Rights to shares"),
    "pre_emptive_rights": _("Pre-emptive rights"),
    "debt": _("Debt instruments"),
    "certificates": _("Investment certificates"),
    "etf": _("ETFs"),
    "etc_etn": _("ETCs and ETNs"),
}
MAX_VALUE: Final = Decimal(10**12)
MAX_RATE: Final = Decimal(10_000)
_RATE: Final = "rate_"


class LeiField(forms.CharField):
    def clean(self, value: Any) -> str:
        try:
            return checked_lei(super().clean(value))
        except Refusal as refusal:
            raise forms.ValidationError(refusal.message) from None


def short_code(**options: Any) -> IntegerField:
    return IntegerField(min_value=FIRST_CODE, max_value=MAX_SHORT_CODE, **options)


def markets() -> dict[str, StrOrPromise]:
    return {key: gettext(market.title) for key, market in rulebook.load().markets.items()}


def several(choices: Mapping[str, StrOrPromise]) -> forms.MultipleChoiceField:
    return forms.MultipleChoiceField(choices=choices.items(), widget=forms.CheckboxSelectMultiple)


def in_words(chosen: Iterable[str], choices: Mapping[str, StrOrPromise]) -> str:
    return ", ".join(str(choices.get(key, key)) for key in chosen) or gettext("All the member's")


def limit_fields(*, required: bool) -> dict[str, forms.Field]:
    """Each limit, and a rate for each other currency in which something is listed."""
    value: dict[str, Any] = {"min_value": 0, "max_value": MAX_VALUE, "decimal_places": 2}
    found: dict[str, forms.Field] = {
        "order_qty": IntegerField(
            label=_("Largest order, in instruments"), min_value=0, max_value=money.MAX_QTY
        ),
        "order_value": DecimalField(label=_("Largest order, in PLN"), **value),
        "daily_value": DecimalField(
            label=_("Orders in a day, in PLN"),
            help_text=_("All that is entered counts, bought or sold, even if it is cancelled."),
            **value,
        ),
        "messages_a_second": IntegerField(
            label=_("Orders and modifications a second"),
            min_value=1,
            max_value=limits.MAX_MESSAGES_A_SECOND,
        ),
    }
    for field in found.values():
        field.required = required
    for currency in limits.foreign_currencies():
        words = {"currency": currency}
        found[_RATE + currency] = DecimalField(
            label=gettext("PLN for 1 %(currency)s") % words,
            help_text=gettext("Without it, a limit in PLN refuses orders in %(currency)s.") % words,
            required=False,
            min_value=Decimal("0.0001"),
            max_value=MAX_RATE,
            decimal_places=4,
        )
    return found


def scaled_limits(given: Mapping[str, Any]) -> tuple[dict[str, int | None], dict[str, int]]:
    """The answers to `limit_fields` as the figures and rates that `trading.limits` takes."""
    figures = {name: given.get(name) for name in limits.FIGURES}
    for name in ("order_value", "daily_value"):
        figures[name] = None if figures[name] is None else money.parse(given[name])
    rates = {
        name.removeprefix(_RATE): money.parse(given[name])
        for name in given
        if name.startswith(_RATE) and given[name]
    }
    return figures, rates


def typed_limits(row: OrderLimits) -> dict[str, Any]:
    """The reverse of `scaled_limits`, to fill a form."""
    scaled = {"order_value": row.order_value, "daily_value": row.daily_value}
    scaled |= {_RATE + currency: rate for currency, rate in row.rates.items()}
    typed = {name: money.to_text(value) for name, value in scaled.items() if value is not None}
    return {"order_qty": row.order_qty, "messages_a_second": row.messages_a_second, **typed}
