import csv
import hashlib
import random
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest

from exchange.board.models import PublicNotice
from exchange.posttrade.models import ClearingFile, ContractNote
from exchange.posttrade.notes import clearing, statements
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading import interest, reversals
from exchange.trading.models import Accrual, Trade

pytestmark = pytest.mark.django_db(databases="__all__")
MONDAY = date(2026, 12, 21)


def records(file):
    return list(csv.reader(clearing.download(file).getvalue().decode().splitlines()))


def cancel(market, *numbers):
    reversals.cancel(Trade.objects.filter(number__in=numbers), by=None, reason="A test")
    market.settle()


def test_the_file_has_each_trade_each_net_position_and_its_own_checksum(market):
    isin = market.trade("A", "B", 10, "60.00").isin
    market.trade("B", "A", 4, "61.00")
    market.trade("A", "B", 5, "62.00")
    cancel(market, 3)
    file = clearing.issue(MONDAY)
    header, first, _second, third, *nets, trailer = records(file)

    assert header[:5] == ["H", "RYNEK-CLEARING", "1", "2026-12-21", "1"]
    assert first[:2] + first[3:] == [
        *("T", "1", "continuous", isin, "DEMO", "10", "60.00", "60.00", "600.00", "PLN"),
        *("2026-12-23", "1", "AA", "own", "2", "BB", "own"),
    ]
    assert third[:2] == ["C", "3"]
    assert nets == [
        ["N", "2026-12-23", "AA", isin, "6", "-356.00", "PLN"],
        ["N", "2026-12-23", "BB", isin, "-6", "356.00", "PLN"],
    ]
    body = clearing.download(file).getvalue().rpartition(b"Z,")[0]
    assert trailer == ["Z", "6", hashlib.sha256(body).hexdigest()]
    assert "numbered from 3 to 3" in PublicNotice.objects.get(title__startswith="Trades can").body


def test_the_evening_brings_one_file_and_a_later_change_another(market):
    market.trade("A", "B", 10, "60.00")
    market.at("17:59")
    clearing.issue_due()
    assert not ClearingFile.objects.exists()
    market.at("18:01")
    clearing.issue_due()
    clearing.issue_due()
    market.at("2026-12-22T09:30")
    cancel(market, 1)
    clearing.issue_due()
    assert list(ClearingFile.objects.values_list("version", "cancelled")) == [(2, 1), (1, 0)]


@pytest.mark.parametrize(
    ("change", "difference"),
    [
        ({"qty": 11}, "Note 1 does not match the journal."),
        ({"cancelled_ms": 1}, "Note 1 does not match the journal."),
        ({"amount": 1}, "The amount of note 1 does not follow from its terms."),
        ({"day": date(2026, 12, 18)}, "Trade 1 lacks a note."),
    ],
)
def test_a_file_that_differs_from_the_journal_is_withheld(market, change, difference):
    market.trade("A", "B", 10, "60.00")
    ContractNote.objects.filter(number=1).update(**change)
    file = clearing.issue(MONDAY)
    assert file.differences == [difference]
    with pytest.raises(Refusal, match="withheld"):
        clearing.download(file)


@pytest.mark.parametrize("seed", range(3))
def test_buys_equal_sells_in_cash_and_securities_on_every_settlement_date(market, seed):
    chance, days = random.Random(seed), [date(2026, 12, day) for day in (21, 22, 23)]
    market.rig.list("PENNY", reference="0.845")
    bond = market.rig.list("BOND", "catalyst.debt", "99.50", par=money.parse(1000), currency="EUR")
    accruals = [
        Accrual(date(2026, 12, day), day * 12_300, bond.par, Decimal("1.01234"))
        for day in range(23, 30)
    ]
    interest.table_of(bond.isin, accruals).save()
    prices = {"DEMO": ("59.99", "60.03"), "PENNY": ("0.8449", "0.8451"), "BOND": ("99.49", "99.51")}
    for day in days:
        market.at(f"{day}T10:00")
        for _ in range(45):
            symbol, side = chance.choice(list(prices)), chance.choice(["buy", "sell"])
            terms = chance.randint(1, 99), chance.choice(prices[symbol]), symbol
            market.enter(chance.choice("ABCD"), side, *terms, project=False)
        market.settle()
        cancel(market, *chance.sample(list(Trade.objects.values_list("number", flat=True)), 4))

    expected = Counter()
    for trade in Trade.objects.standing():
        expected[trade.buy_member, trade.instrument_id] += trade.qty
        expected[trade.sell_member, trade.instrument_id] -= trade.qty
    held, sums = Counter(), Counter()
    for user in market.supervisor.values():
        for each in statements.positions(statements.notes_for(user)):
            held[each.member, each.symbol] += each.securities
            sums[each.settles_on, each.isin] += each.securities
            sums[each.settles_on, each.currency] += each.cash
    assert 20 < Trade.objects.standing().count() <= Trade.objects.count() - 4
    assert held == expected
    assert {key[0].day for key in sums} == {23, 28, 29}
    assert set(sums.values()) == {0}

    for day in days:
        nets = [row for row in records(clearing.issue(day)) if row[0] == "N"]
        for isin in {row[3] for row in nets}:
            own = [row for row in nets if row[3] == isin]
            assert sum(int(row[4]) for row in own) == sum(Decimal(row[5]) for row in own) == 0
