"""The monthly fees on trades (BondSpot Rules Annex 4 § 2(1), § 5(1) and § 5(9))."""

from collections.abc import Iterator
from itertools import islice
from typing import Any, Final

from django.db.models import Exists, Max, Min, OuterRef, QuerySet, Subquery
from django.utils.translation import gettext as _

from exchange.posttrade.fees import periods
from exchange.posttrade.fees.kinds import TRADING_FEES, Cycle, Fee
from exchange.posttrade.fees.ledger import Ledger, rounded, sentences
from exchange.posttrade.fees.periods import Period
from exchange.posttrade.fees.schedule import Tariff
from exchange.posttrade.models import Charge
from exchange.rulebook import money, times
from exchange.trading.models import Order, Participant, Trade

_BATCH: Final = 2_000
_MAKERS: Final = ("market_maker", "issuer_market_maker")


def charge(ledger: Ledger) -> None:
    """Charge both sides of the standing trades of each month that is over."""
    state, this_month = ledger.state, times.at(ledger.today.replace(day=1))
    unseen = Trade.objects.filter(number__gt=state.trades_to)
    past = unseen.filter(at_ms__lt=this_month)
    found = past.aggregate(first_ms=Min("at_ms"), last_ms=Max("at_ms"), last=Max("number"))
    if found["last"] is None:
        return
    past = past.filter(number__lte=found["last"])
    priced = past.standing().filter(instrument__market__in=ledger.schedule.markets(*TRADING_FEES))
    days = times.day_of(found["first_ms"]), times.day_of(found["last_ms"])
    done = [_charge_month(ledger, priced, month) for month in periods.between(*days, Cycle.MONTHLY)]
    if all(done):
        newer = unseen.filter(number__lt=found["last"], at_ms__gte=this_month)
        state.trades_to = (
            newer.aggregate(first=Min("number", default=found["last"] + 1))["first"] - 1
        )


def credit_cancelled(ledger: Ledger) -> None:
    cancelled = Trade.objects.filter(number=OuterRef("trade_number"), cancelled_ms__isnull=False)
    charged = Charge.objects.current().filter(Exists(cancelled), gross__gt=0)
    why = _("Credit for trades cancelled after they were charged")
    Charge.objects.bulk_create([ledger.correction(each, why, gross=0) for each in charged])


def _charge_month(ledger: Ledger, trades: QuerySet[Trade], month: Period) -> bool:
    """False if some members must wait for a rate. Each gets its month on one invoice."""
    start_ms, end_ms = times.at(month.first_day), times.at(month.following.first_day)
    markets = [
        market
        for market in ledger.schedule.markets(*TRADING_FEES)
        if any(ledger.schedule.tariff(market, fee, month.first_day) for fee in TRADING_FEES)
    ]
    trades = trades.filter(at_ms__gte=start_ms, at_ms__lt=end_ms, instrument__market__in=markets)
    parties = trades.order_by().values_list("instrument__currency", "buy_member", "sell_member")
    waiting = {
        member
        for currency, *members in parties.distinct()
        if ledger.rates.up_to(currency, month.last_day) is None
        for member in members
    }
    payers = Participant.objects.exclude(code__in=waiting).values_list("code", "organisation")
    charges = _charges(ledger, trades, month, dict(payers))
    while batch := list(islice(charges, _BATCH)):
        Charge.objects.bulk_create(batch, ignore_conflicts=True)
    return not waiting


def _charges(
    ledger: Ledger, trades: QuerySet[Trade], month: Period, payers: dict[str, int]
) -> Iterator[Charge]:
    heading, subject = _("Trading, %s") % str(month), str(month)
    details = {"buy": _("Trade %(number)d: bought"), "sell": _("Trade %(number)d: sold")}
    accounts = {f"{side}_account": _account(side) for side in details}
    rows = trades.select_related("instrument").annotate(**accounts).order_by("number")
    for trade in rows.iterator(_BATCH):
        rate = ledger.rates.up_to(trade.instrument.currency, month.last_day)
        for side, detail in details.items():
            payer = payers.get(getattr(trade, f"{side}_member"))
            tariff = _tariff(ledger, trade, getattr(trade, f"{side}_account"), month)
            if payer and tariff and rate:
                value = money.to_decimal(trade.value) * rate.zloty
                yield ledger.charge(
                    payer,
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


def _account(side: str) -> Any:
    return Subquery(Order.objects.filter(number=OuterRef(f"{side}_number")).values("account"))


def _tariff(ledger: Ledger, trade: Trade, account: str | None, month: Period) -> Tariff | None:
    """A market without a rate for blocks or market makers charges them its ordinary one."""
    fee = Fee.MARKET_MAKING if account in _MAKERS else Fee.TRADE
    fee = Fee.BLOCK if trade.kind == "block" else fee
    market, day = trade.instrument.market, month.first_day
    return ledger.schedule.tariff(market, fee, day) or ledger.schedule.tariff(
        market, Fee.TRADE, day
    )
