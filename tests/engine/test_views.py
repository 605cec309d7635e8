"""What the public and an order ticket are shown."""

from exchange.engine import wire
from tests.engine.market import MONDAY, Market


def test_depth_is_cut_to_the_best_levels_and_counts_their_orders():
    market = Market()
    for number, price in enumerate(["59", "59.50", "59.50", "58"]):
        market.buy(f"b{number}", 10, price)
    assert market.engine.quote("ABC", depth=2).bids == [(595_000, 20, 2), (590_000, 10, 1)]
    assert market.engine.quote("ABC", depth=0).bids == []


def test_hidden_volume_and_waiting_orders_leave_no_trace_in_a_quote():
    plain, secretive = Market(at="08:30"), Market(at="08:30")
    plain.sell("s1", 100, "60")
    secretive.sell("s1", 5000, "60", display=100)
    secretive.sell("stop", 70, type="stop_loss", stop="59")
    secretive.sell("parked", 70, "60", validity="vfc")
    for market in (plain, secretive):
        market.buy("b1", 300, "60")
    assert plain.engine.quote("ABC") == secretive.engine.quote("ABC")


def test_the_tape_names_no_member_or_order():
    market = Market()
    market.sell("secret-order", 1, "60", member="secret-member")
    order = wire.parse_order(
        {"id": "b", "symbol": "ABC", "side": "buy", "qty": 1, "price": "60"}, "M"
    )
    shown = wire.public_trade(market.engine.apply(order)[-1])
    assert (shown["price"], shown["aggressor"]) == ("60.00", "buy")
    assert "secret" not in str(shown)


def test_the_ticket_offers_what_the_phase_allows():
    market = Market(at="08:30")

    def types():
        return {kind for row in market.engine.quote("ABC").ticket.orders for kind in row.types}

    assert types() == {"limit", "market", "market_to_limit", "stop_limit", "stop_loss"}
    market.at("17:01")
    assert (types(), market.engine.quote("ABC").ticket.only_price) == ({"limit"}, 600_000)
    market.at("17:05")
    assert types() == set()


def test_a_halting_counts_down_until_it_is_left_to_the_chair():
    market = Market()
    market.trade("65.50")
    assert market["next_phase", "next_phase_at"] == ("continuous", f"{MONDAY}T10:05:00+01:00")
    market.at("10:05")
    assert market["next_phase_at"] is None
    assert market.oversight()["obstacle"] == "dynamic_breach"
