from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from threading import Barrier

import pytest
from django.db import IntegrityError, connection, transaction

from exchange.accounts.models import Grant
from exchange.accounts.roles import Role
from exchange.board import services
from exchange.board.models import Proposal, Resolution
from exchange.board.services import voting
from exchange.refusal import Forbidden, Refusal
from tests.board.conftest import ANSWERS, TERMS, applied
from tests.board.office import Office


def cast(proposal, members, choices):
    for member, choice in zip(members, choices.split(), strict=False):
        services.vote(proposal, member, choice, "I hold its shares.")
    return proposal.state


@pytest.mark.parametrize(
    ("members", "quorum", "majority", "choices", "state"),
    [
        (3, 2, "1/2", "for", "open"),
        (3, 2, "1/2", "for for", "passed"),
        (3, 2, "1/2", "for against", "open"),
        (3, 2, "1/2", "for against for", "passed"),
        (3, 2, "1/2", "for abstain against", "failed"),
        (3, 2, "1/2", "against against", "failed"),
        (3, 2, "1/2", "step_aside for for", "passed"),
        (3, 2, "1/2", "step_aside against", "failed"),
        (3, 2, "1/2", "step_aside step_aside for", "open"),
        (3, 3, "1/2", "for for", "open"),
        (3, 3, "1/2", "for for against", "passed"),
        (4, 2, "1/2", "for for against against", "failed"),
        (5, 2, "2/3", "for for for", "open"),
        (5, 2, "2/3", "for for for for", "passed"),
        (3, 2, "1", "for for for", "passed"),
        (3, 2, "1", "for abstain", "failed"),
    ],
)
def test_quorum_and_majority_decide(settings, issuer, members, quorum, majority, choices, state):
    settings.BOARD_QUORUM, settings.BOARD_MAJORITY = quorum, Fraction(majority)
    office = Office(members)
    proposal = office.propose(office.file("test.application", issuer, ANSWERS), terms=TERMS)
    assert cast(proposal, office.board, choices) == state


def test_whoever_drafted_a_resolution_cannot_pass_it_alone(settings, issuer):
    settings.BOARD_QUORUM = 1
    office = Office(members=0)
    Grant.objects.create(user=office.officer, role=Role.BOARD_MEMBER)
    case = office.file("test.application", issuer, ANSWERS)
    assert services.vote(office.propose(case, terms=TERMS), office.officer, "for") is None
    assert not Resolution.objects.exists()


def test_only_board_members_vote_and_each_only_once(office, case):
    proposal = office.propose(case, terms=TERMS)
    with pytest.raises(Forbidden):
        services.vote(proposal, office.officer, "for")
    services.vote(proposal, office.board[0], "for")
    with pytest.raises(Refusal, match="already voted"):
        services.vote(proposal, office.board[0], "for")


def test_the_vote_of_somebody_who_has_left_the_board_no_longer_counts(office, case):
    proposal = office.propose(case, terms=TERMS)
    services.vote(proposal, office.board[0], "for")
    office.board[0].grants.all().delete()
    assert cast(proposal, office.board[1:], "for") == "open"


def test_a_new_draft_resets_the_votes_but_not_a_conflict(office, case):
    first = office.propose(case, terms=TERMS)
    with pytest.raises(Refusal, match="Name the conflict"):
        services.vote(first, office.board[0], "step_aside")
    cast(first, office.board, "step_aside for")
    second = office.propose(case, terms={**TERMS, "price": "11"})
    assert voting.tally(second).members(None) == office.board[1:]
    with pytest.raises(Refusal, match="stepped aside"):
        services.vote(second, office.board[0], "for")
    with pytest.raises(Refusal, match="taken off the agenda"):
        services.vote(first, office.board[2], "for")


def test_a_supplement_takes_the_draft_off_the_agenda(office, case, issuer):
    office.propose(case, terms=TERMS)
    services.save_draft(case, issuer, {"equity": "1"})
    services.submit(case, issuer)
    assert (case.state, voting.agenda().count()) == ("submitted", 0)


def test_a_draft_that_time_has_overtaken_cannot_pass(office, case, set_clock):
    proposal = office.propose(case, terms={"first_day": "2026-12-22"})
    services.vote(proposal, office.board[0], "for")
    set_clock("2026-12-22T10:00")
    with pytest.raises(Refusal, match="too soon"):
        services.vote(proposal, office.board[1], "for")
    assert proposal.votes.count() == 1


def test_a_grant_needs_a_complete_file_and_reasons_for_each_shortfall(office, issuer):
    case = office.file("test.application", issuer, {**ANSWERS, "equity": "1000"})
    with pytest.raises(Refusal, match="find it complete"):
        services.propose(case, office.officer, "granted", TERMS)
    with pytest.raises(Refusal, match="Not met: Equity"):
        office.propose(case, terms=TERMS)
    resolution = office.resolve(case, terms=TERMS, waivers={"equity": "A new issue is under way."})
    assert resolution.waivers[0]["reasons"] == "A new issue is under way."


def test_numbers_have_no_gaps_and_start_again_each_year(office, issuer, set_clock):
    cases = [office.file("test.application", issuer, ANSWERS) for _ in range(4)]
    assert office.resolve(cases[0], terms=TERMS).number == "1/2026"
    with transaction.atomic():
        office.resolve(cases[1], terms=TERMS)
        transaction.set_rollback(True)
    assert office.resolve(cases[2], terms=TERMS).number == "2/2026"
    set_clock("2027-01-01T00:30")
    assert office.resolve(cases[3], terms=TERMS).number == "1/2027"


def test_the_database_refuses_to_change_a_resolution(office, case):
    office.resolve(case, terms=TERMS)
    with pytest.raises(IntegrityError), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("UPDATE board_resolution SET text = 'Something else'")


def at_once(*jobs):
    barrier = Barrier(len(jobs))

    def run(job):
        try:
            barrier.wait()
            return job()
        except Refusal as refusal:
            return refusal.reason
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def voter(proposal, member):
    return lambda: str(services.vote(Proposal.objects.get(pk=proposal.pk), member, "for"))


@pytest.mark.postgres
@pytest.mark.skipif(connection.vendor != "postgresql", reason="DATABASE_URL is not set")
@pytest.mark.django_db(transaction=True)
class TestRaces:
    def test_two_deciding_votes_at_once_pass_one_resolution(self, office, issuer):
        for serial in range(1, 6):
            case = office.file("test.application", issuer, ANSWERS)
            proposal = office.propose(case, terms=TERMS)
            services.vote(proposal, office.board[0], "for")
            results = at_once(*(voter(proposal, member) for member in office.board[1:]))
            assert sorted(results) == [f"Resolution {serial}/2026", "voting_ended"]
            assert case.deadlines.filter(kind="effect").count() == 1

    def test_resolutions_passed_at_once_take_consecutive_numbers(self, office, issuer):
        cases = [office.file("test.application", issuer, ANSWERS) for _ in range(4)]
        drafts = [office.propose(case, terms=TERMS) for case in cases]
        for draft in drafts:
            services.vote(draft, office.board[0], "for")
        results = at_once(*(voter(draft, office.board[1]) for draft in drafts))
        assert sorted(results) == [f"Resolution {serial}/2026" for serial in (1, 2, 3, 4)]

    def test_sweeps_at_once_apply_an_effect_once(self, office, case, set_clock):
        office.resolve(case, terms=TERMS)
        set_clock("2027-03-01T00:00")
        at_once(*[services.sweep] * 4)
        assert applied() == ["introduced"]
