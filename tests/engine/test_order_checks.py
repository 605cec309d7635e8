"""Detailed Rules IV § 13-14, and input that makes no sense."""

import re
from datetime import date
from pathlib import Path

import pytest

from exchange import engine, rulebook
from exchange.engine import Engine, commands
from exchange.engine.messages import MESSAGES
from exchange.engine.terms import Listing, Terms
from tests.engine.market import Market

PRICE = 600_000
SHARES = rulebook.load().timeline([rulebook.Assignment(date.min, "main.shares")])
BONDS = rulebook.load().timeline([rulebook.Assignment(date.min, "main.debt")])


@pytest.fixture
def market():
    return Market()


def test_a_refusal_names_its_cause_and_paragraph(market):
    refusal = market.tries.buy("b1", 1, "60.005").refusal
    assert refusal["message"] == "60.005 is not a multiple of the 0.01 tick. Try 60.00 or 60.01."
    assert (refusal["rule"], refusal["id"]) == ("Detailed Rules IV § 13(4)", "b1")


def test_the_tick_depends_on_the_band_and_binds_stop_prices_too():
    market = Market(band=1)
    assert market.tries.buy("b1", 1, "59.90").reason == "tick"
    assert market.tries.buy("b1", 1, type="stop_loss", stop="60.10").reason == "tick"
    market.buy("b1", 1, "59.50")


def test_no_limit_is_below_one_grosz():
    market = Market(reference="0.01")
    assert market.tries.buy("b1", 1, "0.0099", confirm=True).reason == "price_too_low"
    assert market["static"] == ["0.01", "0.013"]


def test_quantities_are_whole_trading_units():
    assert Market(trading_unit=10).tries.buy("b1", 15, "60").reason == "trading_unit"


@pytest.mark.parametrize(
    ("price", "usual"), [("53.99", False), ("54", True), ("66", True), ("66.01", False)]
)
def test_a_limit_outside_the_static_collars_needs_confirmation_on_either_side(market, price, usual):
    assert (market.tries.buy("b1", 1, price).reason is None) is usual
    market.buy("b2", 1, price, confirm=True)


@pytest.mark.parametrize(
    ("terms", "most"),
    [
        ({"price": "62.50"}, 8000),
        ({"type": "market"}, 7575),  # at the upper static collar, 66
        ({"type": "stop_loss", "stop": "64"}, 7812),
        ({"type": "peg"}, 9090),  # at the leader's 55
        ({"type": "peg", "price": "62.50"}, 8000),
    ],
)
def test_each_type_is_valued_at_its_own_price_against_500_000(market, terms, most):
    market.buy("leader", 1, "55")
    assert market.tries.buy("b1", most + 1, **terms).reason == "confirmation_required"
    market.buy("b1", most, **terms)


@pytest.mark.parametrize(("issued", "most"), [(10_000_000, 1_000_000), (100_000_000, 2_000_000)])
def test_the_usual_volume_is_two_percent_of_the_issue_or_a_million(issued, most):
    market = Market(reference="0.05", issued=issued)
    assert market.tries.buy("b1", most + 1, "0.05").reason == "confirmation_required"
    market.buy("b1", most, "0.05")


@pytest.mark.parametrize(("par", "most"), [(10, 1000), (100, 500), (10_000, 50), (100_000, 10)])
def test_debt_limits_depend_on_par(par, most):
    market = Market("catalyst.debt", reference="100", par=par)
    assert market.tries.buy("b1", most + 1, "100").reason == "confirmation_required"
    market.buy("b1", most, "100")


def test_one_refusal_lists_everything_that_needs_confirming(market):
    assert market.tries.buy("b1", 3_000_000, "70").refusal["message"] == (
        "The limit 70.00 is outside 54.00 to 66.00. The value 210000000.00 PLN is above 500000.00. "
        "The volume 3000000 is above 2000000. Confirm the order if you mean it."
    )


def test_debt_trades_are_valued_in_percent_of_par():
    market = Market("main.debt", reference="99.50", par=1000, currency="EUR")
    assert market.trade("99.55").of("trade")[0]["value"] == "995.50"


def test_an_order_carries_its_account_and_short_codes(market):
    origin = {"account": "own", "client_code": 7, "decision_code": 8, "electronic_access": True}
    assert market.buy("b1", 1, "60", **origin).of("accepted")[0].items() >= origin.items()


@pytest.mark.parametrize(
    "terms",
    [
        Terms("buy", 0, PRICE),
        Terms("buy", -5, PRICE),
        Terms("buy", 10**30, PRICE),
        Terms("buy", 1, 0),
        Terms("buy", 1, 10**30),
        Terms("buy", 1),
        Terms("hold", 1, PRICE),
        Terms("buy", 1, PRICE, "other"),
        Terms("buy", 1, PRICE, "limit", "ever"),
        Terms("buy", 1, PRICE, "market"),
        Terms("buy", 1, PRICE, "stop_limit"),
        Terms("buy", 1, PRICE, stop=PRICE),
        Terms("buy", 1, PRICE, validity="gtd"),
        Terms("buy", 1, PRICE, validity="gtt", until_date=date.max),
        Terms("buy", 1, PRICE, until_ms=1),
        Terms("buy", 1, PRICE, min_qty=2),
        Terms("buy", 1000, PRICE, display=0),
    ],
)
def test_terms_that_make_no_sense_are_refused(market, terms):
    market.buy("known", 1, "59")
    assert market.apply(commands.NewOrder("ABC", "M1", "b1", terms)).reason == "invalid"


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("not a command", "invalid"),
        (commands.NewOrder("XYZ", "M1", "b1", Terms("buy", 1, PRICE)), "unknown_instrument"),
        (
            commands.NewOrder("ABC", "M1", "b1", Terms("buy", 10**10, PRICE), confirm=True),
            "value_limit",
        ),
        (commands.Modify("M1", "none", qty=1), "unknown_order"),
        (commands.Cross("ABC", "M1", "x", 0, 0), "invalid"),
        (commands.Clock(-1), "invalid"),
        (commands.Clock(10**20), "invalid"),
        (commands.Clock(1_700_000_000_000), "clock_backwards"),
        (commands.Clock(4_000_000_000_000), "clock_too_far"),
        (commands.Seed(2**64), "invalid"),
        (commands.ListInstrument(Listing("ABC"), PRICE, SHARES), "duplicate_symbol"),
        (commands.ListInstrument(Listing("NEW"), 0, SHARES), "invalid"),
        (commands.ListInstrument(Listing("NEW"), PRICE, ()), "invalid"),
        (commands.ListInstrument(Listing("NEW"), PRICE, BONDS), "invalid"),
        (commands.ListInstrument(Listing("NEW", tick=-1), PRICE, SHARES), "invalid"),
        (commands.UpdateListing(Listing("ABC", trading_unit=0)), "invalid"),
        (commands.SetCollars("ABC", (PRICE, PRICE - 100)), "invalid"),
        (commands.SetReference("ABC", -1), "invalid"),
        (commands.Suspend("ABC", until_ms=10**20), "bad_deadline"),
        (commands.Postpone(1), "invalid"),
    ],
)
def test_a_bad_command_is_refused_and_changes_nothing(market, command, reason):
    before = market.engine.snapshot()
    assert market.apply(command).reason == reason
    assert market.engine.snapshot() == before


def test_an_instrument_listed_before_the_first_clock_is_closed_until_then():
    early = Engine()
    early.apply(commands.ListInstrument(Listing("ABC"), PRICE, SHARES))
    (refused,) = early.apply(commands.NewOrder("ABC", "M1", "b1", Terms("buy", 1, PRICE)))
    assert (refused.reason, early.next_timer_ms()) == ("market_closed", None)
    early.apply(commands.Clock(rulebook.times.parse("2026-12-21T10:00")))
    assert early.quote("ABC").phase == "continuous"


def test_every_refusal_in_the_engine_has_a_sentence():
    source = "".join(path.read_text("utf-8") for path in Path(engine.__file__).parent.rglob("*.py"))
    keys = set(re.findall(r'(?:refusal|invalid)\(\s*"(\w+)"', source))
    assert len(keys) > 40
    assert keys <= MESSAGES.keys()
