"""ATS Trading Rules § 6, § 21, § 25(11), § 51 and § 59-61."""

import pytest

from tests.engine.market import MONDAY, TUESDAY, Market


@pytest.fixture
def market():
    return Market()


@pytest.fixture
def halted():
    """NewConnect's collars are 48 to 72, and the book crosses at 80."""
    market = Market("newconnect.shares")
    market.trade("80")
    market.buy("b1", 1, "80", confirm=True)
    return market


def test_the_chairs_collars_last_until_their_reference_is_next_set(market):
    market.do("collars", static=["50", "70"], dynamic=["55", "65"])
    market.trade("60")
    assert market["static", "dynamic"] == (["50.00", "70.00"], ["56.40", "63.60"])
    market.at("08:30", TUESDAY)
    assert market["static"] == ["54.00", "66.00"]


def test_the_chair_cannot_set_collars_that_the_class_lacks(halted):
    assert halted.tries.do("collars", dynamic=["50", "70"]).reason == "no_such_collars"


def test_a_reference_set_between_sessions_holds_for_the_next(market):
    market.trade("61")
    market.at("18:00")
    market.do("reference", price="30.002")
    market.at("08:30", TUESDAY)
    assert market["reference", "previous_close", "dynamic_reference"] == ("30.00",) * 3


def test_the_chair_may_resume_with_the_broken_collar_as_the_reference(halted):
    assert halted.oversight()["breached_collar"] == "72.00"
    assert len(halted.do("resume", shift_reference=True).trades) == 1
    assert halted["phase", "reference", "static"] == ("continuous", "72.00", ["57.60", "86.40"])


def test_the_chair_may_resume_with_new_collars_and_the_old_reference(halted):
    halted.do("resume", static=["48", "80"])
    assert halted["last", "reference", "static"] == ("80.00", "60.00", ["48.00", "80.00"])


def test_a_resumption_that_fails_changes_no_collars(halted):
    refusal = halted.tries.do("resume", static=["48", "79"]).refusal
    assert "80.00, is outside the collars, 48.00 to 79.00" in refusal["message"]
    assert halted["phase", "static"] == ("halted", ["48.00", "72.00"])


def test_the_chair_is_offered_only_what_the_rules_allow(halted):
    assert {"resume", "shift_reference", "extend_halting"} <= set(halted.oversight()["actions"])
    assert "end_trading" not in halted.oversight()["actions"]
    assert halted.tries.do("end_trading").reason == "cannot_end_trading"
    assert Market().tries.do("resume").reason == "not_interrupted"


@pytest.mark.parametrize(
    ("call", "auction", "close"), [("08:30", "09:00", None), ("16:55", "17:00", "60.00")]
)
def test_the_chair_may_end_trading_at_a_failed_auction(call, auction, close):
    market = Market(at=call)
    market.trade("70")
    market.at(auction)
    assert market.tries.do("resume", shift_reference=True).reason == "cannot_shift_reference"
    assert market.do("end_trading").of("day_closed")[0]["close"] == close
    assert market["phase", "open", "orders"] == ("closed", None, {})


def test_an_extended_halting_ends_at_its_new_time(market):
    market.trade("64")
    market.do("extend_halting", until=f"{MONDAY}T10:20:00")
    assert market.at("10:19:59").trades == []
    assert len(market.at("10:20").trades) == 1


def test_a_suspension_holds_up_the_opening_auction_and_lasts_across_days():
    market = Market(at="08:30")
    market.do("suspend")
    market.at("08:45", TUESDAY)
    market.trade("62")
    assert market.at("11:00").trades == []
    assert market["phase", "top"] == ("suspended", "62.00")
    market.do("resume")
    assert market["phase", "open", "reference"] == ("continuous", "62.00", "62.00")


def test_a_suspension_that_ends_during_a_call_returns_to_the_call():
    market = Market(at="08:30")
    market.do("suspend")
    market.trade("60")
    assert market.do("resume").trades == []
    assert market["phase"] == "opening_call"


def test_a_timed_suspension_ends_in_an_auction_or_a_halting(market):
    market.do("suspend", until=f"{MONDAY}T11:00:00")
    market.trade("70")
    market.at("11:00")
    assert market["phase"] == "halted"


@pytest.mark.parametrize(
    ("entry", "cancelling"), [("cancel_only", None), ("closed", "entry_suspended")]
)
def test_the_chair_decides_what_members_may_do_in_a_suspension(market, entry, cancelling):
    market.buy("b1", 1, "59")
    market.do("suspend", entry=entry)
    assert market.tries.buy("b2", 1, "59").reason == "entry_suspended"
    assert market.tries.modify("b1", qty=2).reason == "entry_suspended"
    assert market.tries.cancel("b1").reason == cancelling


def test_a_suspension_may_cancel_every_order(market):
    market.buy("b1", 1, "59", validity="gtc")
    market.buy("t", 1, type="stop_loss", stop="61")
    assert market.do("suspend", cancel_orders=True).removed == dict.fromkeys(
        ["b1", "t"], "suspension"
    )


def test_the_chair_can_delay_a_whole_markets_opening():
    market = Market(at="08:30")
    market.trade("60")
    market.do("postpone", market="main", until=f"{MONDAY}T09:30:00")
    assert market.at("09:29:59").trades == []
    assert market["next_phase_at"] == f"{MONDAY}T09:30:00+01:00"
    assert len(market.at("09:30").trades) == 1


def test_phases_that_an_extension_overtakes_keep_their_length(market):
    market.do("postpone", until=f"{MONDAY}T17:30:00")
    for time, phase in (
        ("17:29", "continuous"),
        ("17:39", "closing_call"),
        ("17:44", "trading_at_last"),
    ):
        market.at(time)
        assert market["phase"] == phase
    assert market.tries.do("postpone", until=f"{TUESDAY}T00:10:00").reason == "bad_deadline"


def test_a_session_cannot_be_pushed_past_midnight(market):
    assert market.tries.do("postpone", until=f"{MONDAY}T23:50:00").reason == "past_midnight"


def test_a_stopped_member_loses_its_orders_and_enters_none_until_released(market):
    market.buy("b1", 1, "59")
    assert market.do("stop_member", member="M1").removed == {"b1": "member_stopped"}
    market.at("10:00", TUESDAY)
    assert market.tries.buy("b2", 1, "59").refusal["rule"] == "ATS Trading Rules § 21"
    assert market.engine.stopped() == [("M1", None)]
    market.do("release_member", member="M1")
    market.buy("b2", 1, "59")


def test_stopping_one_client_leaves_the_members_other_orders(market):
    market.buy("own", 1, "59")
    market.buy("clients", 1, "59", client="C1")
    market.do("stop_member", member="M1", client="C1", cancel_orders=False)
    assert market.tries.modify("clients", qty=2).reason == "member_stopped"
    market.modify("own", qty=2)
    market.cancel("clients")
