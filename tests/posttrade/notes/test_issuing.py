from datetime import date
from decimal import Decimal

import pytest

from exchange.posttrade.models import ContractNote, Objection
from exchange.posttrade.notes import objections
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading import interest, rules
from exchange.trading.models import Accrual
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD

pytestmark = pytest.mark.django_db(databases="__all__")
WEDNESDAY = date(2026, 12, 23)


def bond(market, accrued=None, factor="1"):
    listed = market.rig.list("BOND", "catalyst.debt", "99.50", par=money.parse(1000))
    if accrued:
        publish(listed, accrued, factor)
    return listed


def publish(listed, accrued, factor="1"):
    accrual = Accrual(WEDNESDAY, money.parse(accrued), listed.par, Decimal(factor))
    interest.table_of(listed.isin, [accrual]).save()


def test_both_sides_get_a_note_with_all_that_the_rules_name(market):
    market.trade("A", "B", 7, "60.05")
    fields = "number", "member", "side", "qty", "account", "order_id", "settles_on", "amount"
    assert list(ContractNote.objects.order_by("number").values_list(*fields)) == [
        (1, "AA", "buy", 7, "own", "order-2", WEDNESDAY, money.parse("420.35")),
        (2, "BB", "sell", 7, "own", "order-1", WEDNESDAY, money.parse("420.35")),
    ]


def test_settlement_skips_christmas(market):
    market.at("2026-12-22T10:00")
    assert market.trade("A", "B", 1, "60.00").settles_on == date(2026, 12, 28)


@pytest.mark.parametrize(
    ("accrued", "factor", "amount"),
    [
        ("58.03", "1", "10530.30"),
        ("58.03", "1.23456", "12864.20"),  # 995 x 1.23456 + 58.03 = 1,286.4172 a bond
        (None, "1", "9950.00"),
    ],
)
def test_ten_bonds_at_99_50_settle_with_their_interest(market, accrued, factor, amount):
    bond(market, accrued, factor)
    assert market.trade("A", "B", 10, "99.50", "BOND").amount == money.parse(amount)


@pytest.mark.parametrize(("price", "amount"), [("0.845", "0.85"), ("0.8449", "0.84")])
def test_half_a_grosz_rounds_up(market, price, amount):
    market.rig.list("PENNY", reference="0.845")
    assert market.trade("A", "B", 1, price, "PENNY").amount == money.parse(amount)


def test_a_note_outlives_a_new_table_a_new_calendar_and_a_rebuild(market):
    listed = bond(market, "58.03")
    note = market.trade("A", "B", 10, "99.50", "BOND")
    objections.object_to(note, market.supervisor["A"], "We sent 1.")
    issued = list(ContractNote.objects.values())

    publish(listed, "60.00")
    rules.amend_calendar(date(2026, 12, 22), is_open=False, source="A test")
    tables.clear(SHARD)
    market.settle()

    assert list(ContractNote.objects.values()) == issued
    assert Objection.objects.get().note == note
    assert market.trade("A", "B", 10, "99.50", "BOND").settles_on == date(2026, 12, 28)


def test_a_note_is_confirmed_by_thirty_minutes_of_silence(market):
    market.trade("A", "B", 1, "60.00")
    market.at("10:29")
    objections.object_to(market.note("A"), market.supervisor["A"], "Wrong account.")
    market.at("10:31")
    with pytest.raises(Refusal, match=r"confirmed.*IV § 101\(4\)"):
        objections.object_to(market.note("B"), market.supervisor["B"], "Wrong account.")
    assert (market.note("A").status, market.note("B").status) == ("objected", "confirmed")


def test_the_chair_answers_an_objection_once_and_the_member_is_told(market):
    member = market.supervisor["A"]
    objection = objections.object_to(market.trade("A", "B", 1, "60.00"), member, "Wrong.")
    assert market.chair.notices.get().body == "Wrong."
    objections.answer(objection, market.chair, "It matches the order.")
    with pytest.raises(Refusal, match="already been answered"):
        objections.answer(objection, market.chair, "Again.")
    assert member.notices.get().body == "It matches the order."
