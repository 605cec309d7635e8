import pytest

from exchange.posttrade.models import Cancellation
from tests import people

pytestmark = pytest.mark.django_db(databases="__all__")
STEPS = "announce", "answer", "extend", "suspend", "ask", "explain", "withdraw", "refuse", "cancel"
BODY = {"consents": True, "minutes": 5, "grounds": "Because.", "text": "Because."}


def test_the_whole_procedure_runs_over_rest(slip):
    applicant, other, chair = map(people.api, (*map(slip.supervisor.get, "AB"), slip.chair))
    body = {"note": slip.note("A").number, "mistake": "limit"}
    created = applicant.post("/api/v1/cancellations/", body)
    assert created.status_code == 201
    path = f"/api/v1/cancellations/{created.json()['id']}/"
    [deadline] = chair.post(f"{path}announce/").json()["deadlines"]
    assert deadline["at"].startswith("2026-12-21T10:35")
    assert other.post(f"{path}answer/", {"consents": True}).json()["tally"]["is_met"]
    assert chair.post(f"{path}cancel/").json()["state"] == "cancelled"
    slip.settle()
    assert other.get("/api/v1/contract-notes/").json()["results"][0]["status"] == "cancelled"


def test_a_party_never_learns_who_applied_and_an_outsider_sees_nothing(slip):
    case = slip.apply("A", explanation="private-explanation")
    page, endpoint = case.get_absolute_url(), f"/api/v1/cancellations/{case.pk}/"

    def seen(who):
        client = people.signed_in(slip.supervisor[who])
        paths = (page, endpoint, "/cancellations/", "/api/v1/cancellations/", "/", "/notices/")
        return client.get(page).status_code, "".join(client.get(path).text for path in paths)

    assert seen("B")[0] == 404
    people.signed_in(slip.chair).post(page, {"step": "announce"})
    applicant = slip.supervisor["A"]
    secrets = (">AA", '"AA"', "private-explanation", f"{applicant.name}<")
    assert all(secret in seen("A")[1] for secret in secrets)
    for who, status in (("B", 200), ("D", 404)):
        assert seen(who)[0] == status
        assert not [secret for secret in secrets if secret in seen(who)[1]]


def test_nobody_takes_anothers_step(slip):
    case = slip.announced("A", explanation="A slip.")
    own = {"A": {"withdraw"}, "B": {"answer"}, "D": set()}
    for who, allowed in own.items():
        api = people.api(slip.supervisor[who])
        for step in set(STEPS) - allowed:
            response = api.post(f"/api/v1/cancellations/{case.pk}/{step}/", BODY)
            assert response.status_code == (409 if allowed else 404), (who, step)
    people.signed_in(slip.supervisor["B"]).post(case.get_absolute_url(), {"step": "cancel"})
    assert Cancellation.objects.get().state == "announced"


def test_the_form_says_why_it_is_too_late(slip):
    slip.at("10:30")
    path = f"/contract-notes/{slip.note('A').number}/cancel/"
    client = people.signed_in(slip.supervisor["A"])
    assert "ended at 10:20" in client.get(path).text
    assert "ended at 10:20" in client.post(path, {"mistake": "limit"}).text


def test_an_open_page_reloads_only_when_its_steps_change(slip):
    case, chair = slip.announced("A"), people.signed_in(slip.chair)
    path = f"{case.get_absolute_url()}?stage={chair.get(case.get_absolute_url()).context['stage']}"
    assert "HX-Refresh" not in chair.get(path, headers={"HX-Request": "true"}).headers
    slip.consent(case, "B")
    assert "HX-Refresh" in chair.get(path, headers={"HX-Request": "true"}).headers
