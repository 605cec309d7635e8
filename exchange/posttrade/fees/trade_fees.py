"""The monthly fees on trades (BondSpot Rules Annex 4 § 2(1), § 5(1) and § 5(9))."""

from collections.abc import Iterator
from datetime import date
from typing import Final

from django.db import transaction
from django.db.models import Exists, Max, Min, OuterRef, QuerySet, Subquery
from django.utils.translation import gettext as _

from exchange.posttrade.fees import periods
from exchange.posttrade.fees.currencies import Rates
from exchange.posttrade.fees.kinds import TRADING_FEES, Cycle, Fee
from exchange.posttrade.fees.ledger import Ledger, rounded, sentences
from exchange.posttrade.fees.periods import Period
from exchange.posttrade.fees.schedule import Schedule, Tariff
from exchange.posttrade.models import BillingState, Charge
from exchange.rulebook import money, times
from exchange.trading.models import Order, Participant, Trade
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD

TRADES_A_TRANSACTION: Final = 500
"""On SQLite nobody else can write meanwhile."""
_MAKERS: Final = ("market_maker", "issuer_market_maker")


def charge(before: date, rates: Rates) -> None:
    """Charge both sides of the standing trades made before the first day of a month."""
    projected = tables.position(SHARD)
    unseen = Trade.objects.filter(number__gt=BillingState.read().trades_to)
    past = unseen.filter(at_ms__lt=times.at(before))
    found = past.aggregate(first_ms=Min("at_ms"), last_ms=Max("at_ms"), last=Max("number"))
    if found["last"] is None:
        return
    standing = past.filter(number__lte=found["last"]).standing()
    days = times.day_of(found["first_ms"]), times.day_of(found["last_ms"])
    done = [_charge_month(standing, each, rates) for each in periods.between(*days, Cycle.MONTHLY)]
    # A rebuild that began meanwhile has hidden some trades, which the next run must find.
    if all(done) and tables.position(SHARD) >= projected:
        newer = unseen.filter(number__lt=found["last"], at_ms__gte=times.at(before))
        next_to_see = newer.aggregate(first=Min("number", default=found["last"] + 1))["first"]
        BillingState.objects.filter(trades_to__lt=next_to_see).update(trades_to=next_to_see - 1)


def credit_cancelled(ledger: Ledger) -> None:
    cancelled = Trade.objects.filter(number=OuterRef("trade_number"), cancelled_ms__isnull=False)
    charged = Charge.objects.current().filter(Exists(cancelled), gross__gt=0)
    why = _("Credit for trades cancelled after they were charged")
    Charge.objects.bulk_create([ledger.correction(each, why, gross=0) for each in charged])


def _charge_month(trades: QuerySet[Trade], month: Period, rates: Rates) -> bool:
    """False if some members must wait for a rate. Each gets its month on one invoice."""
    schedule = Schedule()
    markets = [
        market
        for market in schedule.markets(*TRADING_FEES)
        if any(schedule.tariff(market, fee, month.first_day) for fee in TRADING_FEES)
    ]
    start_ms, end_ms = times.at(month.first_day), times.at(month.following.first_day)
    trades = trades.filter(at_ms__gte=start_ms, at_ms__lt=end_ms, instrument__market__in=markets)
    parties = trades.order_by().values_list("instrument__currency", "buy_member", "sell_member")
    waiting = {
        member
        for currency, *members in parties.distinct()
        if rates.up_to(currency, month.last_day) is None
        for member in members
    }
    payers = dict(Participant.objects.exclude(code__in=waiting).values_list("code", "organisation"))
    for side in ("buy", "sell"):
        for batch in _uncharged(trades.filter(**{f"{side}_member__in": payers}), side):
            with transaction.atomic():
                charges = _charges(Ledger(rates), batch, side, month, payers)
                Charge.objects.bulk_create(charges, ignore_conflicts=True)
    return not waiting


def _uncharged(trades: QuerySet[Trade], side: str) -> Iterator[list[Trade]]:
    """In batches, each trade with the `account` of its order on that side."""
    charged = Charge.objects.filter(trade_number=OuterRef("number"), key__endswith=side)
    account = Order.objects.filter(number=OuterRef(f"{side}_number")).values("account")
    rows = trades.exclude(Exists(charged)).annotate(account=Subquery(account))
    rows, last = rows.select_related("instrument").order_by("number"), 0
    while batch := list[Trade](rows.filter(number__gt=last)[:TRADES_A_TRANSACTION]):
        yield batch
        last = batch[-1].number


def _charges(
    ledger: Ledger, trades: list[Trade], side: str, month: Period, payers: dict[str, int]
) -> Iterator[Charge]:
    subject = str(month)
    heading = _("Trading, %s") % subject
    detail = _("Trade %(number)d: bought") if side == "buy" else _("Trade %(number)d: sold")
    for trade in trades:
        rate = ledger.rates.up_to(trade.instrument.currency, month.last_day)
        tariff = _tariff(ledger.schedule, trade, month)
        if tariff and rate:
            value = money.to_decimal(trade.value) * rate.zloty
            yield ledger.charge(
                payers[getattr(trade, f"{side}_member")],
                tariff,
                tariff.price(value),
                key=f"trade:{trade.number}:{side}",
                arose_on=times.day_of(trade.at_ms),
                heading=heading,
                subject=subject,
                working=sentences(tariff.rate_text, rate),
                detail=f"{detail % {'number': trade.number}} {trade.instrument}",
                trade_number=trade.number,
                basis=rounded(value),
            )


def _tariff(schedule: Schedule, trade: Trade, month: Period) -> Tariff | None:
    """A market without a rate for blocks or market makers charges them its ordinary one."""
    fee = Fee.MARKET_MAKING if vars(trade)["account"] in _MAKERS else Fee.TRADE
    fee = Fee.BLOCK if trade.kind == "block" else fee
    market, day = trade.instrument.market, month.first_day
    return schedule.tariff(market, fee, day) or schedule.tariff(market, Fee.TRADE, day)
