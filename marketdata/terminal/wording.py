"""The API's code words, as the terminal shows them."""

from typing import Final

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.rulebook import descriptions
from exchange.trading.account_types import ACCOUNTS
from exchange.trading.models import Order

SHORT_CODES: Final = {
    "client_code": _("Client code"),
    "decision_code": _("Decision maker code"),
    "execution_code": _("Executor code"),
    "broker_code": _("Passing member code"),
}


def labels() -> dict[str, StrOrPromise]:
    return {
        **{word: descriptions.label(word, gettext) for word in descriptions.LABELS},
        **{f"account_{account}": label for account, label in ACCOUNTS.items()},
        **{f"order_{status}": label for status, label in Order.Status.choices},
        "at_last": descriptions.label("trading_at_last", gettext),
        "cross": _("Cross"),
        "block": _("Block trade"),
        "biso": _("Buy-in or sell-out"),
        "tender": _("Tender offer"),
        "buy_back": _("Buy-back"),
        "both": _("Both"),
    }
