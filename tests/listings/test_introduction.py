"""What a granted application does, and what stands in its way."""

from datetime import date
from types import SimpleNamespace

import pytest

from exchange.board import services
from exchange.board.models import PublicNotice
from exchange.board.procedure import Condition
from exchange.board.services import effects
from exchange.refusal import Refusal
from exchange.trading.models import Decision, Instrument
from listings import applications, conditions, samples
from listings.models import Admission, Introduction
from tests.listings.desk import BONDS, SHARES

RIGHTS = ("introduction", "main", "pre_emptive_rights")


def unmet(case):
    return [condition.key for condition, met in effects.conditions(case) if not met]


def refusal(action, *args, **kwargs):
    with pytest.raises(Refusal) as refused:
        action(*args, **kwargs)
    return refused.value


@pytest.mark.parametrize(
    ("scope", "class_key", "gates"),
    [
        (SHARES, "main.debut", []),
        (("both", "main", "rights_to_shares"), "main.rights_to_shares_debut", ["allotment"]),
        (RIGHTS, "main.rights", []),
        (("both", "main", "corporate_debt"), "main.debt", ["interest_table"]),
        (("introduction", "main", "treasury_debt"), "main.debt", ["interest_table"]),
        (("both", "main", "certificates"), "main.certificates", []),
        (("both", "main", "etf"), "main.etf", ["market_maker"]),
        (("both", "main", "etc_etn"), "main.etc_etn", ["market_maker"]),
        (("introduction", "newconnect", "shares"), "newconnect.debut", []),
        (("introduction", "newconnect", "pre_emptive_rights"), "newconnect.rights", []),
        (BONDS, "catalyst.debt", ["interest_table"]),
        (("introduction", "globalconnect", "shares"), "globalconnect.shares", []),
        (("introduction", "globalconnect", "etf"), "globalconnect.etf", ["market_maker"]),
        (("introduction", "bondspot", "treasury_debt"), "bondspot.debt", ["interest_table"]),
    ],
)
def test_each_kind_reaches_its_class_once_its_conditions_are_met(desk, scope, class_key, gates):
    case = desk.grant(*scope)
    assert unmet(case) == ["depository", *gates]
    assert not Instrument.objects.exists()
    desk.meet_conditions(case)
    instrument = Instrument.objects.get()
    assert (instrument.class_key, instrument.first_day) == (class_key, date(2026, 3, 9))
    assert (instrument.issuer, case.state) == (case.organisation, "final")


def test_the_engine_and_the_public_hear_of_a_debut_once(desk):
    instrument = desk.introduce(*SHARES, expected_price="20.003")
    desk.wake("2026-03-10")
    listing = Decision.objects.get(action="list").command
    assert (listing.reference, listing.listing.issued) == (200_050, 10_000_000)  # A tick of 0.005.
    assert listing.listing.par is None
    assert PublicNotice.objects.get(subject=instrument.symbol).title.endswith("9 Mar 2026")


def test_a_bond_is_priced_in_percent_and_has_a_last_day(desk):
    bond = desk.introduce(*BONDS, issue_price="985.00", last_day="2029-02-15")
    assert (bond.reference, bond.par, bond.last_day) == (985_000, 10_000_000, date(2029, 2, 15))


def test_a_foreign_price_becomes_a_reference_in_zloty(desk):
    desk.rate("2026-02-27", "USD", "3.75")
    share = desk.introduce("introduction", "globalconnect", "shares", currency="USD")
    assert (share.currency, share.reference) == ("PLN", 750_000)


def test_shares_that_follow_their_rights_have_no_second_debut(desk):
    desk.listed("main.rights_to_shares")
    assert desk.introduce(*SHARES).class_key == "main.shares"


@pytest.mark.parametrize(("restriction", "mark"), [("regulation_s", "REGS"), ("rule_144a", "S144")])
def test_restricted_us_shares_get_their_class_and_mark_from_the_admission(desk, restriction, mark):
    us = {"us_legal_basis": "Rule 903", "us_details": "No US persons", "us_expiry": "2027-03-01"}
    desk.grant("admission", "main", "shares", us_issuer=True, us_restriction=restriction, **us)
    share = desk.introduce("introduction", "main", "shares")
    assert (share.class_key, share.symbol) == ("main.regulation_s_debut", f"FIKC1-{mark}")
    assert "No US persons" in PublicNotice.objects.get(source="Detailed Rules I § 3a(4)").body


def test_a_condition_met_late_moves_the_first_day_to_the_next_session(desk):
    case = desk.grant(*SHARES)
    desk.wake("2026-04-02", "11:00")  # Good Friday and Easter Monday follow.
    desk.meet_conditions(case)
    assert Instrument.objects.get().first_day == date(2026, 4, 7)


def test_another_app_can_check_a_condition_in_the_officers_place(desk, monkeypatch):
    agreed = set()

    def offered(*, issuer, market, kind, isin):
        yield Condition("market_maker", "An agreement is in force", holds=lambda: isin in agreed)

    monkeypatch.setattr(conditions, "discover", lambda name: [SimpleNamespace(conditions=offered)])
    case = desk.grant("both", "main", "etf")
    desk.meet_conditions(case, market_maker=False)
    assert unmet(case) == ["market_maker"]
    agreed.add(case.answers["isin"])
    services.sweep()
    assert Instrument.objects.get().class_key == "main.etf"


def test_structured_products_are_resolved_on_and_then_wait_for_a_class(desk):
    case = desk.grant("both", "main", "structured")
    desk.meet_conditions(case)
    desk.wake("2026-04-01")
    assert unmet(case) == ["trading_class"]
    assert Introduction.objects.waiting().count() == 1
    assert not Instrument.objects.exists()


def test_a_further_series_joins_its_isin_on_its_day_without_an_admission(desk):
    old = desk.listed(issued=9_000_000)
    case = desk.grant(
        "introduction", "main", "shares", further_series=True, isin=old.isin, quantity=1_000_000
    )
    desk.meet_conditions(case)
    assert Instrument.objects.get().issued == 9_000_000
    desk.wake("2026-03-09")
    desk.wake("2026-03-10")
    assert Instrument.objects.get().issued == 10_000_000
    assert Decision.objects.get(action="update_listing").command.listing.issued == 10_000_000


def test_a_further_series_cannot_join_another_issuers_isin_or_another_kind(desk):
    theirs = desk.listed(issuer=desk.treasury.organisation)
    fund = desk.listed("main.etf", number=901)
    for host in (theirs, fund):
        assert desk.findings(*SHARES, further_series=True, isin=host.isin)["isin"].met is False


def test_further_bonds_have_the_nominal_value_of_those_in_trading(desk):
    old = {"further_series": True, "isin": desk.listed("catalyst.debt", par=10_000_000).isin}
    assert desk.findings(*BONDS, **old)["isin"].met
    assert desk.findings(*BONDS, **old, par=100)["isin"].met is False


@pytest.mark.parametrize("kind", ["shares", "corporate_debt", "certificates", "etf", "structured"])
def test_the_regulated_market_introduces_only_what_it_has_admitted(desk, kind):
    assert refusal(desk.apply, "introduction", "main", kind).reason == "admitted"
    desk.grant("admission", "main", kind)
    assert desk.findings("introduction", "main", kind, number=2)["admitted"].met is False
    desk.grant("introduction", "main", kind)
    assert Introduction.objects.get().admission == Admission.objects.get()


def test_admitted_debt_is_introduced_whole_but_shares_need_not_be(desk):
    for kind, admitted, part_is_enough in [
        ("corporate_debt", 50_000, False),
        ("shares", 900, True),
    ]:
        desk.grant("admission", "main", kind, quantity=admitted)
        standing = [
            desk.findings("introduction", "main", kind, quantity=quantity)["admitted"].met
            for quantity in (admitted - 1, admitted, admitted + 1)
        ]
        assert standing == [part_is_enough, True, False]


def test_an_introduction_starts_from_its_admissions_facts_but_not_its_declarations(desk):
    desk.grant("admission", "main", "corporate_debt", series="K7")
    answers = services.checklist(
        applications.start_introduction(desk.issuer, Admission.objects.get())
    ).answers
    assert (answers["series"], answers["quantity"], answers["issued"]) == ("K7", 50_000, None)


def test_of_two_applications_for_one_isin_or_name_only_the_first_is_granted(desk):
    first, same_isin = desk.apply(*BONDS), desk.apply(*BONDS, symbol="OTHER")
    same_name = desk.apply(*BONDS, number=2, symbol="FIKC1")
    drafted = desk.propose(same_isin)
    desk.resolve(first)
    assert refusal(services.vote, drafted, desk.board[0], "for").reason == "duplicate_isin"
    assert refusal(desk.propose, same_name).reason == "duplicate_symbol"


@pytest.mark.parametrize(
    ("terms", "field"),
    [
        ({"first_day": "2026-03-02"}, "first_day"),
        ({"first_day": "2026-04-03"}, "first_day"),
        ({"first_day": "2199-01-01"}, "first_day"),
        ({"last_day": "2026-03-06"}, "last_day"),
        ({"last_day": "2029-03-01"}, "last_day"),
        ({"reference": "99.995"}, "reference"),
        ({"class_key": "main.shares"}, "class_key"),
        ({"symbol": "A B"}, "symbol"),
    ],
)
def test_terms_that_could_not_take_effect_are_refused_when_drafted(desk, terms, field):
    assert refusal(desk.propose, desk.apply(*BONDS), terms=terms).field == field
    assert not Decision.objects.exists()


@pytest.mark.parametrize(
    ("close", "with_right", "reference"), [(60, True, 40_000), (56, False, 40_000), (40, True, 100)]
)
def test_a_right_starts_at_its_theoretical_value_in_its_shares_system(
    desk, close, with_right, reference
):
    desk.listed("main.shares.two_auctions")
    terms = {"quantity": 1_000_000, "new_shares": 250_000, "new_share_price": 40}
    right = desk.introduce(*RIGHTS, share_close=close, close_with_right=with_right, **terms)
    assert (right.reference, right.class_key) == (reference, "main.rights.two_auctions")


@pytest.mark.parametrize(
    ("first_day", "subscription_ends", "breach"),
    [
        ("2026-04-07", "2026-04-10", None),
        ("2026-04-02", "2026-04-10", "Detailed Rules I § 18(2)"),
        ("2026-04-07", "2026-04-09", "Detailed Rules I § 19"),
    ],
)
def test_rights_trade_from_the_second_session_to_the_third_before_subscription_ends(
    desk, first_day, subscription_ends, breach
):
    days = {"first_day": first_day, "subscription_ends": subscription_ends}
    found = desk.findings(*RIGHTS, price_announced="2026-04-01", **days)["rights_period"]
    assert (None if found.met else found.source) == breach


def test_the_board_departs_from_the_rights_dates_only_with_a_reason(desk):
    case = desk.apply(*RIGHTS, subscription_ends="2026-03-20")
    assert "17 Mar 2026" in refusal(desk.propose, case, terms={"last_day": "2026-03-18"}).message
    desk.resolve(case, terms={"last_day": "2026-03-18", "special_dates": "A faster settlement."})
    assert Introduction.objects.get().last_day == date(2026, 3, 18)


def test_rights_registered_too_late_for_one_session_never_trade(desk):
    case = desk.grant(*RIGHTS, subscription_ends="2026-03-20")
    desk.wake("2026-03-17")
    desk.meet_conditions(case)
    assert not Instrument.objects.exists()
    assert "No session is left" in effects.waiting(case).get().error


def test_a_refusal_bars_the_same_instruments_for_twelve_months(desk):
    desk.resolve(desk.apply(*BONDS), "refused", reasons="Unsafe.")
    desk.wake("2027-03-02")
    assert desk.findings(*BONDS, series="Renamed")["barred"].source == "BondSpot Rules § 7(8)"
    assert "barred" in desk.findings(*BONDS, number=2, series="s-1")
    assert "barred" not in desk.findings(*BONDS, number=2)
    assert "barred" not in desk.findings("both", "main", "corporate_debt")
    desk.wake("2027-03-03")
    assert "barred" not in desk.findings(*BONDS)


def test_renaming_the_bonds_during_reconsideration_does_not_move_the_bar(desk):
    case = desk.resolve(desk.apply(*BONDS), "refused", reasons="Unsafe.").case
    services.ask_to_reconsider(case, desk.issuer, "Look again.")
    services.save_draft(case, desk.issuer, {"series": "Z", "isin": samples.fictional_isin(9)})
    services.submit(case, desk.issuer)
    services.record_opinion(case, desk.officer, "Uphold it.")
    desk.resolve(case, "upheld", reasons="Still unsafe.")
    assert "barred" in desk.findings(*BONDS)


def test_a_refusal_reversed_on_reconsideration_leads_to_a_listing(desk):
    case = desk.resolve(desk.apply(*BONDS), "refused", reasons="Unsafe.").case
    services.ask_to_reconsider(case, desk.issuer, "The term was removed.")
    desk.wake("2026-03-12")
    desk.meet_conditions(desk.resolve(case).case)
    assert Instrument.objects.get().first_day == date(2026, 3, 13)
