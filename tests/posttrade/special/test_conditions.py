"""Each market's figures, from Detailed Rules VI, ATS § 125-129c and BondSpot's Annex 2 § 19-37."""

from datetime import date

import pytest

from exchange import rulebook
from exchange.accounts.roles import Role
from exchange.board.models import PublicNotice
from exchange.posttrade.special import conditions
from exchange.rulebook import money
from exchange.trading import interest
from exchange.trading.models import Accrual, Instrument
from tests import people
from tests.posttrade.special.dealing import made, reason

pytestmark = pytest.mark.django_db(databases="__all__")


def test_every_class_has_conditions(market):
    for each in rulebook.load().classes.values():
        assert conditions.of(Instrument(market=each.market, class_key=each.key)).general


@pytest.mark.parametrize(
    ("class_key", "currency", "least", "low", "high"),
    [
        ("main.shares", "PLN", 750, "90.00", "110.00"),
        ("main.certificates", "PLN", 750, "90.00", "110.00"),
        ("main.etf", "PLN", 50_000, "98.00", "102.00"),
        ("main.debt", "PLN", 75, "90.00", "110.00"),
        ("newconnect.shares", "PLN", 750, "80.00", "120.00"),
        ("catalyst.debt", "EUR", 15, "97.00", "103.00"),
        ("bondspot.debt", "PLN", 500, "85.00", "115.00"),
    ],
)
def test_the_minimum_and_the_price_band(market, class_key, currency, least, low, high):
    market.list("X", class_key, currency=currency)

    def refusal(qty, price, cents=0):
        return reason(market.send(symbol="X", qty=qty, price=f"{float(price) + cents / 100:.2f}"))

    assert (refusal(least - 1, 100), refusal(least, 100)) == ("block_minimum", None)
    assert refusal(2 * least, low) is refusal(2 * least, high) is None
    assert refusal(2 * least, low, -1) == refusal(2 * least, high, 1) == "block_price"


def test_after_the_session_shares_may_be_40_percent_from_the_average_cut_to_the_grosz(market):
    market.trade("DEMO", "61.00", qty=20)  # (10 * 60 + 20 * 61) / 30 = 60.666...
    market.at("17:04")
    assert reason(market.send(price="84.92")) == "block_price"
    market.at("17:05")
    assert reason(market.send(price="84.93")) == "block_price"
    assert market.block(price="84.92")["status"] == "traded"
    market.at("17:20")
    assert reason(market.send()) == "outside_hours"


def test_hours_and_days_without_a_session(market):
    market.at("2026-12-22T08:29")
    assert reason(market.send()) == "outside_hours"
    market.at("2026-12-22T08:30")
    assert market.block()["settles_on"] == "2026-12-28"
    market.at("2026-12-24T10:00")
    assert reason(market.send()) == "no_session"


def test_an_order_lasts_an_hour_except_on_globalconnect(market):
    market.list("GC", "globalconnect.shares")
    main, foreign = made(market.send()), made(market.send(symbol="GC", price="100.00"))
    market.at("10:59")
    assert market.status(main) == "open"
    market.at("11:01")
    assert (market.status(main), reason(market.accept(main))) == ("lapsed", "not_open")
    market.at("17:04")
    assert made(market.accept(foreign))["status"] == "traded"


def test_settlement_is_on_a_trading_day_within_30_days_and_prices_are_to_the_grosz(market):
    for day in ("2026-12-21", "2027-01-20"):
        made(market.send(settles_on=day))
    for day in ("2026-12-18", "2026-12-26", "2027-01-21"):
        assert reason(market.send(settles_on=day)) == "settlement_date"
    assert reason(market.send(price="60.005")) == "tick"


def test_shares_need_a_first_trade(market):
    market.rig.list("NEW")
    assert reason(market.send(symbol="NEW")) == "not_traded_yet"


def test_debt_settles_before_redemption_on_a_day_with_known_interest(market):
    bond = market.list("X", "catalyst.debt", last_day=date(2026, 12, 28))
    terms = {"symbol": "X", "price": "100.00"}
    assert reason(market.send(**terms, settles_on="2027-01-04")) == "settlement_date"
    interest.table_of(bond.isin, [Accrual(date(2026, 12, 23), 0, money.parse(500))]).save()
    assert reason(market.send(**terms, settles_on="2026-12-28")) == "no_interest"
    assert reason(market.send(**terms, qty=149)) == "block_minimum"
    made(market.send(**terms, qty=150))


def test_a_market_maker_uses_its_own_account_type(market):
    market.list("X", "main.shares", market_makers=["AAA"])
    terms = {"symbol": "X", "price": "100.00"}
    assert reason(market.send(**terms, account="own")) == "market_maker_account"
    made(market.send(**terms, account="market_maker"))


def test_an_officer_publishes_a_minimum_that_holds_from_its_day_and_for_rights(market):
    issuer, officer = people.organisation("issuer"), people.api(people.user(Role.LISTING_OFFICER))
    market.list("X", "main.shares", issuer=issuer)
    market.list("XPP", "main.rights", issuer=issuer)

    def publish(day, api=officer):
        body = {"symbol": "X", "value": "500000", "first_day": day}
        return api.post("/api/v1/block-minimums/", body)

    assert publish("2026-12-22", market.seller.supervisor.api).status_code == 403
    assert reason(publish("2026-12-21")) == "too_soon"
    made(publish("2026-12-22"))
    assert "500,000.00" in PublicNotice.objects.get(subject="X").body
    made(market.send(symbol="X", price="100.00"))
    market.at("2026-12-22T10:00")
    for symbol in ("X", "XPP"):
        assert reason(market.send(symbol=symbol, price="100.00", qty=4999)) == "block_minimum"
    shown = market.seller.trader.get("instruments/X/block-conditions/").json()
    assert shown["minimum"] == "500000.00"


@pytest.mark.parametrize(("group", "least"), [("public", "25000000"), ("corporate", "5000000")])
def test_liquid_bonds_on_bondspot_have_their_groups_minimum(market, group, least):
    market.list("X", "bondspot.debt")
    body = {"symbol": "X", "liquidity": group, "first_day": "2026-12-22"}
    officer = people.api(people.user(Role.LISTING_OFFICER))
    assert made(officer.post("/api/v1/block-minimums/", body))["value"] == f"{least}.00"


def test_bondspots_hours_and_settlement(market):
    market.list("X", "bondspot.debt")

    def refusal(day):
        return reason(market.send(symbol="X", price="100.00", settles_on=day))

    assert (refusal("2026-12-21"), refusal("2026-12-28")) == (None, "settlement_date")
    market.at("14:15")
    assert (refusal("2026-12-21"), refusal("2026-12-22")) == ("settlement_date", None)
    market.at("15:00")
    assert refusal("2026-12-22") == "outside_hours"


@pytest.mark.parametrize(("later_trade", "reference"), [(None, 110), ("101.00", 101)])
def test_bondspots_next_reference_is_its_last_trade_of_either_kind(market, later_trade, reference):
    market.list("X", "bondspot.debt")
    market.trade("X", "100.50", qty=100)
    market.block(symbol="X", price="110.00")
    assert market.rig.engine.quote("X").reference == money.parse(100)
    if later_trade:
        market.trade("X", later_trade, qty=100)
    market.rig.worker.finish()
    market.rig.restart()
    market.at("2026-12-22T10:00")
    assert market.rig.engine.quote("X").reference == money.parse(reference)


def test_bondspots_consent_lifts_the_band_for_one_trade(market, office):
    market.list("X", "bondspot.debt")
    terms = {"symbol": "X", "qty": 600, "price": "70.00"}
    assert reason(market.send(**terms)) == "block_price"
    answers = {
        "instrument": "X",
        "side": "buy",
        "counterparty": "AAA",
        "qty": 600,
        "price": "70.00",
        "account": "own",
        "their_account": "client",
        "factors": "The issuer was downgraded.",
        "day": "2026-12-21",
        "settles_on": "2026-12-23",
    }
    case = office.file("posttrade.block_consent", market.buyer.trader.user, answers)
    assert reason(market.send(**terms)) == "block_price"
    assert "downgraded" in people.signed_in(office.officer).get(case.get_absolute_url()).text
    office.propose(case, terms={"fair": True})
    assert reason(market.send(**terms | {"price": "69.00"})) == "block_price"
    assert market.block(**terms)["status"] == "traded"
    assert reason(market.send(**terms)) == "block_price"
