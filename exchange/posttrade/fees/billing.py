"""A billing run: charge all that has fallen due, and invoice it. Running twice adds nothing."""

from datetime import date
from typing import Final, NamedTuple

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import access
from exchange.accounts.models import User
from exchange.posttrade.fees import (
    accounts,
    facts,
    invoicing,
    issuer_fees,
    member_fees,
    one_offs,
    trade_fees,
)
from exchange.posttrade.fees.currencies import Rates
from exchange.posttrade.fees.ledger import Ledger
from exchange.posttrade.models import Invoice
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD

_USUAL_LAG_MS: Final = 5_000


class Run(NamedTuple):
    invoices: list[Invoice]
    obstacles: list[str]


def run(by: User | None = None) -> Run:
    if by:
        access.require_role(by, *accounts.BOOKKEEPERS)
    rates, trades_before = Rates(), date.min
    if trades_are_complete := tables.includes(SHARD, clock.now_ms() - _USUAL_LAG_MS):
        trades_before = clock.today().replace(day=1)
        trade_fees.charge(trades_before, rates)
    with transaction.atomic():
        ledger = Ledger(rates)
        trade_fees.credit_cancelled(ledger)
        member_fees.charge(ledger)
        listings = issuer_fees.payable(ledger)
        issuer_fees.charge(ledger, listings)
        one_offs.charge(ledger, [*facts.occasions(), *issuer_fees.par_reductions(listings)])
        invoices = list(invoicing.issue_due(ledger, by, trades_before))
        obstacles = rates.missing
        if not trades_are_complete:
            obstacles.append(_("Fees on trades are waiting for the trade tables to catch up."))
        ledger.state.ran_at, ledger.state.obstacles = clock.now(), obstacles
        ledger.state.save()
    return Run(invoices, obstacles)
