import hashlib
from datetime import date

import pytest

from exchange.accounts.models import AuditEntry
from exchange.refusal import Refusal
from exchange.rulebook import times
from exchange.tables import TableError
from exchange.trading import instruments
from exchange.trading.importing import loading
from exchange.trading.importing.loading import load
from exchange.trading.importing.planning import Source, Status
from exchange.trading.models import Candle, Decision, Instrument
from tests.importing import files
from tests.importing.files import isin, plain, share
from tests.tables import saving

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _after_the_archives_day(set_clock):
    set_clock("2026-03-04T10:00")


def counts():
    return [model.objects.count() for model in (Instrument, Decision, Candle, AuditEntry)]


def test_each_instrument_is_listed_with_its_terms_and_sent_to_the_engine():
    load(Source("bulletin.xls", saving.xls(files.bulletin())))
    bond = Instrument.objects.get(symbol="MIT0140.BS")
    assert (bond.isin, bond.name, bond.market) == (isin(13), "MIT0140", "bondspot")
    assert (bond.currency, bond.reference, bond.par) == ("EUR", 87_0000, 333_3400)
    assert Decision.objects.filter(action="list").count() == 5


def test_the_band_and_issue_size_reach_the_instrument():
    load(plain("A,{1},120.15,5000", headings="name,isin,price,issued"))
    instrument = Instrument.objects.get()
    assert (instrument.history()[0].band, instrument.issued) == (5, 5000)


def test_a_traded_session_goes_on_the_chart_with_turnover_out_of_thousands():
    load(files.csv(files.archive()))
    candle = Candle.objects.get(instrument_id="FIKCJA")
    assert candle.start_ms == times.at(date(2026, 3, 2))
    assert (candle.open, candle.high, candle.low) == (20_5000, 21_0000, 20_0000)
    assert (candle.close, candle.volume, candle.turnover) == (20_7500, 3000, 61_800_0000)
    assert not Candle.objects.filter(instrument_id="USPIONA").exists()


def test_several_days_of_one_share_give_its_history_and_the_latest_price():
    days = [("2026-03-03", 11), ("2026-03-02", 10)]
    load(files.csv(files.archive(*(share("A", 1, [p] * 4, 5, 5 * p, day) for day, p in days))))
    assert Instrument.objects.get().reference == 11_0000
    assert sorted(Candle.objects.values_list("turnover", flat=True)) == [50_0000, 55_0000]


@pytest.mark.parametrize(
    "row",
    [share("A", 1, (10, 9, 8, 9), volume=5), share("A", 1, [9] * 4, volume=5, day="2026-03-05")],
    ids=["opening above the high", "tomorrow"],
)
def test_an_impossible_session_is_not_charted_and_the_plan_says_so(row):
    plan = load(files.csv(files.archive(row)))
    assert (Instrument.objects.count(), Candle.objects.count()) == (1, 0)
    assert "1 session is not charted" in plan.notices[0].message


def test_a_second_run_changes_nothing():
    source = Source("bulletin.xls", saving.xls(files.bulletin()))
    first = load(source)
    before = counts()
    second = load(source)
    assert counts() == before
    assert {item.status for item in second.items} == {Status.LISTED}
    assert [item.instrument for item in second.items] == [item.instrument for item in first.items]


def test_an_instrument_that_exists_is_left_alone():
    load(plain("A,{1},10"))
    plan = load(plain("RENAMED,{1},99", "B,{2},5"))
    assert [item.status for item in plan.items] == [Status.LISTED, Status.NEW]
    assert dict(Instrument.objects.values_list("symbol", "reference")) == {"A": 100000, "B": 50000}


def test_an_excluded_instrument_is_not_brought_back():
    load(plain("A,{1},10"))
    instruments.exclude(Instrument.objects.get(), reason="Bankruptcy")
    assert [item.status for item in load(plain("A,{1},10")).items] == [Status.EXCLUDED]
    assert not Instrument.objects.listed().exists()


def test_a_listed_isin_on_another_market_gets_that_markets_ending():
    load(plain("A,{1},10"))
    load(plain("A,{1},10", default_class="globalconnect.shares"))
    assert list(Instrument.objects.values_list("symbol", flat=True)) == ["A", "A.GC"]


def test_a_symbol_that_the_exchange_already_uses_stops_the_whole_file():
    load(plain("A,{1},10"))
    before = counts()
    with pytest.raises(TableError, match=r"Row 3.*The symbol A belongs to"):
        load(plain("B,{2},10", "A,{3},10"))
    assert counts() == before


def test_a_refusal_half_way_leaves_nothing_behind(monkeypatch):
    class RefusingTheSecond(instruments.Intake):
        def add(self, instrument, band):
            if instrument.symbol == "B":
                raise Refusal("invalid", "Not this one.")
            super().add(instrument, band)

    monkeypatch.setattr(loading, "Intake", RefusingTheSecond)
    with pytest.raises(TableError, match="Row 3: Not this one"):
        load(plain("A,{1},10", "B,{2},10"))
    assert counts() == [0, 0, 0, 0]


def test_an_import_that_loses_a_race_lists_only_what_is_still_new(monkeypatch):
    source = plain("A,{1},10", "B,{2},10")
    stale = loading.make_plan(source)
    load(plain("A,{1},10"))
    monkeypatch.setattr(loading, "make_plan", lambda source: stale)
    assert [item.instrument.symbol for item in load(source).new] == ["B"]


def test_the_audit_trail_names_the_file_and_its_instruments():
    source = plain("A,{1},10", "B,{2},10")
    load(source)
    entry = AuditEntry.objects.get()
    assert entry.summary == "Imported 2 instruments from “list.csv”."
    digest = hashlib.sha256(source.data).hexdigest()
    assert entry.details == {"sha256": digest, "symbols": ["A", "B"]}
