"""ATS Trading Rules § 46-47 and § 57; Detailed Rules IV § 9-12, § 17, § 58."""

from random import Random

import pytest

from tests.engine.market import Market


def call(bids, asks, class_key="main.shares", **listing):
    market = Market(class_key, at="08:30", restarts=False, **listing)
    for enter, prefix, orders in ((market.buy, "b", bids), (market.sell, "s", asks)):
        for number, (qty, price) in enumerate(orders):
            enter(f"{prefix}{number}", qty, price, type="limit" if price else "market")
    return market


@pytest.mark.parametrize(
    ("bids", "asks", "top", "tov"),
    [
        pytest.param([(10, "62"), (10, "61")], [(20, "61")], "61.00", 20, id="largest volume"),
        pytest.param([(10, "62"), (5, "61")], [(10, "59")], "61.01", 10, id="smallest surplus"),
        pytest.param([(30, "62")], [(10, "59")], "62.00", 10, id="better bids fill"),
        pytest.param([(10, "61")], [(30, "58")], "58.00", 10, id="better asks fill"),
        pytest.param([(10, "61")], [(10, "59")], "60.00", 10, id="the reference"),
        pytest.param([(10, "63")], [(10, "62")], "62.00", 10, id="nearest the reference"),
        pytest.param([(10, None)], [(30, None)], "60.00", 10, id="no limits"),
        pytest.param([(30, None)], [(10, "59"), (10, "62")], "62.00", 20, id="market buys all"),
        pytest.param([(10, "59")], [(10, "60")], None, 0, id="no cross"),
        pytest.param([(10, None)], [], None, 0, id="a lone market order"),
    ],
)
def test_the_price_follows_the_criteria_in_turn(bids, asks, top, tov):
    market = call(bids, asks)
    assert market["top", "tov"] == (top, tov)
    trades = market.at("09:00").trades
    assert sum(qty for _, _, qty, _ in trades) == tov
    assert {price for *_, price in trades} == ({top} if top else set())
    assert market["phase", "open", "top"] == ("continuous", top, None)


def merit(price, bids, asks):
    demand = sum(qty for qty, limit in bids if limit is None or int(limit) >= price)
    supply = sum(qty for qty, limit in asks if limit is None or int(limit) <= price)
    volume, fills_better = min(demand, supply), True
    for orders, sign in ((bids, 1), (asks, -1)):
        better = sum(qty for qty, limit in orders if limit and sign * (int(limit) - price) > 0)
        unpriced = sum(qty for qty, limit in orders if limit is None)
        fills_better &= not better or better + unpriced <= volume
    return volume, -abs(demand - supply), fills_better, -abs(price - 60)


def test_the_published_and_traded_price_equal_a_search_of_every_tick():
    random = Random(5)
    limits = [None, *map(str, range(55, 66))]
    for _ in range(150):
        bids, asks = (
            [(random.randint(1, 4), random.choice(limits)) for _ in range(random.randint(1, 5))]
            for _ in "ba"
        )
        market = call(bids, asks, "newconnect.shares", tick="1")
        best = max(range(48, 73), key=lambda price: merit(price, bids, asks))
        volume = merit(best, bids, asks)[0]
        top = f"{best}.00" if volume else None
        assert market["top", "tov"] == (top, volume)
        market.at("09:00")
        assert market["open", "volume"] == (top, volume)


def test_fills_go_to_orders_without_a_limit_then_by_price_then_by_time():
    market = call([(10, "60"), (10, "60"), (10, "61"), (10, None)], [(35, "60")])
    fills = [(buy, qty) for buy, _, qty, _ in market.at("09:00").trades]
    assert fills == [("b3", 10), ("b2", 10), ("b0", 10), ("b1", 5)]


def test_a_market_to_limit_remainder_becomes_a_limit_at_the_auction_price():
    market = call([], [(10, "61")])
    market.buy("b1", 25, type="market_to_limit")
    market.at("09:00")
    assert market["bids"] == [["61.00", 15]]


def test_a_lone_market_to_limit_order_halts_until_it_has_a_counterpart():
    market = Market(at="08:30")
    market.buy("b1", 25, type="market_to_limit")
    market.at("09:06")
    assert market.tries.do("resume").reason == "auction_without_counterpart"
    market.sell("s1", 10, "61")
    assert market.do("resume").trades == [("b1", "s1", 10, "61.00")]
    assert market["phase", "reference", "bids"] == ("continuous", "61.00", [["61.00", 15]])


def test_a_first_trade_opens_the_day_but_leaves_the_static_reference():
    market = Market()
    market.trade("62")
    assert market["open", "reference", "dynamic_reference"] == ("62.00", "60.00", "62.00")


@pytest.mark.parametrize(
    ("class_key", "top"), [("main.shares", "62.00"), ("newconnect.shares", "60.00")]
)
def test_the_closing_auction_leans_to_the_dynamic_reference_where_there_is_one(class_key, top):
    market = Market(class_key)
    market.trade("62")
    market.at("16:50")
    market.buy("b1", 10, "63")
    market.sell("s1", 10, "59")
    assert market["top"] == top


def test_without_a_closing_auction_the_last_trade_is_the_close():
    market = Market()
    market.trade("61")
    market.at("16:59")
    assert market["close"] is None
    market.at("17:00")
    assert market["close", "dynamic"] == ("61.00", None)


def test_trading_at_last_takes_only_limits_at_the_last_price():
    market = Market()
    market.trade("61")
    market.at("17:00")
    assert market.tries.buy("b1", 1, "61.01").reason == "at_last_price"
    assert market.tries.buy("b1", 1, type="market").reason == "type_not_allowed"
    assert market.tries.buy("b1", 1, type="stop_loss", stop="62").reason == "type_not_allowed"
    assert market.buy("b1", 1, "61", validity="fok").removed == {"b1": "not_filled"}


def test_better_priced_orders_trade_at_the_last_price_in_their_usual_priority():
    market = Market()
    market.trade("60")
    market.buy("at", 10, "60")
    market.buy("better", 10, "61")
    market.buy("worse", 10, "59.99")
    market.at("17:01")
    assert market.sell("s1", 30, "60").trades == [
        ("better", "s1", 10, "60.00"),
        ("at", "s1", 10, "60.00"),
    ]
    assert market.tries.modify("worse", qty=5).reason == "at_last_price"
    assert market.modify("worse", price="60").trades == [("worse", "s1", 10, "60.00")]


def test_trading_at_last_uses_the_reference_on_a_day_without_trades():
    market = Market(at="17:01")
    assert market["close"] is None
    market.trade("60")
    assert market["open", "close"] == ("60.00", "60.00")
