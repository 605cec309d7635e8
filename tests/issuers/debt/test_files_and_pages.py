from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange.accounts.roles import Role
from exchange.rulebook import money
from exchange.tables import TableError
from exchange.trading import interest
from exchange.trading.models import InterestTable
from issuers.debt import files
from tests import people
from tests.issuers.debt.test_deadlines import floater

pytestmark = pytest.mark.django_db(databases="__all__")

POLISH = """Tabela odsetkowa
Data;Odsetki narosłe (PLN);Wartość nominalna
14.01.2027;30,09;1 000,00
15.01.2027;0,00;1 000,00
18.01.2027;0,49;1 000,00
""".encode("cp1250")
TERMS = {
    "accrues_from": "2026-07-15",
    "maturity": "2028-01-15",
    "months": 6,
    "day_count": "actual/365",
    "rate": "7.3",
    "par": "1000",
    "since": "2027-01-15",
}


@pytest.fixture
def bond(floor):
    return floater(floor, terms={"record_days": 3})


def test_a_polish_file_of_settlement_days_gives_a_table_for_each_period(bond):
    old, new = files.read(POLISH, bond).rows
    assert (old.last_day, new.first_day) == (date(2027, 1, 14), date(2027, 1, 15))
    assert [each.accrued for each in new.accruals()] == [0, money.parse("0.49")]


def test_days_without_interest_before_a_new_period_show_its_record_day(bond):
    rows = "11,29.59", "12,29.75", "13,0", "14,0", "15,0", "18,0.49"
    data = "\n".join(["Date,Accrued", *(f"2027-01-{row}" for row in rows)]).encode()
    found = [(each.last_day.day, each.record_day) for each in files.read(data, bond).rows]
    assert found == [(14, date(2027, 1, 12)), (18, None)]


@pytest.mark.parametrize(
    ("rows", "problem"),
    [
        ("2027-01-15,0,,,\n2027-01-19,1,,,", "Row 3, column A (Date): The settlement day 18 Jan"),
        ("2027-01-15,0,,,\n2027-01-15,1,,,", "15 Jan 2027 is in the table twice"),
        ("2027-01-15,-1,,,", "from 0 to 1000"),
        ("2027-01-15,0.12345,,,", "at most 4 decimal places"),
        ("2027-01-15,1001,,,", "from 0 to 1000"),
        ("2027-01-15,0,0,,", "above 0"),
        ("2027-01-15,0,900,,\n2027-01-18,0,950,,", "cannot rise"),
        ("2027-01-15,0,,1.2,\n2027-01-18,0,,,", "Row 3, column D (Factor): Give this in every"),
        ("2027-01-15,0,,0,", "A factor is above 0"),
        ("2027-01-15,0,,,PL0000000000", "This table is for"),
        ("2150-01-15,0,,,", "A date is from"),
    ],
)
def test_a_wrong_row_is_named(bond, rows, problem):
    with pytest.raises(TableError) as refused:
        files.read(f"Date,Accrued,Par,Factor,ISIN\n{rows}".encode(), bond)
    assert problem in str(refused.value)


@pytest.mark.parametrize("file_type", ["csv", "xlsx"])
def test_an_export_can_be_uploaded_again(bond, client, file_type):
    answer = client.get(f"/interest-tables/{bond.isin}/export/?file_type={file_type}")
    [again], table = files.read(answer.getvalue(), bond).rows, InterestTable.objects.get()
    assert (again.figures, again.record_day, again.rate) == (
        table.figures,
        date(2027, 1, 12),
        money.parse(6),
    )


def test_an_issuer_publishes_only_after_a_preview(floor, bond, client):
    issuer, url = people.signed_in(floor.issuer), f"/interest-tables/{bond.isin}/"
    preview = issuer.post(f"{url}upload/", {"file": SimpleUploadedFile("t.csv", POLISH)})
    assert "this table will correct" in preview.text
    assert interest.on(bond.isin, date(2027, 1, 18)) is None
    sealed = preview.context["sealed"]
    assert issuer.post(f"{url}publish/", {"sealed": f"{sealed}x"}).status_code == 422
    assert issuer.post(f"{url}publish/", {"sealed": sealed}).status_code == 302
    page = client.get(url).text
    assert "26.47" in page  # 30.25 × 161/184, for 23 December
    assert "Corrected since" in page
    assert "Upload a table" not in page
    assert "18 Jan 2027" in client.get("/interest-tables/?q=bond").text


def test_the_forms_keep_their_errors_beside_the_fields(floor, bond):
    issuer, url = people.signed_in(floor.issuer), f"/interest-tables/{bond.isin}/"
    drafted = issuer.post(f"{url}draft/", TERMS | {"maturity": "2026-01-15"})
    assert list(drafted.context["form"].errors) == ["maturity"]
    uploaded = issuer.post(f"{url}upload/", {"file": SimpleUploadedFile("t.csv", b"a,b\n1,2")})
    assert list(uploaded.context["form"].errors) == ["file"]


def test_the_next_draft_starts_from_the_same_terms_but_not_the_same_rate(floor, bond):
    issuer, url = people.signed_in(floor.issuer), f"/interest-tables/{bond.isin}/draft/"
    issuer.post(url, TERMS | {"floating": "on"})
    form = issuer.get(url).context["form"]
    assert (form["floating"].value(), form["rate"].value()) == (True, None)
    assert f'value="{TERMS["maturity"]}"' in str(form["maturity"])


def test_tables_are_drafted_uploaded_and_read_over_rest(floor, bond, client):
    issuer, url = people.api(floor.issuer), f"/api/v1/bonds/{bond.isin}/"
    upload = {"file": SimpleUploadedFile("t.csv", POLISH)}
    assert len(issuer.post(f"{url}upload/", upload, format="multipart").json()) == 2
    assert issuer.post(f"{url}draft/", TERMS).status_code == 200
    assert client.get(f"{url}accrued/?day=2027-01-25").status_code == 404
    assert issuer.post(f"{url}draft/", TERMS | {"publish": True}).status_code == 201
    assert client.get(f"{url}accrued/?day=2027-01-25").json()["accrued"] == "2.00"
    assert client.get(f"/api/v1/interest-tables/?isin={bond.isin}").json()["count"] == 3
    [duty] = issuer.get("/api/v1/bonds/").json()["results"]
    assert duty["due_at"] == "2028-01-12T16:30:00+01:00"
    assert issuer.post(f"{url}draft/", TERMS | {"maturity": "9999-01-01"}).status_code == 400


def test_another_issuer_can_neither_publish_nor_see_the_duty(floor, bond):
    rival = people.user(Role.ISSUER_ADMIN)
    pages, api = people.signed_in(rival), people.api(rival)
    for step in ("upload", "draft", "publish"):
        assert pages.post(f"/interest-tables/{bond.isin}/{step}/", TERMS).status_code == 404
    for step, form in (("upload", "multipart"), ("draft", "json")):
        answer = api.post(f"/api/v1/bonds/{bond.isin}/{step}/", TERMS, format=form)
        assert answer.status_code == 404
    assert api.get("/api/v1/bonds/").json()["count"] == 0
    assert bond.isin not in pages.get("/bonds/").text
    for user in (floor.issuer, floor.officer):
        assert bond.isin in people.signed_in(user).get("/bonds/").text
