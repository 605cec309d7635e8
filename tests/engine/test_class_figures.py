"""Every class's collars and order limits, at both ends of each range in the rulebooks.

Detailed Rules IV § 71-82a, ATS Trading Rules § 71-74, GlobalConnect Rules § 69-69a and BondSpot
Rules Annex 2 § 15.
"""

from decimal import Decimal

import pytest

from exchange import rulebook
from tests.engine.market import Market

# A width by the lowest reference price that has it. One without % is in points or in money.
SHARES = {"0.01": "30%", "0.1": "15%", "0.2": "10%"}
RIGHTS = {**SHARES, "0.3": "100%"}
DEBT = {"0.01": "15", "75": "10", "90": "5"}
ATS_SHARES = {"0.01": "30%", "0.1": "20%"}
LIQUID = {"0.01": "6%", "0.2": "3%"}
SHARE_KINDS = ["shares", "rights_to_shares", "regulation_s"]
DEBUTS = ["debut", "rights_to_shares_debut", "regulation_s_debut"]
ATS_DEBUTS = [name + suffix for name in DEBUTS[:2] for suffix in ("", "_unpriced")]

# The market and names, static collars, dynamic collars, their expansion, and the largest value.
FIGURES = [
    ("main", ["wig20"], SHARES, LIQUID, "2", 1_000_000),
    ("main", ["mwig40"], SHARES, {"0.01": "9%", "0.2": "4%"}, "1.5", 500_000),
    ("main", SHARE_KINDS, SHARES, {"0.01": "9%", "0.2": "6%"}, "1.5", 500_000),
    ("main", DEBUTS, {"0.01": "30%"}, {"0.01": "10%"}, "2", 500_000),
    ("main", ["rights"], RIGHTS, {"0.01": "10%", "0.1": "6%", "0.3": "15%"}, "2", 500_000),
    ("main", ["debt"], DEBT, {"0.01": "6", "75": "4", "90": "2"}, "2", None),
    (
        "main",
        ["certificates"],
        {"0.01": "0.02", "0.2": "0.03", "0.3": "10%"},
        {"0.01": "0.01", "0.15": "6.5%"},
        "1.5",
        500_000,
    ),
    ("main", ["etf", "etc_etn"], SHARES, LIQUID, "2", 500_000),
    ("newconnect", SHARE_KINDS[:2], ATS_SHARES, None, None, 100_000),
    ("newconnect", ATS_DEBUTS, {"0.01": "50%"}, None, None, 100_000),
    ("newconnect", ["rights"], RIGHTS, None, None, 100_000),
    ("catalyst", ["debt", "contingent_convertibles"], DEBT, None, None, None),
    ("globalconnect", ["shares", "etf"], ATS_SHARES, None, None, 10_000_000),
    ("bondspot", ["debt"], {"0.01": "10"}, None, None, None),
]
BY_NAME = {(market, name): figures for market, names, *figures in FIGURES for name in names}
CLASSES = sorted(rulebook.load().classes)
FINEST = Decimal("0.0001")


def figures_of(class_key):
    """A single-price class has the figures of its continuous twin, without dynamic collars."""
    market, name, *system = class_key.split(".")
    static, dynamic, expansion, value = BY_NAME[market, name]
    return static, None if system else dynamic, expansion, value


def expected(widths, reference, factor=1):
    if widths is None:
        return None
    width = widths[max((start for start in widths if Decimal(start) <= reference), key=Decimal)]
    reach = reference * Decimal(width[:-1]) / 100 if width.endswith("%") else Decimal(width)
    reach = (reach * Decimal(factor)).quantize(FINEST, "ROUND_DOWN")
    return [max(reference - reach, Decimal("0.01")), reference + reach]


def shown(market, name):
    return market[name] and [Decimal(price) for price in market[name]]


@pytest.mark.parametrize("class_key", CLASSES)
def test_collars_have_the_widths_of_the_rulebook(class_key):
    static, dynamic, expansion, _ = figures_of(class_key)
    starts = {Decimal(start) for start in {**static, **(dynamic or {})}}
    references = {Decimal(100), *starts, *(start - FINEST for start in starts - {min(starts)})}
    call, later = (
        Market(class_key, at, restarts=False, tick=str(FINEST)) for at in ("08:40", "12:00")
    )
    for reference in references:
        for market, factor in ((call, expansion), (later, 1)):
            market.do("reference", price=str(reference))
            assert shown(market, "static") == expected(static, reference)
            assert shown(market, "dynamic") == expected(dynamic, reference, factor)


@pytest.mark.parametrize("class_key", [key for key in CLASSES if figures_of(key)[3]])
def test_an_order_may_be_worth_the_classs_figure_and_no_more(class_key):
    market, qty = (
        Market(class_key, "08:40", False, reference="200"),
        figures_of(class_key)[3] // 200,
    )
    reason = "value_limit" if "globalconnect" in class_key else "confirmation_required"
    assert market.tries.buy("b1", qty + 1, "200").reason == reason
    assert market.tries.buy("b2", qty, "200").reason is None


@pytest.mark.parametrize(
    "class_key", [key for key in CLASSES if not figures_of(key)[3] and "bondspot" not in key]
)
@pytest.mark.parametrize(
    ("par", "value", "volume"),
    [
        ("99.99", 100_000, 1_000),
        ("100", 250_000, 500),
        ("9999.99", 250_000, 500),
        ("10000", 500_000, 250),
        ("99999.99", 500_000, 250),
        ("100000", 1_000_000, 50),
    ],
)
def test_a_bonds_par_sets_its_usual_value_and_volume(class_key, par, value, volume):
    market = Market(class_key, "08:40", False, par=par, collars=False)
    market.buy("b1", volume, "0.01")
    assert market.tries.buy("b2", volume + 1, "0.01").reason == "confirmation_required"
    price = (100 * value / Decimal(par)).quantize(Decimal("0.01"), "ROUND_DOWN")
    market.buy("b3", 1, str(price))
    assert market.tries.buy("b4", 1, str(price + Decimal("0.01"))).reason == "confirmation_required"


@pytest.mark.parametrize(
    ("class_key", "listing", "on_tick", "off_tick"),
    [
        ("main.shares", {"reference": "0.50"}, "0.5001", "0.50005"),
        ("main.certificates", {"reference": "1", "band": 1}, "1.01", "1.005"),
        ("main.certificates", {"reference": "1000"}, "1000.01", "1000.005"),
        ("main.etc_etn", {"band": 1}, "60.01", "60.005"),
        ("main.rights", {"band": 1}, "60.50", "60.20"),
        ("main.debt", {"reference": "101"}, "101.01", "101.005"),
        ("catalyst.debt", {"currency": "EUR"}, "60.01", "60.005"),
        ("newconnect.shares", {"band": 2}, "60.20", "60.10"),
        ("bondspot.debt", {"par": 10_000}, "60.0001", "60.00005"),
    ],
)
def test_each_kind_of_instrument_has_its_tick(class_key, listing, on_tick, off_tick):
    market = Market(class_key, restarts=False, **listing)
    market.buy("b1", 100, on_tick)
    for refused in (
        market.tries.buy("b2", 100, off_tick),
        market.tries.modify("b1", price=off_tick),
    ):
        assert refused.reason in ("tick", "not_modifiable")
        assert "§" in refused.refusal["rule"]


def test_a_stop_or_a_cross_finer_than_any_tick_is_off_the_tick():
    market = Market()
    assert market.tries.buy("b1", 1, type="stop_loss", stop="61.00001").reason == "tick"
    assert market.tries.do("cross", id="x", price="60.00001", qty=1000).reason == "tick"
