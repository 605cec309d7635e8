"""An order's account types, as pages name them (Detailed Rules IV § 13)."""

from typing import Final

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.rulebook.vocabulary import Account

ACCOUNTS: Final[dict[Account, StrOrPromise]] = {
    "client": _("Client"),
    "own": _("Own account"),
    "matched_principal": _("Matched principal"),
    "market_maker": _("Market maker"),
    "issuer_market_maker": _("Issuer's market maker"),
}
