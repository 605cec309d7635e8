from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange.accounts.models import AuditEntry
from exchange.tables import TableError
from listings import rate_files, rates
from tests import people

FRIDAY = date(2026, 2, 27)
EXPECTED = {"EUR": Decimal("4.2512"), "HUF": Decimal("0.011034")}
ARCHIVE = """data;1EUR;100HUF;1XDR;nr tabeli;pełny numer tabeli;
;euro;forint (Węgry);SDR (MFW);
20260227;4,2512;1,1034;5,1000;40;040/A/NBP/2026;

kod ISO;EUR;HUF;XDR;
nazwa waluty;euro;forint (Węgry);SDR (MFW);
liczba jednostek;1;100;1;
"""


@pytest.mark.parametrize(
    "content",
    [
        ARCHIVE.encode("cp1250"),
        ARCHIVE.encode("utf-16"),
        b"Date,Code,Rate\n2026-02-27,eur,4.2512\n2026-02-27,100 HUF,1.1034\n",
        b"Date,Code,Units,Rate\n2026-02-27,EUR,1,4.2512\n2026-02-27,HUF,100,1.1034\n",
        b"Date,EUR,1 HUF\n27 Feb 2026,4.2512,0.011034\n27 Feb 2026,4.2512,\n",
        "Kursy NBP\n\nData;Kod waluty;Kurs średni\n27.02.2026;1 EUR;4,2512\n"
        "27.02.2026;100 HUF;1,1034\n".encode(),
    ],
)
def test_the_archive_and_plain_lists_give_the_rate_of_one_unit(desk, content):
    quotes = rate_files.read(content).rows
    assert {(each.day, each.currency): each.rate for each in quotes} == {
        (FRIDAY, code): rate for code, rate in EXPECTED.items()
    }


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("2026-02-27,HUF,1.1034", "how many units"),
        ("2026-02-27,EUR,42512", "up to 20"),
        ("2026-02-27,EUR,0", "above 0"),
        ("2026-02-27,EUR,", "no rate"),
        ("2026-02-27,euro,4.25", "such as EUR"),
        ("2026-02-27,ZZZ,4.25", "no currency"),
        ("2026-02-28,EUR,4.25", "not a business day"),
        ("2026-03-03,EUR,4.25", "to today"),
        ("2026-02-26,USD,3.80", "another USD rate"),
    ],
)
def test_a_bad_row_is_named_with_its_cause(desk, row, cause):
    with pytest.raises(TableError, match=f"Row 3.*{cause}"):
        rate_files.read(f"Date,Code,Rate\n2026-02-26,USD,3.75\n{row}\n".encode())


@pytest.mark.parametrize(
    ("filed_on", "table"),
    [("2026-04-07", "2026-04-03"), ("2026-12-28", "2026-12-23"), ("2027-01-04", "2026-12-31")],
)
def test_the_table_in_force_skips_holidays_but_not_days_without_a_session(filed_on, table):
    assert rates.table_day(date.fromisoformat(filed_on)) == date.fromisoformat(table)


def test_an_officer_imports_a_file_and_corrects_a_rate_and_the_old_one_is_audited(desk):
    officer = people.signed_in(desk.officer)
    upload = SimpleUploadedFile("archive.csv", ARCHIVE.encode("cp1250"))
    officer.post("/exchange-rates/", {"import": "1", "file": upload})
    assert rates.on(FRIDAY) == {"PLN": 1, **EXPECTED}
    typed = {"day": "27.02.2026", "currency": "HUF", "rate": "1,2001"}
    assert "1 corrected" in officer.post("/exchange-rates/", typed, follow=True).text
    assert rates.on(FRIDAY)["HUF"] == Decimal("0.012001")
    assert AuditEntry.objects.first().details["was"] == {"HUF on 2026-02-27": "0.011034"}


def test_a_file_with_one_bad_row_imports_nothing(desk):
    upload = SimpleUploadedFile("r.csv", b"Date,EUR\n2026-02-27,4.25\n2026-02-28,4.25\n")
    page = people.signed_in(desk.officer).post("/exchange-rates/", {"import": "1", "file": upload})
    assert "Row 3" in page.text
    assert rates.on(FRIDAY) == {"PLN": 1}


def test_an_issuer_reads_rates_but_cannot_set_them(desk):
    desk.rate("2026-02-27", "EUR", "4.25")
    issuer = people.signed_in(desk.issuer)
    assert "4.2500" in issuer.get("/exchange-rates/").text
    typed = {"day": "2026-02-27", "currency": "EUR", "rate": "1"}
    assert issuer.post("/exchange-rates/", typed).status_code == 403


def test_an_officer_is_reminded_of_the_rates_that_open_drafts_need(desk):
    officer = people.signed_in(desk.officer)
    assert "NBP" not in officer.get("/").text
    desk.draft("introduction", "globalconnect", "shares", currency="USD")
    assert "need: EUR, USD." in officer.get("/").text
    desk.rate("2026-02-27", "EUR", "4.25")
    desk.rate("2026-02-27", "USD", "3.75")
    assert "NBP" not in officer.get("/").text


@pytest.mark.parametrize("typed", ["[1]", "{}", "[" * 5_000], ids=range(3))
def test_what_an_issuer_types_as_a_currency_cannot_break_the_officers_home(desk, typed):
    desk.draft("both", "main", "shares", currency=typed)
    assert "Enter the NBP rates" in people.signed_in(desk.officer).get("/").text
