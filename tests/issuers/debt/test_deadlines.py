"""Late tables, par values and redemption, against the real worker (Detailed Rules I § 24-26)."""

from datetime import date
from decimal import Decimal

import pytest

from exchange.accounts.roles import Role
from exchange.board.services import effects
from exchange.engine.commands import Resume
from exchange.rulebook import money
from exchange.trading import instruments, interest
from exchange.trading.desk import rulings
from exchange.trading.models import Instrument
from issuers.debt import bonds, drafting, navigation, publishing, redemption, symbols
from tests import people
from tests.issuers.floor import announced, marked, refusal
from tests.listings.desk import BONDS, Desk

pytestmark = pytest.mark.django_db(databases="__all__")

# Its next period begins on Friday 15 January, so the table is due on Tuesday the 12th.
FLOATER = {
    "accrues_from": date(2026, 7, 15),
    "maturity": date(2028, 1, 15),
    "months": 6,
    "day_count": "actual/365",
    "rate": Decimal(6),
    "par": Decimal(1000),
    "floating": True,
}
NEXT = {"since": date(2027, 1, 15)}


def publish(bond, by=None, **terms):
    return publishing.publish(
        bond, drafting.draft(bond.isin, drafting.Terms(**FLOATER | terms)), by
    )


def floater(floor, class_key="catalyst.debt", terms=None, **facts):
    bond = floor.list("BOND", class_key, "100", par=money.parse(1000), **facts)
    publish(bond, **terms or {})
    return bond


def test_a_table_in_time_keeps_the_bond_trading(floor):
    bond = floater(floor)
    floor.at("2027-01-12T16:29")
    [need] = navigation.needs(floor.issuer)
    assert need.due.isoformat() == "2027-01-12T15:30:00+00:00"
    assert floor.issuer.notices.get().title == "The next interest table of BOND is due"
    publish(bond, floor.issuer, **NEXT)
    assert floor.phase("BOND", "2027-01-12T16:31") == "continuous"
    assert (announced("BOND"), list(navigation.needs(floor.issuer))) == ([], [])


def test_the_engine_suspends_at_the_deadline_without_any_job_running(floor):
    floater(floor)
    floor.set_clock("2027-01-12T16:29:50")
    assert floor.quote("BOND")["phase"] == "continuous"
    floor.set_clock("2027-01-12T16:30")
    assert floor.quote("BOND")["phase"] == "suspended"


@pytest.mark.parametrize(
    ("delivered", "last_suspended", "resumes"),
    [
        ("2027-01-12T16:31", "13", "14"),
        ("2027-01-13T16:29", "13", "14"),
        ("2027-01-13T16:31", "14", "15"),
        ("2027-01-15T16:31", "18", "19"),
        ("2027-01-16T12:00", "18", "19"),
    ],
)
def test_a_late_table_ends_the_suspension_by_the_half_past_four_rule(
    floor, delivered, last_suspended, resumes
):
    bond = floater(floor)
    floor.set_clock(delivered)
    publish(bond, floor.issuer, **NEXT)
    assert floor.phase("BOND", f"2027-01-{last_suspended}T16:45") == "suspended"
    assert floor.phase("BOND", f"2027-01-{resumes}T09:00") == "continuous"
    assert announced("BOND") == [
        "Trading in BOND is suspended",
        f"Trading in BOND resumes on {resumes} Jan 2027",
    ]


def test_a_table_that_leaves_a_gap_does_not_end_the_suspension(floor):
    bond = floater(floor)
    floor.at("2027-01-13T10:00")
    publish(bond, floor.issuer, since=date(2027, 1, 25))
    assert floor.phase("BOND", "2027-01-15T10:00") == "suspended"
    assert announced("BOND") == ["Trading in BOND is suspended"]


def test_a_late_table_and_a_board_suspension_each_need_their_own_end(floor):
    bond = floater(floor)
    instruments.suspend(bond, reason="Resolution 1/2026")
    floor.at("2027-01-13T10:00")
    instruments.resume(bond, reason="Resolution 1/2027")
    assert floor.phase("BOND") == "suspended"
    instruments.suspend(bond, reason="Resolution 2/2027")
    publish(bond, floor.issuer, **NEXT)
    assert floor.phase("BOND", "2027-01-14T10:00") == "suspended"
    instruments.resume(bond, reason="Resolution 3/2027")
    assert floor.phase("BOND") == "continuous"


def test_the_board_announces_no_resumption_that_a_late_table_prevents(floor):
    bond = floater(floor)
    answers = {"instrument": "BOND", "ground": "safety", "reasons": "See the file."}
    for key in ("listings.suspension_motion", "listings.resumption"):
        case = floor.file(key, floor.officer, answers, about=bond.issuer)
        floor.resolve(case, reasons="Investors are at risk.")
        floor.at("2027-01-13T10:00")
    assert floor.phase("BOND") == "suspended"
    assert announced("BOND")[-1] == "The Board's suspension of BOND has ended"


def test_the_chair_cannot_end_the_suspension(floor):
    floater(floor)
    floor.at("2027-01-13T10:00")
    refused = refusal(rulings.rule, Resume("BOND"), by=people.user(Role.CHAIR), reason="Asked to.")
    assert refused.rule == "ATS Trading Rules § 75(4)"


def test_only_a_bond_with_an_issuer_here_is_suspended_for_lacking_a_table(floor):
    floater(floor, issuer=None)
    floor.list("BARE", "catalyst.debt", "100", par=money.parse(100))
    assert floor.phase("BOND", "2027-02-01T10:00") == "continuous"
    assert floor.phase("BARE") == "suspended"


def test_a_correction_replaces_the_figures_of_its_own_days(floor):
    bond = floater(floor)
    publish(bond, floor.issuer, rate=Decimal(0), since=date(2026, 12, 28))
    assert interest.on(bond.isin, date(2026, 12, 23)).accrued == money.parse("26.47")
    assert interest.on(bond.isin, date(2026, 12, 28)).accrued == 0
    assert interest.on(bond.isin, date(2027, 1, 15)) is None


def test_an_instalment_and_a_coupon_show_in_the_par_value_and_bondspots_symbols(floor):
    terms = {"floating": False, "record_days": 3}  # the record day is Tuesday 12 January
    terms |= {"instalment": Decimal(250), "instalment_on": date(2027, 1, 15)}
    floater(floor, "bondspot.debt", terms)
    seen = {}
    for day in ("04", "05", "08", "11", "12", "13"):  # the 6th is a holiday
        floor.at(f"2027-01-{day}T10:00")
        seen[day] = (floor.quote("BOND")["par"], *[m for m in marked("BOND") if m != "zw"])
    assert seen == {
        "04": ("1000.00",),
        "05": ("1000.00", "od", "rw"),
        "08": ("1000.00", "od", "rw"),
        "11": ("750.00", "bo", "br"),
        "12": ("750.00", "bo", "br"),
        "13": ("750.00",),
    }


def test_bondspot_shows_that_the_interest_is_unknown_until_the_table_comes(floor):
    bond = floater(floor, "bondspot.debt")
    floor.at("2027-01-12T16:31")
    assert "on" in marked("BOND")
    publish(bond, floor.issuer, **NEXT)
    assert "on" not in marked("BOND")


def test_only_an_officer_can_change_the_par_value_in_force(floor):
    bond = floater(floor)
    assert refusal(publish, bond, floor.issuer, par=Decimal(100)).reason == "wrong_par"
    publish(bond, floor.officer, par=Decimal(100))
    assert floor.quote("BOND")["par"] == "100.00"


def test_a_maturing_bond_needs_no_more_tables_and_leaves_the_list(floor):
    bond = floater(floor)
    maturity = {"instrument": "BOND", "event": "maturity", "day": "2027-01-14"}
    floor.propose(floor.notify(redemption.KEY, **maturity))
    floor.at()
    assert floor.phase("BOND", "2027-01-12T16:45") == "continuous"
    floor.at("2027-01-13T00:01")
    bond.refresh_from_db()
    assert (bond.last_day, bond.excluded_on) == (date(2027, 1, 12), date(2027, 1, 13))
    assert announced("BOND") == ["The last trading day of BOND", "Trading in BOND has ended"]


def test_an_early_redemption_lowers_the_number_in_trading_or_ends_it(floor):
    floater(floor)
    done = {"instrument": "BOND", "day": "2026-12-18"}
    everything = {"event": "partial", "quantity": 1_000_000}
    assert refusal(floor.notify, redemption.KEY, **done, **everything).reason == "quantity"
    floor.propose(floor.notify(redemption.KEY, **done, event="partial", quantity=400_000))
    floor.at()
    assert floor.rig.engine.facts("BOND")[0].issued == 600_000
    floor.propose(floor.notify(redemption.KEY, **done, event="full"))
    floor.at()
    assert not floor.rig.engine.lists("BOND")
    assert announced("BOND") == ["BOND now has 600,000 in trading", "Trading in BOND has ended"]


def test_a_fund_trades_last_on_the_third_session_before_its_liquidation(floor):
    floor.list("FUND", "main.etf")
    floor.propose(
        floor.notify(redemption.KEY, instrument="FUND", event="liquidation", day="2027-01-15")
    )
    assert Instrument.objects.get().last_day == date(2027, 1, 12)
    floor.at("2027-01-13T00:01")
    assert not Instrument.objects.listed().exists()
    assert announced("FUND") == ["The last trading day of FUND", "Trading in FUND has ended"]


def test_a_bond_that_cannot_be_reviewed_does_not_hold_up_the_others(floor, monkeypatch, caplog):
    def place(bond, *args, **kwargs):
        if bond.symbol == "AAA":
            raise ValueError

    monkeypatch.setattr(symbols, "place", place)
    for symbol in ("AAA", "BBB"):
        floor.list(symbol, "catalyst.debt", "100", par=money.parse(100))
    assert floor.phase("BBB") == "suspended"
    assert "was not followed up" in caplog.text
    monkeypatch.setattr(symbols, "place", lambda *args, **kwargs: None)
    assert floor.phase("AAA") == "suspended"


@pytest.mark.parametrize(("published", "first_day"), [("14:59", 23), ("15:01", 28)])
def test_a_first_table_is_due_by_three_on_the_eve_of_the_first_day(floor, published, first_day):
    desk = Desk(floor.set_clock)
    case = desk.grant(*BONDS, first_day="2026-12-23")
    effects.confirm_condition(case, desk.officer, "depository")
    floor.at(f"2026-12-22T{published}")
    assert [need.due.hour for need in navigation.needs(desk.issuer)] == [15]
    assert not Instrument.objects.exists()
    publish(bonds.find(case.answers["isin"]), desk.issuer)
    floor.at()
    floor.at("2026-12-23T00:01")
    bond = Instrument.objects.get()
    assert bond.first_day == date(2026, 12, first_day)
    assert floor.phase(bond.symbol, f"2026-12-{first_day}T10:00") == "continuous"
