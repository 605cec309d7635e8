from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError

from exchange.accounts import audit
from exchange.accounts.roles import Kind, Role
from exchange.board import services
from exchange.board.samples import complete_with_placeholders, placeholder_pdf
from exchange.board.services import Verdict, reviews
from exchange.refusal import Forbidden, Refusal
from tests import people
from tests.board.conftest import ANSWERS, TERMS
from tests.board.procedures import Application


@pytest.fixture
def draft(issuer):
    return services.open_case("test.application", issuer, ANSWERS)


def missing(case):
    return [entry.key for entry in services.checklist(case).problems]


def test_later_questions_follow_earlier_answers(draft, issuer):
    assert missing(draft) == ["transferable", "statute"]
    services.save_draft(draft, issuer, {"foreign": True})
    assert missing(draft) == ["legal_opinion", "transferable", "statute"]


def test_a_draft_keeps_a_wrong_answer_as_typed_and_cannot_be_submitted_with_it(draft, issuer):
    complete_with_placeholders(draft, issuer)
    services.save_draft(draft, issuer, {"equity": "about five million"})
    assert draft.draft["equity"] == "about five million"
    with pytest.raises(Refusal, match="Equity in PLN") as refused:
        services.submit(draft, issuer)
    assert (refused.value.field, refused.value.rule) == ("equity", "I § 3")


@pytest.mark.parametrize(
    "answers",
    [
        {"series": {"a": 1}},
        {"series": ["a", "b"]},
        {"series": "a\0"},
        {"series": "a" * 20_001},
        {"equity": True},
        {"transferable": "perhaps"},
        {"holders": "everybody"},
        {"holders": [{"surprise": 1}]},
        {"holders": [{"name": "a"}] * 201},
        {"kind": "bonds"},
    ],
)
def test_an_answer_that_cannot_be_kept_is_refused_by_name(draft, issuer, answers):
    with pytest.raises(Refusal) as refused:
        services.save_draft(draft, issuer, answers)
    assert [refused.value.field] == list(answers)


def test_a_figure_too_large_for_arithmetic_is_marked_wrong(draft, issuer):
    services.save_draft(draft, issuer, {"equity": "9" * 25})
    assert "equity" in missing(draft)


def test_only_a_requirement_that_cannot_be_waived_stops_the_submission(draft, issuer):
    complete_with_placeholders(draft, issuer)
    services.save_draft(draft, issuer, {"equity": "-1"})
    with pytest.raises(Refusal, match=r"The issuer is solvent.*Test § 2"):
        services.submit(draft, issuer)
    services.save_draft(draft, issuer, {"equity": "1 999 999,99"})
    assert services.submit(draft, issuer).answers["equity"] == Decimal("1999999.99")


def test_an_unverified_organisation_can_prepare_but_not_submit(db):
    newcomer = people.user(Role.ISSUER_ADMIN, of=people.organisation(Kind.ISSUER, verified=False))
    case = services.open_case("test.notification", newcomer, {"client": "Fund 1"})
    with pytest.raises(Refusal, match="yet to verify"):
        services.submit(case, newcomer)


def test_only_the_declared_roles_can_open_a_case(office, issuer):
    for key, person in [
        ("test.application", people.user(Role.TRADER)),
        ("test.application", office.officer),
        ("test.exclusion", issuer),
        ("test.exclusion", people.user(Role.CHAIR)),
    ]:
        with pytest.raises(Forbidden):
            services.open_case(key, person)


def test_a_procedure_can_undo_a_submission(draft, issuer, monkeypatch):
    def refuse(self, case):
        raise Refusal("no", "Not today.")

    monkeypatch.setattr(Application, "on_submitted", refuse)
    complete_with_placeholders(draft, issuer)
    with pytest.raises(Refusal, match="Not today"):
        services.submit(draft, issuer)
    draft.refresh_from_db()
    assert (draft.state, draft.versions.count(), draft.deadlines.count()) == ("draft", 0, 0)
    assert [entry.action for entry in audit.history(draft)] == ["case.opened"]


def test_a_supplement_is_a_new_version_and_restarts_the_clock(case, issuer, set_clock):
    assert case.due_on == date(2027, 1, 8)
    with pytest.raises(Refusal, match="Nothing differs"):
        services.submit(case, issuer)
    set_clock("2027-01-04T10:00")
    services.save_draft(case, issuer, {"series": "B"})
    assert (case.answers["series"], case.title) == ("A", "Introduction of series A")
    services.submit(case, issuer)
    assert [each.answers["series"] for each in case.versions.all()] == ["A", "B"]
    assert (case.due_on, case.filed_on) == (date(2027, 1, 19), date(2026, 12, 21))
    with pytest.raises(IntegrityError):
        case.versions.update(values={})


def test_a_request_stops_the_clock_and_the_answer_restarts_it(office, case, issuer, set_clock):
    services.request_information(case, office.officer, "Which series?", date(2027, 3, 31))
    set_clock("2027-03-22T10:00")
    services.sweep()
    assert not case.events.filter(step="overdue").exists()
    services.answer(case, issuer, "Series A.", [placeholder_pdf("letter")])
    assert (case.state, case.due_on, case.version.number) == ("submitted", date(2027, 4, 6), 1)


def test_a_request_left_unanswered_returns_the_case_to_the_officer(office, case, set_clock):
    services.request_information(case, office.officer, "Which series?", date(2026, 12, 23))
    set_clock("2026-12-23T23:59")
    services.sweep()
    case.refresh_from_db()
    assert case.state == "information_requested"
    set_clock("2026-12-29T09:00")
    services.sweep()
    case.refresh_from_db()
    assert (case.state, case.due_on) == ("submitted", date(2027, 1, 12))


def test_a_missed_time_to_decide_is_reported_once(office, case, set_clock):
    set_clock("2027-01-09T00:00")
    services.sweep()
    services.sweep()
    assert office.board[0].notices.filter(title__startswith="The time to decide").count() == 1
    assert case.is_overdue


def test_an_agreed_deadline_replaces_the_one_in_the_rules(office, case, set_clock):
    services.agree_deadline(case, office.officer, date(2027, 2, 1), "By letter of today.")
    set_clock("2027-01-20T10:00")
    services.sweep()
    assert (case.due_on, case.events.filter(step="overdue").count()) == (date(2027, 2, 1), 0)


def test_a_verdict_lasts_until_its_own_item_changes(office, case, issuer):
    verdicts = {"series": Verdict(True), "statute": Verdict(False, "Unsigned.")}
    services.review(case, office.officer, verdicts)
    with pytest.raises(Refusal, match="deficient: Articles of association"):
        services.complete(case, office.officer)
    services.request_information(case, office.officer, "Sign it, please.")
    services.attach(case, issuer, "statute", placeholder_pdf("signed"))
    services.answer(case, issuer, "Signed.")
    assert (case.version.number, list(reviews.verdicts(case))) == (2, ["series"])
    services.complete(case, office.officer)
    assert case.state == "complete"


def test_a_withdrawn_case_leaves_the_agenda_and_cannot_go_on(office, case, issuer):
    proposal = office.propose(case, terms=TERMS)
    with pytest.raises(Forbidden):
        services.withdraw(case, office.officer)
    services.withdraw(case, issuer)
    assert (case.state, case.due_on) == ("withdrawn", None)
    with pytest.raises(Refusal, match="Voting on this draft has ended"):
        services.vote(proposal, office.board[0], "for")
    with pytest.raises(Refusal, match="Withdrawn"):
        services.save_draft(case, issuer, {"series": "B"})


def test_each_step_is_audited_and_told_to_those_concerned(
    office, issuer, rival, mailoutbox, django_capture_on_commit_callbacks
):
    colleague = people.user(Role.ISSUER_STAFF, of=issuer.organisation)
    with django_capture_on_commit_callbacks(execute=True):
        case = office.file("test.application", issuer, ANSWERS)
    assert [entry.action for entry in audit.history(case)] == ["case.submitted", "case.opened"]
    told = {issuer, colleague, office.officer}
    assert {mail.to[0] for mail in mailoutbox} == {person.email for person in told}
    assert all(person.notices.count() == 1 for person in told)
    assert case.get_absolute_url() in mailoutbox[0].body
