from datetime import date
from itertools import pairwise

import pytest
from django.core.management import CommandError, call_command

from exchange.accounts import keys
from exchange.accounts.demo import demo_organisation
from exchange.accounts.models import Organisation
from exchange.rulebook import money, times
from exchange.trading import demo, history, participants
from exchange.trading.demo import bots, firms
from exchange.trading.models import Candle, Decision, Instrument


def test_the_demo_lists_all_five_markets_and_one_isin_on_two_of_them(seeded):
    markets = set(Instrument.objects.values_list("market", flat=True))
    assert markets == {"main", "newconnect", "catalyst", "globalconnect", "bondspot"}
    twins = Instrument.objects.filter(isin=Instrument.objects.get(symbol="NWH0735").isin)
    assert {each.market for each in twins} == {"main", "bondspot"}
    assert demo_organisation("issuer_a").instruments.exists()
    assert demo_organisation("issuer_b").instruments.exists()
    plain = Instrument.objects.get(symbol="DEMO")
    assert (plain.class_key, plain.reference) == ("main.shares", money.parse("60.00"))


def test_seeding_again_on_a_later_day_adds_nothing(seeded, set_clock):
    def counts():
        return [model.objects.count() for model in (Instrument, Candle, Decision, Organisation)]

    before = counts()
    set_clock("2027-01-11T09:30")
    demo.seed()
    assert counts() == before


def test_each_history_ends_on_the_last_session_at_the_reference_price(seeded):
    for instrument in Instrument.objects.all():
        days = history.candles(instrument.symbol, "1d", 500)
        assert times.day_of(days[-1].start_ms) == date(2026, 12, 18)
        assert days[-1].close == instrument.reference
        assert date(2026, 11, 11) not in {times.day_of(day.start_ms) for day in days}
        for day in days:
            assert 0 < day.low <= min(day.open, day.close) <= max(day.open, day.close) <= day.high
            assert day.volume > 0
    closes = [day.close for day in history.candles("DEMO", "1d", 500)]
    assert len(closes) > 100
    assert all(0.9 <= after / before <= 1.1 for before, after in pairwise(closes))


def test_the_bots_trade_for_firms_of_their_own_with_keys_that_last(
    seeded, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        issued = firms.api_keys()
    assert firms.api_keys() == issued
    assert not issued.keys() & set(demo.MEMBER_CODES.values())
    for code, secret in issued.items():
        standing = participants.standing(keys.authenticate(secret).user)
        assert (standing.member, standing.is_trader) == (code, True)


def test_the_bots_leave_alone_another_security_under_one_of_their_symbols(seeded):
    Instrument.objects.filter(symbol="DAYDREAM").update(isin=demo.fictional_isin("OTHER"))
    symbols = {each.symbol for each in bots.listed_specimens()}
    assert "DEMO" in symbols
    assert "DAYDREAM" not in symbols


def test_the_bots_refuse_to_run_outside_the_demo(settings):
    settings.DEMO = False
    with pytest.raises(CommandError, match="only in a demo"):
        call_command("run_bots")
