from datetime import date

import pytest

from exchange.board import services
from exchange.board.models import Case, Penalty, PublicNotice
from exchange.board.samples import placeholder_pdf
from exchange.board.sanctions import payments
from exchange.refusal import Refusal
from exchange.trading import instruments
from issuers.models import Duty
from issuers.reports import drafts, release
from issuers.supervision import designations
from tests import people
from tests.issuers.reports.steps import codes, list_for, owed, publish, sweep

REASONS = {"reasons": "Investors were left in the dark."}


@pytest.fixture
def move(office, issuer):
    def motion(key, **answers):
        return office.file(f"issuers.{key}", office.officer, answers, about=issuer.organisation)

    return motion


@pytest.fixture
def fine(office):
    def impose(case, amount, **terms):
        return office.resolve(case, terms={"penalty": "fine", "amount": amount, **terms}, **REASONS)

    return impose


def duty_of(kind):
    return Duty.objects.open().get(kind_key=kind)


def test_a_request_for_explanation_reaches_the_issuer_alone(move, office, issuer, rival):
    case = move("explanation", request="Send the loan agreement.")
    assert (case.state, case.due_on) == ("information_requested", date(2025, 12, 4))
    assert issuer.notices.filter(body__contains="Send the loan agreement.").exists()
    assert people.signed_in(rival).get(case.get_absolute_url()).status_code == 404
    services.answer(case, issuer, "Attached.", [placeholder_pdf()])
    office.propose(case, terms={"conclusion": "The loan was properly reported."})
    assert case.state == "final"
    assert not case.resolution.public


def test_an_order_to_publish_is_met_by_a_report_that_explains_the_delay(move, office, issuer):
    office.propose(move("publication", information="The lost lawsuit"), **REASONS)
    assert owed(issuer)["The lost lawsuit"] == "2025-12-02"
    draft = drafts.start_for(issuer, duty_of("omitted"))
    assert drafts.start_for(issuer, duty_of("omitted")) == draft
    drafts.save(draft, issuer, {"subject": "Lawsuit", "text": "We lost."})
    with pytest.raises(Refusal, match="§ 20a"):
        release.send(draft, issuer)
    drafts.save(draft, issuer, {"why_late": "An oversight."})
    release.send(draft, issuer)
    assert "The lost lawsuit" not in owed(issuer)


def test_an_analysis_has_40_business_days_and_a_further_one_at_least_20(move, office, issuer):
    further = {"work": "other_firm", "scope": "Liquidity"}
    with pytest.raises(Refusal, match="An ordered analysis was published"):
        move("further_analysis", **further)
    office.resolve(move("analysis", grounds=["worse"], doubts="A private tip."), **REASONS)
    # December has 19 more business days, January 20, and 2 February is the fortieth.
    assert duty_of("analysis").due_on == date(2026, 2, 2)
    assert "private tip" not in PublicNotice.objects.get().body
    publish(issuer, "analysis", duty=duty_of("analysis").pk)
    assert duty_of("order_notice").due_on == date(2025, 12, 2)
    case = move("further_analysis", **further)
    with pytest.raises(Refusal, match=r"from 2 Jan 2026.*§ 19\(4\)"):
        office.resolve(case, terms={"due_on": "2025-12-31"}, **REASONS)
    office.resolve(case, terms={"due_on": "2026-01-02"}, **REASONS)
    assert duty_of("analysis").due_on == date(2026, 1, 2)


def test_a_penalty_needs_reasons_and_a_warning_is_final_at_once(move, office):
    case = move("penalty", breach="Late.")
    with pytest.raises(Refusal, match="needs reasons"):
        office.resolve(case, terms={"penalty": "warning"})
    office.resolve(case, terms={"penalty": "warning"}, **REASONS)
    assert PublicNotice.objects.get().title.endswith("is given a warning")


def test_the_fines_for_one_breach_add_up_to_50000_at_most(move, fine):
    first = move("penalty", breach="Silent.")
    with pytest.raises(Refusal, match="50000"):
        fine(first, "50000.01")
    fine(first, "30000")
    fine(second := move("penalty", breach="Still silent.", earlier=first.pk), "15000")
    third = move("penalty", breach="And still.", earlier=second.pk)
    with pytest.raises(Refusal, match="5000"):
        fine(third, "5000.01")
    assert fine(third, "5000")
    assert fine(move("penalty", breach="Another matter."), "50000")


def test_two_motions_about_one_report_cannot_pass_the_limit_together(move, office, set_clock):
    set_clock("2026-02-02T10:00")
    terms, duty = {"penalty": "fine", "amount": "30000"}, duty_of("timetable")
    first, second = (move("penalty", breach="No timetable.", duty=duty.pk) for _ in range(2))
    waiting = office.propose(second, terms=terms, **REASONS)
    office.resolve(first, terms=terms, **REASONS)
    with pytest.raises(Refusal, match=r"20,000.*§ 20b\(3\)"):
        services.vote(waiting, office.board[0], "for")


def test_an_unchallenged_fine_is_published_and_payable_within_14_days(
    move, fine, issuer, rival, set_clock
):
    fine(move("penalty", breach="Late."), "8000")
    set_clock("2025-12-15T23:00")
    sweep()
    assert (Penalty.objects.get().state, PublicNotice.objects.count()) == ("stayed", 0)
    set_clock("2025-12-16T00:01")
    sweep()
    [seen] = people.api(issuer).get("/api/v1/penalties/").json()["results"]
    assert (seen["state"], seen["pay_by"]) == ("payable", "2025-12-30")
    assert people.api(rival).get("/api/v1/penalties/").json()["results"] == []
    assert "is fined" in PublicNotice.objects.get().title
    proof = {"beneficiary": "Fictional Foundation", "beneficiary_krs": "0000000001"}
    penalty = Penalty.objects.get()
    payments.send_proof(
        penalty, issuer, **proof, paid_on=date(2025, 12, 16), files=[placeholder_pdf()]
    )
    assert penalty.state == "proof_sent"


def test_reconsideration_stays_a_fine_and_cannot_raise_it(move, fine, office, issuer, set_clock):
    remedy = {"remedy": "The loan's terms", "remedy_by": "2026-01-20", "remedy_is_report": "yes"}
    fine(case := move("penalty", breach="Late."), "8000", **remedy)
    assert owed(issuer)["The loan's terms"] == "2026-01-20"
    services.ask_to_reconsider(case, issuer, "It was a day late.")
    set_clock("2026-01-05T10:00")
    sweep()
    assert Penalty.objects.get().state == "stayed"
    services.record_opinion(case, office.officer, "Reduce it.")
    with pytest.raises(Refusal, match=r"cannot raise.*§ 20b\(8\)"):
        fine(case, "8000.01")
    office.resolve(case, "repealed")
    assert Penalty.objects.get().state == "repealed"
    assert "The loan's terms" not in owed(issuer)
    assert not PublicNotice.objects.exists()


def test_the_board_gives_and_lifts_a_designation_in_each_markets_code(move, office, issuer, client):
    shares, bond = (
        issuer.organisation.instruments.get(),
        list_for(issuer.organisation, "bondspot.debt"),
    )
    with pytest.raises(Refusal, match="has a symbol for it"):
        move("designation", code="1", basis="Report 4/2025")
    office.resolve(move("designation", code="6", basis="Report 4/2025"))
    assert (codes(shares), codes(bond)) == (["6"], ["li"])
    quoted = client.get(f"/api/v1/instruments/{shares.symbol}/").json()
    assert quoted["marks"][0]["explanation"] == "In liquidation"
    key = designations.in_force().get(instrument=shares).key
    case = move("designation_lifted", marks=[f"{shares} {key}"], basis="It was revoked.")
    assert "is lifted" in office.resolve(case).text
    assert (codes(shares), codes(bond)) == ([], ["li"])


def test_bondspots_symbols_follow_the_facts(issuer, set_clock):
    bond = list_for(issuer.organisation, "bondspot.debt", market_makers=["AUTO"])
    instruments.suspend(bond, reason="Pending news")
    set_clock("2026-02-02T10:00")
    sweep()
    assert codes(bond) == ["an", "pr", "zw"]
    assert codes(issuer.organisation.instruments.get(market="main")) == []
    publish(issuer, "timetable", year=2026, annual="2026-05-19", half_year="2026-09-25")
    publish(issuer, "bankruptcy")
    instruments.update_listing(bond, market_makers=[])
    sweep()
    assert codes(bond) == ["up", "zw"]
    assert Case.objects.count() == 1


def test_restricted_us_shares_are_designated_by_their_class(issuer):
    plain = list_for(issuer.organisation, "main.regulation_s", symbol="US-REGS")
    both = list_for(issuer.organisation, "main.regulation_s", symbol="US-S144")
    sweep()
    assert (codes(plain), codes(both)) == (["18"], ["19"])


def test_the_legend_has_the_23_designations_and_bondspots_11_symbols(db, client):
    listed = [each["code"] for each in client.get("/api/v1/designations/").json()["results"]]
    assert listed[:23] == [str(number) for number in range(1, 24)]
    assert " ".join(listed[24:35]) == "od bo on rw br an zw pr up re li"
    assert "BondSpot Rules Annex 2 § 35(11)" in client.get("/designations/").text
