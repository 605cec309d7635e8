import pytest
from django.db import IntegrityError, connection, transaction

from exchange.accounts import audit
from exchange.accounts.models import AuditEntry, Role
from tests import people

pytestmark = pytest.mark.django_db


def _sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


@pytest.mark.parametrize(
    "tamper",
    [
        lambda entry: entry.save(),
        lambda entry: entry.delete(),
        lambda entry: AuditEntry.objects.update(summary="Nothing happened."),
        lambda entry: AuditEntry.objects.all().delete(),
        lambda entry: _sql("UPDATE accounts_auditentry SET summary = 'Nothing happened.'"),
        lambda entry: _sql("DELETE FROM accounts_auditentry"),
    ],
)
def test_an_entry_can_be_neither_changed_nor_deleted(tamper):
    entry = audit.record(None, "test.done", "Something happened.")
    entry.summary = "Nothing happened."
    with pytest.raises(IntegrityError, match="append-only"), transaction.atomic():
        tamper(entry)
    assert AuditEntry.objects.get().summary == "Something happened."


@pytest.mark.django_db(transaction=True)
def test_an_entry_keeps_exchange_time_its_subject_and_the_actors_organisation(set_clock):
    set_clock("2027-03-01T10:00")
    chair, firm = people.user(Role.CHAIR), people.organisation()
    audit.record(chair, "test.done", "Looked at a firm.", subject=firm, depth=2)
    entry = audit.history(firm).get()
    assert (entry.actor, entry.organisation) == (chair, chair.organisation)
    assert (entry.at.date().isoformat(), entry.details) == ("2027-03-01", {"depth": 2})


def test_the_trail_is_searched_by_text_and_by_warsaw_days(administrator, set_clock):
    for at, summary in [("01T23:59", "Apples"), ("02T00:01", "More apples"), ("02T12:00", "Pears")]:
        set_clock(f"2027-03-{at}")
        audit.record(None, "test.done", summary)
    query = {"search": "APPLE", "since": "2.03.2027", "until": "2027-03-02"}
    page = people.signed_in(administrator).get("/audit/", query).context["page"]
    listed = people.api(administrator).get("/api/v1/audit/", query).json()["results"]
    assert (
        [entry.summary for entry in page] == [row["summary"] for row in listed] == ["More apples"]
    )


def test_a_day_that_cannot_be_read_is_quoted_back_as_typed(administrator):
    answer = people.api(administrator).get("/api/v1/audit/", {"since": "%(x)s%"})
    assert "%(x)s%" in answer.json()["fields"]["since"][0]
