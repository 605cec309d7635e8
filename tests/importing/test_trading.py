import pytest

from exchange import bus
from exchange.rulebook import money
from exchange.trading import outbox, protocol
from exchange.trading.gate.permissions import RegulationS, SetPermission
from exchange.trading.importing.loading import load
from exchange.trading.importing.planning import Source
from exchange.trading.models import Trade
from tests.importing import files
from tests.tables import saving
from tests.trading.rig import Rig, order

pytestmark = pytest.mark.django_db(databases="__all__")

SOURCES = {
    "archive": files.csv(files.archive()),
    "bulletin": Source("bulletin.xls", saving.xls(files.bulletin())),
    "awkward prices": files.plain("A,{1},120.15", "B,{2},60.013", "C,{3},0.01"),
}
# BondSpot takes nothing under 100,000 of par value in złoty, or 1,000 in another currency.
QUANTITY = 10


@pytest.mark.parametrize("name", SOURCES)
def test_a_running_worker_trades_each_imported_instrument_at_its_reference(name, set_clock):
    set_clock("2026-12-21T10:00")
    bus.connection().delete(protocol.keys.requests, protocol.keys.pulse, protocol.keys.views)
    rig = Rig()
    imported = [item.instrument for item in load(SOURCES[name]).items]
    for member in "AB":  # The archive has Regulation S shares, which need a declaration.
        outbox.decide(SetPermission(member, "declaration", RegulationS()))
    rig.turn()

    continuous = [each for each in imported if each.trading_class.system == "continuous"]
    for number, each in enumerate(continuous):
        terms = {"symbol": each.symbol, "qty": QUANTITY, "price": money.to_text(each.reference)}
        rig.send(order(f"b{number}", **terms), order(f"s{number}", "sell", member="B", **terms))
    rig.project()
    assert dict(Trade.objects.values_list("instrument_id", "price")) == {
        each.symbol: each.reference for each in continuous
    }
