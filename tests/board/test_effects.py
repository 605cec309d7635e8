import pytest

from exchange.board import services
from exchange.board.models import Notice
from exchange.board.notices import publish
from exchange.board.procedure import Condition, Effect
from exchange.refusal import Forbidden, Refusal
from tests.board.conftest import ANSWERS, TERMS, applied
from tests.board.procedures import Application, announce


@pytest.fixture
def sweep_at(set_clock):
    def sweep(moment):
        set_clock(moment)
        services.sweep()
        return applied()

    return sweep


def test_an_effect_is_applied_at_the_start_of_its_day_and_only_once(office, case, sweep_at):
    office.resolve(case, terms=TERMS)
    assert case.state == "decided"
    assert sweep_at("2027-02-28T23:59") == []
    assert sweep_at("2027-03-01T00:00") == ["introduced"]
    assert sweep_at("2027-03-01T00:01") == ["introduced"]
    case.refresh_from_db()
    assert case.state == "final"


def test_after_downtime_effects_are_applied_in_the_order_of_their_days(office, issuer, sweep_at):
    later, sooner = (office.file("test.application", issuer, ANSWERS) for _ in range(2))
    office.resolve(later, terms={"first_day": "2027-03-02"})
    office.resolve(sooner, terms={"first_day": "2027-03-01"})
    assert sweep_at("2027-04-01T12:00") == ["introduced", "introduced"]
    times = [each.deadlines.get(kind="effect").done_at for each in (sooner, later)]
    assert times[0] <= times[1]
    steps = [each.events.get(step="effect_applied").pk for each in (sooner, later)]
    assert steps == sorted(steps)


def test_a_condition_holds_an_effect_until_an_officer_confirms_it(office, issuer, case, sweep_at):
    office.resolve(case, terms={**TERMS, "gated": True})
    assert sweep_at("2027-03-05T10:00") == []
    services.send_evidence(case, issuer, "registered", "Registered today.")
    assert sweep_at("2027-03-05T10:01") == []
    with pytest.raises(Forbidden):
        services.confirm_condition(case, issuer, "registered")
    services.confirm_condition(case, office.officer, "registered")
    assert (applied(), case.state) == (["introduced"], "final")


def test_a_condition_that_the_exchange_checks_cannot_be_confirmed_by_hand(
    office, case, sweep_at, monkeypatch
):
    agreements = []
    maker = Condition("maker", "A market maker", holds=lambda: bool(agreements))
    effect = Effect("introduce", "Start", announce("introduced"), conditions=[maker])
    monkeypatch.setattr(Application, "effects", lambda self, resolution: [effect])
    office.resolve(case, terms=TERMS)
    with pytest.raises(Refusal, match="No such condition"):
        services.confirm_condition(case, office.officer, "maker")
    assert sweep_at("2026-12-22T10:00") == []
    agreements.append("signed")
    assert sweep_at("2026-12-22T10:01") == ["introduced"]


@pytest.fixture
def faults(monkeypatch):
    """Makes the first of two effects fail, halfway through, until the list is emptied."""
    faults = [Refusal("taken", "The symbol is taken.")]

    def first(resolution):
        publish("first", "")
        if faults:
            raise faults[0]

    effects = [Effect("first", "First", first), Effect("second", "Second", announce("second"))]
    monkeypatch.setattr(Application, "effects", lambda self, resolution: effects)
    return faults


def test_a_failed_effect_is_undone_reported_once_and_retried(office, case, faults, sweep_at):
    assert office.resolve(case, terms=TERMS).number == "1/2026"
    assert sweep_at("2026-12-21T11:00") == []
    failed = case.deadlines.get(key="first")
    assert (failed.state, failed.failures, failed.error) == ("waiting", 2, "The symbol is taken.")
    told = Notice.objects.filter(title__startswith="Could not take effect")
    assert [notice.recipient for notice in told] == [office.officer]
    faults.clear()
    assert sweep_at("2026-12-21T11:01") == []
    assert sweep_at("2026-12-21T11:03") == ["first", "second"]


def test_an_unexpected_error_does_not_lose_the_resolution(office, case, faults):
    faults[0] = KeyError("oops")
    office.resolve(case, terms=TERMS)
    assert "KeyError" in case.deadlines.get(key="first").error
    faults.clear()
    services.retry(case, office.officer)
    assert (applied(), case.state) == (["first", "second"], "final")


def test_giving_up_a_failed_effect_needs_reasons_and_tells_the_board(office, case, faults):
    office.resolve(case, terms=TERMS)
    with pytest.raises(Refusal, match="Say why"):
        services.abandon(case, office.officer, " ")
    services.abandon(case, office.officer, "The issue was cancelled.")
    assert (applied(), case.state) == ([], "final")
    assert office.board[0].notices.filter(title__startswith="Given up").count() == 1


def test_an_effect_that_has_not_failed_cannot_be_given_up(office, case):
    office.resolve(case, terms=TERMS)
    with pytest.raises(Refusal, match="No effect of this case has failed"):
        services.abandon(case, office.officer, "I would rather not.")


def test_a_notification_takes_effect_without_anybody_deciding(office, issuer, sweep_at):
    case = office.file("test.notification", issuer, {"client": "Fund 1"})
    assert (case.state, case.resolution.number) == ("decided", "")
    assert sweep_at("2026-12-22T23:59") == []
    assert sweep_at("2026-12-23T00:00") == ["allowed"]


def test_an_officers_decision_needs_no_vote_and_takes_no_number(office, issuer, case):
    registration = office.file("test.registration", issuer, {"client": "Fund 1"})
    office.propose(registration)
    assert (registration.state, registration.resolution.number) == ("decided", "")
    assert office.resolve(case, terms=TERMS).number == "1/2026"
