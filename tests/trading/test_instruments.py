from datetime import date

import pytest

from exchange.refusal import Refusal
from exchange.trading import instruments, rules
from exchange.trading.demo import fictional_isin
from exchange.trading.models import Decision, Instrument
from tests.trading.rig import order

pytestmark = pytest.mark.django_db(databases="__all__")

TUESDAY = date(2026, 12, 22)
SHARE = {
    "symbol": "OTHER",
    "isin": fictional_isin("OTHER"),
    "name": "Other S.A.",
    "class_key": "main.shares",
    "reference": 100_000,
}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"symbol": "DEMO"}, "symbol DEMO is taken"),
        ({"symbol": "two words"}, "A symbol is"),
        ({"isin": fictional_isin("DEMO")}, "already listed on this market"),
        ({"isin": "PL0000000001"}, "not a valid ISIN"),
        ({"class_key": "main.tulips"}, "no class"),
        ({"band": 7}, "liquidity band"),
        ({"reference": 0}, "reference price"),
        ({"currency": "zł"}, "currency"),
        ({"class_key": "main.debt"}, "par"),
        ({"first_day": TUESDAY, "last_day": date(2026, 12, 21)}, "before the first"),
    ],
)
def test_a_bad_listing_is_refused_and_leaves_nothing(rig, change, cause):
    decisions = Decision.objects.count()

    with pytest.raises(Refusal, match=cause):
        instruments.list_instrument(**SHARE | change)

    assert (Instrument.objects.count(), Decision.objects.count()) == (1, decisions)


def test_one_isin_can_be_listed_on_two_markets(rig):
    bond = {"isin": fictional_isin("BOND"), "reference": 995_000, "par": 10_000_000}
    instruments.list_instrument(**SHARE | bond | {"symbol": "B1", "class_key": "catalyst.debt"})
    instruments.list_instrument(**SHARE | bond | {"symbol": "B2", "class_key": "bondspot.debt"})
    rig.turn()

    assert [rig.engine.quote(each).market for each in ("B1", "B2")] == ["catalyst", "bondspot"]


def test_a_debut_waits_for_its_day_and_its_class_ends_by_itself(rig, set_clock):
    debut = rig.list("NEW", "main.debut", "10.00", first_day=TUESDAY)
    assert rig.engine.quote("NEW").phase == "closed"

    set_clock("2026-12-22T08:45")
    rig.send(order("a", price="10.00", symbol="NEW"), order("b", "sell", 10, "10.00", "B", "NEW"))
    set_clock("2026-12-23T10:00")
    rig.turn()
    rig.project()

    debut.refresh_from_db()
    assert debut.class_key == "main.shares"


def test_a_new_band_holds_from_its_date_even_if_the_worker_was_down(rig, set_clock):
    instruments.reclassify(Instrument.objects.get(), TUESDAY, band=1, source="Resolution 1/2026")
    set_clock("2026-12-22T10:00")
    rig.restart()

    # Regulation (EU) 2017/588: from 50 to 100, band 1 has a tick of 0.5.
    assert rig.engine.quote("DEMO").tick == 5_000


def test_an_amendment_holds_from_its_date_and_not_before(rig, set_clock):
    collars = [{"from": "0.01", "percent": "5"}]
    rules.amend("main.shares", "static_collars", collars, TUESDAY, "Resolution 1/2026")
    rig.turn()
    assert rig.engine.quote("DEMO").static == (540_000, 660_000)

    set_clock("2026-12-22T10:00")
    rig.turn()
    assert rig.engine.quote("DEMO").static == (570_000, 630_000)


def test_a_day_that_the_board_closes_has_no_session(rig, set_clock):
    rules.amend_calendar(TUESDAY, is_open=False, source="Resolution 1/2026")
    set_clock("2026-12-22T10:00")
    rig.turn()

    assert rig.engine.quote("DEMO").phase == "closed"


def test_unchanged_rules_are_not_sent_again(rig):
    decisions = Decision.objects.count()
    rules.synchronise()
    assert Decision.objects.count() == decisions


def test_exclusion_removes_the_orders_and_frees_the_isin(rig):
    rig.send(order("a"))
    instruments.exclude(Instrument.objects.get(), reason="Resolution 1/2026")
    instruments.list_instrument(**SHARE | {"isin": fictional_isin("DEMO")})
    rig.turn()
    rig.project()

    assert rig.engine.symbols() == ["OTHER"]
    assert [each.action for each in Decision.objects.filter(symbol="DEMO")] == ["list", "delist"]
    assert Instrument.objects.get(symbol="DEMO").orders.get().removal == "delisted"


def test_a_trading_unit_too_large_for_its_column_is_refused(rig):
    with pytest.raises(Refusal, match="A trading unit is from 1 to 1000000"):
        rig.list("HUGE", trading_unit=5_000_000_000)
