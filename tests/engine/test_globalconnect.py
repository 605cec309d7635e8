"""GlobalConnect Rules § 3, § 21-29, § 40, § 46, § 51, § 60-62 and § 69."""

import pytest

from exchange.rulebook import times
from tests.engine.market import MONDAY, TUESDAY, WEDNESDAY, Market

SHARES = "globalconnect.shares"


@pytest.fixture
def market():
    return Market(SHARES)


def test_the_opening_is_up_to_30_secret_seconds_late():
    delays = set()
    for seed in range(12):
        market = Market(SHARES, restarts=False)
        market.do("seed", seed=seed)
        market.at("09:04", TUESDAY)
        assert market["next_phase_at"] == f"{TUESDAY}T09:05:00+01:00"
        delays.add(market.engine.next_timer_ms() - times.parse(f"{TUESDAY}T09:05"))
    assert len(delays) > 6
    assert all(0 <= delay <= 30_000 for delay in delays)


def test_the_day_ends_without_an_auction_at_the_last_trade(market):
    market.trade("61")
    assert market.at("17:05").of("day_closed")[0]["close"] == "61.00"


@pytest.mark.parametrize(
    ("qty", "price", "reason"),
    [
        (1, "120", None),
        (1, "120.02", "price_limit"),
        (1, "0.01", None),
        (100_000, "100", None),
        (100_000, "100.02", "value_limit"),
        (100_001, "60", "volume_limit"),
    ],
)
def test_limits_are_hard_and_nothing_needs_confirming(market, qty, price, reason):
    assert market.tries.buy("b1", qty, price, confirm=reason is not None).reason == reason


@pytest.mark.parametrize("kind", ["market", "market_to_limit"])
def test_an_order_without_a_limit_never_rests(market, kind):
    assert market.tries.buy("b0", 10, type=kind).reason == "validity_not_allowed"
    assert market.buy("b1", 10, type=kind, validity="fak").removed == {"b1": "not_filled"}
    market.at("08:30", TUESDAY)
    market.buy("b2", 10, type=kind, validity="vfa")
    assert market.at("09:06").removed == {"b2": "auction_over"}
    assert market["phase"] == "continuous"


def test_a_stop_loss_becomes_a_fill_and_kill_market_order(market):
    market.sell("s1", 5, "62")
    market.buy("t", 10, type="stop_loss", stop="61", validity="gtc")
    result = market.trade("61")
    assert (result.trades[1], result.removed) == (("t", "s1", 5, "62.00"), {"t": "not_filled"})


def test_armed_stops_wait_out_a_halting(market):
    market.buy("t", 5, "80", type="stop_limit", stop="61")
    market.sell("s1", 1, "61")
    market.sell("s2", 10, "75")
    market.buy("b1", 2, "75")
    assert market["phase", "bids"] == ("halted", [["75.00", 1]])
    assert market.at("10:05").trades == [("b1", "s2", 1, "75.00"), ("t", "s2", 5, "75.00")]


def test_the_published_volume_includes_hidden_volume():
    market = Market(SHARES, at="08:30")
    market.sell("s1", 1000, "60", display=1)
    market.buy("b1", 600, "60")
    assert market["asks", "tov"] == ([["60.00", 1]], 600)


def test_only_sizes_prices_and_a_date_can_be_modified(market):
    market.buy("b1", 1000, "60", display=100, validity="gtd", until=TUESDAY)
    market.buy("b2", 1, "59", validity="gtt", until=f"{MONDAY}T12:00:00")
    assert market.tries.modify("b2", type="stop_limit", stop="61").reason == "type_change"
    assert market.tries.modify("b1", validity="gtc").reason == "validity_change"
    assert market.tries.modify("b2", until=f"{MONDAY}T13:00:00").reason == "validity_change"
    assert market.modify("b1", until=WEDNESDAY).of("modified")[0]["kept_priority"]
    assert not market.modify("b1", display=50).of("modified")[0]["kept_priority"]


def test_a_small_iceberg_remainder_can_be_repriced(market):
    market.sell("s1", 1000, "60", display=100)
    market.buy("b1", 900, "60")
    market.modify("s1", price="50")
    assert market.tries.modify("s1", price="49.99").reason == "min_iceberg_value"


def test_a_cross_may_lie_outside_the_collars(market):
    assert len(market.do("cross", id="x", price="100", qty=1000).trades) == 1


def test_a_suspension_ends_all_orders_and_takes_no_new_ones(market):
    market.buy("b1", 1, "59", validity="gtc")
    assert market.do("suspend").removed == {"b1": "suspension"}
    assert market.tries.buy("b2", 1, "59").refusal["rule"] == "GlobalConnect Rules § 21(12)"


def test_a_downward_breach_shifts_the_reference_half_way_to_the_collar(market):
    market.trade("45")
    assert market["phase", "reference", "static"] == ("halted", "54.00", ["43.20", "64.80"])


def test_an_opening_halting_shifts_all_the_way_and_keeps_that_reference():
    market = Market(SHARES, at="08:30")
    market.trade("80")
    market.at("09:06")
    assert market["phase", "reference"] == ("halted", "72.00")
    market.at("09:11")
    assert market["phase", "open", "reference"] == ("continuous", "80.00", "72.00")


@pytest.mark.parametrize(
    "change", [lambda m: m.cancel("x0b"), lambda m: m.modify("x0s", price="70")]
)
def test_the_reference_returns_unless_the_price_needs_the_shift(market, change):
    market.trade("75")
    change(market)
    market.at("10:05")
    assert market["phase", "reference"] == ("continuous", "60.00")


def test_a_price_outside_the_shifted_collars_leaves_this_and_later_haltings_to_the_chair(market):
    market.trade("80")
    market.at("10:30")
    assert market.tries.do("resume").refusal["rule"] == "GlobalConnect Rules § 62(11)"
    market.do("resume", static=["52.80", "80"])
    assert market["last", "reference", "static"] == ("80.00", "66.00", ["52.80", "79.20"])
    market.trade("80")
    market.at("12:00")
    assert market["phase"] == "halted"


@pytest.mark.parametrize(
    ("second", "third", "phase"), [("80", "88", "halted"), ("50", "72", "continuous")]
)
def test_two_net_shifts_in_a_day_use_up_the_timed_haltings(market, second, third, phase):
    for price, time in (("75", "10:05"), (second, "10:10"), (third, "10:15")):
        assert market["phase"] == "continuous"
        market.trade(price)
        assert market["phase"] == "halted"
        market.at(time)
    assert market["phase"] == phase


def test_the_count_of_shifts_starts_anew_each_day(market):
    market.trade("80")
    market.at("10:00", TUESDAY)
    assert market["reference"] == "60.00"
    market.trade("75")
    assert len(market.at("10:05").trades) == 1
