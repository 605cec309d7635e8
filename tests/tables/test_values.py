from datetime import date
from decimal import Decimal

import pytest

from exchange.tables import Hints
from exchange.tables.dates import parse_date
from tests.tables.prices import refusal, table


def column(heading, *cells, delimiter="\t"):
    price = ("1",) if heading != "Price" else ()
    header = ("Name", *(("Price",) if price else ()), heading)
    rows = [header, *(("Alfa", *price, f'"{cell}"') for cell in cells)]
    return "\n".join(delimiter.join(row) for row in rows)


def numbers(text, key="price", **options):
    return [row.get_number(key) for row in table(text, **options).rows]


def days(*cells, **options):
    return [row.get_day("day") for row in table(column("Date", *cells), **options).rows]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12,50", "12.5"),
        ("1 234,5", "1234.5"),
        ("1\u00a0234\u202f567.25", "1234567.25"),
        ("1.234,567", "1234.567"),
        ("1,234.567", "1234.567"),
        ("1'234.50", "1234.5"),
        ("1.234.567", "1234567"),
        ("0,123", "0.123"),
        ("1234,567", "1234.567"),
        (",5", "0.5"),
        ("−3,5", "-3.5"),
        ("(3.5)", "-3.5"),
        ("+3", "3"),
        ("1,5E+03", "1500"),
        ("12,50 zł", "12.5"),
        ("EUR 12.50", "12.5"),
        ("99,5%", "99.5"),
        ("'12.5", "12.5"),
    ],
)
def test_a_number_is_read_in_any_usual_spelling(text, value):
    assert numbers(column("Price", text)) == [Decimal(value)]


@pytest.mark.parametrize(
    "text", ["12 50", "1,2,3", "1.234,567.8", "NaN", "inf", "1e999", "9" * 30, ".", "#N/A", "١٢"]
)
def test_what_is_not_a_usable_number_is_refused(text):
    assert refusal(column("Price", text)).startswith("Row 2, column B (Price): “")


def test_the_rest_of_the_column_settles_a_doubtful_number():
    assert numbers(column("Price", "1,234", "2,5"))[0] == Decimal("1.234")
    assert numbers(column("Price", "1,234", "2.5"))[0] == 1234


def test_each_column_has_its_own_decimal_mark_and_else_borrows_one():
    text = "Name\tPrice\tCena nominalna\nAlfa\t1,234\t1,234\nBeta\t2,5\t{}"
    assert numbers(text.format("2.5"), "par")[0] == 1234
    assert numbers(text.format("2"), "par")[0] == Decimal("1.234")


@pytest.mark.parametrize(("delimiter", "text"), [(";", "1,234"), (",", "1.234")])
def test_the_delimiter_settles_its_own_usual_decimal_mark(delimiter, text):
    assert numbers(column("Price", text, delimiter=delimiter)) == [Decimal("1.234")]


@pytest.mark.parametrize(
    "text",
    [
        column("Price", "1,234"),
        column("Price", "1.234", delimiter=";"),
        column("Price", "1,234", delimiter=","),
        column("Price", "1,234", "2,5", "2.5"),
    ],
)
def test_a_number_that_nothing_settles_is_refused_with_both_readings(text):
    assert "it could be 1.234 or 1234" in refusal(text)


def test_a_person_can_settle_it():
    assert numbers(column("Price", "1,234"), hints=Hints(decimal="point")) == [1234]


def test_a_count_has_thousands_and_no_fraction():
    assert numbers(column("Count", "1.234", "---", ""), "count") == [1234, None, None]
    assert "not a whole number" in refusal(column("Count", "1,5"))


def test_the_unit_comes_from_the_cell_or_else_the_heading():
    rows = table("Name;Price [zł]\nAlfa;1\nBeta;2 €").rows
    assert [row.unit("price") for row in rows] == ["PLN", "EUR"]


@pytest.mark.parametrize(
    "text",
    [
        "2026-08-07",
        "2026.08.07",
        "2026/8/7",
        "20260807",
        "07.08.2026",
        "7.8.26",
        "07-08-2026",
        "7 sierpnia 2026 r.",
        "7 VIII 2026",
        "07-Aug-26",
        "07AUG2026",
        "August 7th, 2026",
        "Friday, 7 August 2026",
        "piątek, 7 sie 2026",
        "2026-08-07T17:05:00+02:00",
        "07.08.2026 00:00",
        "46241",
    ],
)
def test_a_date_is_read_in_any_usual_spelling(text):
    assert days(text) == [date(2026, 8, 7)]


def test_the_rest_of_the_column_or_a_person_settles_a_date_with_slashes():
    assert days("01/02/2026", "13/02/2026")[0] == date(2026, 2, 1)
    assert days("01/02/2026", "02/13/2026")[0] == date(2026, 1, 2)
    assert days("01/02/2026", hints=Hints(dates="month-first")) == [date(2026, 1, 2)]
    assert "the day or the month could come first" in refusal(column("Date", "01/02/2026"))


@pytest.mark.parametrize("text", ["2026-02-30", "13/13/2026", "yesterday", "12", "August 2026"])
def test_what_is_not_a_date_is_refused(text):
    assert "is not a date" in refusal(column("Date", text))


@pytest.mark.parametrize("month", range(1, 13))
def test_every_month_is_read_by_its_short_english_name(month):
    day = date(2027, month, 12)
    assert parse_date(f"{day:%d %b %Y}", None) == day
