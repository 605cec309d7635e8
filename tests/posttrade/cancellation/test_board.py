import re

import pytest

from exchange.board import services as cases
from exchange.posttrade.cancellation import disputes, services
from exchange.posttrade.models import Dispute
from exchange.refusal import Refusal
from exchange.rulebook.money import parse
from exchange.trading.models import Order, Trade
from tests import people
from tests.board.office import Office

pytestmark = pytest.mark.django_db(databases="__all__")


@pytest.fixture
def office():
    return Office()


@pytest.fixture
def quarrel(market, office):
    """A's claim against B about a BondSpot trade, with mediation asked for."""
    market.rig.list("BS", "bondspot.debt", "100.00", par=parse(1000))
    note = market.trade("A", "B", 100, "100.00", "BS")
    answers = {"note": note.number, "claim": "Our order came first.", "mediation": "yes"}
    office.file("posttrade.dispute", market.supervisor["A"], answers)
    return Dispute.objects.get()


def standing():
    return sorted(Trade.objects.standing().values_list("number", flat=True))


def ask_the_board(slip, office, application):
    answers = {"application": application.pk, "grounds": "It would ruin the client."}
    return office.file("posttrade.cancellation", slip.supervisor["A"], answers)


def invalidation(office, **answers):
    answers = {"course": "go_on", "grounds": "A fault.", **answers}
    return office.file("posttrade.invalidation", office.officer, answers)


def test_the_board_cancels_without_consent_within_the_hour(slip, office):
    application = slip.announced("A")
    services.answer(application, slip.supervisor["B"], False)
    case = ask_the_board(slip, office, application)
    page = people.signed_in(office.board[0]).get(case.get_absolute_url()).text
    assert re.search(r'>11:05:\d\d</time> <span [^>]*role="timer"', page)
    slip.at("11:04")
    services.sweep()
    resolution = office.resolve(case)
    slip.settle()
    assert (standing(), resolution.public) == ([1], False)


def test_the_board_cannot_cancel_after_the_hour(slip, office):
    case = ask_the_board(slip, office, slip.apply("A"))
    slip.at("11:06")
    with pytest.raises(Refusal, match=r"until 11:05.*§ 88\(1\)"):
        office.resolve(case)


def test_invalid_prices_void_the_periods_trades_and_end_their_orders(market, office):
    market.trade("A", "B", 10, "60.00")
    market.at("10:10")
    offer, bystander = market.enter("B", "sell", 50, "61.00"), market.enter("C", "buy", 1, "59.00")
    market.enter("A", "buy", 10, "61.00")
    office.resolve(invalidation(office, scope="prices", instrument="DEMO", first="10:05"))
    market.settle()
    removals = dict(Order.objects.values_list("order_id", "removal"))
    assert (standing(), removals[offer], removals[bystander]) == ([1], "invalidated", "")
    assert (market.quote().last, market.quote().phase) == (parse(60), "continuous")


def test_an_invalid_day_waits_for_the_last_trades_and_stops_only_its_market(slip, office):
    slip.trade("A", "B", 10, "60.00")
    case = invalidation(office, scope="day", market="newconnect", course="stop_and_clear")
    slip.trade("A", "B", 10, "11.00", "NEW", project=False)
    office.resolve(case)
    slip.settle()
    cases.sweep()
    slip.settle()
    assert standing() == [3]
    assert (slip.quote("NEW").phase, slip.quote().phase) == ("suspended", "continuous")
    slip.at("2026-12-22T10:00")
    assert (slip.quote("NEW").phase, slip.quote("NEW").reference) == ("continuous", parse(10))


@pytest.mark.parametrize(
    ("answers", "too_late", "until"),
    [
        ({"scope": "prices", "instrument": "DEMO", "first": "9:00"}, "10:31", "10:30"),
        ({"scope": "day", "market": "main"}, "17:36", "17:35"),
    ],
)
def test_an_invalidation_has_thirty_minutes(market, office, answers, too_late, until):
    market.trade("A", "B", 10, "60.00")
    case = invalidation(office, **answers)
    market.at(too_late)
    with pytest.raises(Refusal, match=rf"until {until}.*§ 8\(2\)"):
        office.resolve(case)


def test_bondspot_can_invalidate_until_midnight_and_the_chair_can_move_it(market, office):
    market.rig.list("BS", "bondspot.debt", "100.00", par=parse(1000))
    market.trade("A", "B", 100, "100.00", "BS")
    market.at("23:00")
    office.officer = market.chair
    case = invalidation(office, scope="prices", instrument="BS", first="10:00", last="10:00")
    page = people.signed_in(market.chair).get(case.get_absolute_url()).text
    assert 'data-until="2026-12-21T23:59:59' in page
    office.resolve(case)
    market.settle()
    assert standing() == []


def test_a_dispute_that_both_settle_needs_no_ruling(market, quarrel):
    disputes.agree(quarrel, market.supervisor["B"])
    disputes.propose(quarrel, market.chair, "B pays 100.", 2)
    disputes.accept(quarrel, market.supervisor["A"])
    assert quarrel.stage == "mediation"
    disputes.accept(quarrel, market.supervisor["B"])
    assert (quarrel.stage, Dispute.objects.get().case.state) == ("settled", "withdrawn")


def test_a_settlement_waits_while_the_applicant_has_no_supervising_broker(market, quarrel):
    disputes.agree(quarrel, market.supervisor["B"])
    disputes.propose(quarrel, market.chair, "B pays 100.", 2)
    disputes.accept(quarrel, market.supervisor["A"])
    market.supervisor["A"].is_active = False
    market.supervisor["A"].save()
    answer = people.api(market.supervisor["B"]).post(f"/api/v1/disputes/{quarrel.pk}/accept/")
    assert answer.status_code == 409
    assert Dispute.objects.get().accepted_by == ["AA"]


@pytest.mark.parametrize("outcome", ["granted", "refused"])
def test_the_board_rules_only_after_mediation_and_a_hearing(market, office, quarrel, outcome):
    def rule():
        office.resolve(quarrel.case, outcome, {"ruling": "B pays 100."}, reasons="Priority.")

    with pytest.raises(Refusal, match="may still settle"):
        rule()
    disputes.decline(quarrel, market.supervisor["B"])
    with pytest.raises(Refusal, match=r"§ 65\(7\)"):
        rule()
    disputes.speak(quarrel, market.supervisor["B"], "It did not.")
    rule()
    disputes.sweep()
    assert Dispute.objects.get().case.state == "final"
    assert (
        "Priority." in people.signed_in(market.supervisor["B"]).get(quarrel.get_absolute_url()).text
    )


def test_mediation_ends_after_24_hours_and_a_claim_is_late_after_18(market, office, quarrel):
    market.at("18:01")
    answers = {"note": market.note("B").number, "claim": "No.", "mediation": "no"}
    with pytest.raises(Refusal, match="18:00"):
        office.file("posttrade.dispute", market.supervisor["B"], answers)
    market.at("2026-12-22T10:01")
    disputes.sweep()
    assert Dispute.objects.get().stage == "board"


def test_only_its_parties_and_the_exchange_reach_a_dispute(market, quarrel):
    page, endpoint = quarrel.get_absolute_url(), f"/api/v1/disputes/{quarrel.pk}/"
    outsider, respondent = market.supervisor["C"], market.supervisor["B"]
    assert people.signed_in(outsider).get(page).status_code == 404
    assert "Dispute about" not in people.signed_in(outsider).get("/cancellations/").text
    assert people.api(outsider).get("/api/v1/disputes/").json()["results"] == []
    assert people.api(outsider).post(f"{endpoint}agree/").status_code == 404
    assert "Dispute about" in people.signed_in(respondent).get("/").text
    assert people.api(respondent).post(f"{endpoint}agree/").json()["stage"] == "mediation"
    assert page in people.signed_in(market.chair).get(quarrel.case.get_absolute_url()).text
