import pytest

from exchange.tables import Column, Place, TableError, read_records, read_table
from tests.tables import saving
from tests.tables.prices import COLUMNS, prices, refusal, table


@pytest.mark.parametrize(
    "heading",
    [
        "KURS ZAMKNIĘCIA",
        " kurs  zamkniecia ",
        "kurs_zamkniecia",
        "ClosingPrice",
        "Kurs zamknie\u0328cia",
        "Closing price (PLN)",
        "Kurs zamknięcia / Closing price",
        '"Closing\nprice"',
    ],
)
def test_a_heading_is_known_however_it_is_typed(heading):
    assert prices(f"Name;{heading}\nAlfa;2") == [("Alfa", 2)]


def test_a_heading_that_only_contains_a_name_is_another_column():
    assert "lacks a column" in refusal("Name;Price / Earnings\nAlfa;2")


def test_the_best_name_wins_and_equal_names_are_ambiguous():
    assert prices("Name;Price;Closing price\nAlfa;1;2") == [("Alfa", 2)]
    assert refusal("Name;Price;PRICE\nAlfa;1;2").startswith(
        "Row 1, column C (PRICE): Column B has the same heading"
    )


def test_titles_empty_rows_repeated_headers_and_footers_are_passed_over():
    found = table(
        "Notowania, stan na 2026-01-02\nDate;2026-01-02\n\nName;Price\n-----;-----\n"
        "Duże spółki\nAlfa;1\n;\nPrice;Name\nMałe spółki\n2;Beta\nRazem;\nŹródło: archiwum\n"
    )
    assert [(row.section, row.text("name"), row.number("price")) for row in found.rows] == [
        ("Duże spółki", "Alfa", 1),
        ("Małe spółki", "Beta", 2),
    ]
    assert [notice.place.row for notice in found.notices] == [6, 10, 12, 13]


def test_a_header_may_run_down_several_rows_in_two_languages():
    [row] = table(
        "Obligacje\nCena;;Kurs\nnominalna;Nazwa;zamknięcia\n;;(%)\n"
        "Nominal;Name;Closing\nvalue;;price\n1000;Alfa;99,5"
    ).rows
    assert (row.number("par"), row.number("price"), row.unit("price")) == (1000, 99.5, "%")


def test_a_firm_may_be_called_total():
    assert prices("Name;Price\nTotal;3") == [("Total", 3)]


@pytest.mark.parametrize("row", [";;X123", "Beta;;none", "Beta,2,X123", "Total;;X123", ";2;"])
def test_an_incomplete_record_is_an_error_and_not_a_footer(row):
    text = f"Name;Price;Code\nAlfa;1;X001\n{row}"
    assert refusal(text).startswith("Row 3, column")


def test_records_above_the_header_are_not_lost_in_silence():
    text = "Alfa;1;X001\nName;Price;Code\nBeta;2;X002"
    assert refusal(text) == "Row 1: This row has no header above it."


def test_an_unquoted_decimal_comma_does_not_cut_a_price_short():
    assert refusal("Name,Price\nAlfa,12,50").startswith("Row 2: The row has more cells")


def test_every_visible_sheet_with_the_header_is_read():
    sheets = {
        name: [["Name", "Price"], [name, 1]] for name in ("First", "Old", "Trades", "Second")
    } | {"Legend": [["Nothing to see"]]}
    found = table(saving.xlsx(sheets, hidden=["Old"]), ignore=["TRADES"])
    assert [row.text("name") for row in found.rows] == ["First", "Second"]
    assert [notice.place.sheet for notice in found.notices] == ["Old", "Trades", "Legend"]


def test_rows_can_be_ignored_by_their_label():
    columns = [Column("day", ("data",), "date"), Column("euro", ("1 EUR",), "number")]
    data = b"data;1USD;1EUR\n;dolar;euro\n20260102;3,9;4,25\nliczba jednostek;1;1"
    [row] = read_table(data, columns, ignore=["Liczba jednostek"]).rows
    assert row.number("euro") == 4.25


def test_errors_name_the_sheet_row_and_column_as_a_spreadsheet_shows_them():
    rows = [[], [], ["", "Nazwa", "Cena"], ["", "Alfa", "dużo"], [], ["", "", 3]]
    assert refusal(saving.xls({"Kursy": rows})).splitlines() == [
        "Sheet “Kursy”, row 4, column C (Cena): “dużo” is not a number.",
        "Sheet “Kursy”, row 6, column B (Nazwa): A value is missing.",
    ]


def test_columns_after_z_have_two_letters():
    assert [Place(column=n).letter for n in (1, 26, 27, 702, 703)] == ["A", "Z", "AA", "ZZ", "AAA"]


def test_the_callers_errors_are_listed_with_the_readers():
    def convert(row):
        raise row.error("name", "Unknown firm.")

    with pytest.raises(TableError) as caught:
        read_records(b"Name;Price\nAlfa;1\nBeta;x", COLUMNS, convert)
    assert [(each.place.row, each.place.letter) for each in caught.value.problems] == [
        (2, "A"),
        (3, "B"),
    ]


def test_a_long_list_of_errors_ends_with_a_count():
    lines = refusal("Name;Price\n" + "Alfa;x\n" * 130).splitlines()
    assert (len(lines), lines[-1]) == (101, "And at least 30 more.")


def test_a_missing_header_column_or_body_is_explained():
    assert "needs the columns “Name”, “Closing price”" in refusal("Alfa;1\nBeta;2")
    assert "Name it one of: “Closing price”, “Kurs zamknięcia”" in refusal("Name;Kod\nAlfa;X001")
    assert "no rows" in refusal("Name;Price\n")


def test_an_unreadable_incidental_value_is_left_out_with_a_notice():
    columns = [COLUMNS[0], Column("day", ("Date",), "date", required=False, incidental=True)]
    found = read_table(b"Name;Date\nAlfa;01/02/2026\nBeta;01/02/2026", columns)
    assert [row.get_day("day") for row in found.rows] == [None, None]
    [notice] = found.notices
    assert "ambiguous" in notice.message


def test_a_section_title_may_have_a_remark_in_a_column_that_is_not_read():
    assert prices("Name;Price;Remarks\nDuże spółki;;checked\nAlfa;1;checked") == [("Alfa", 1)]


def test_a_table_of_one_column_has_no_titles():
    rows = read_table(b"Name\nAlfa\nBeta", COLUMNS[:1]).rows
    assert [row.text("name") for row in rows] == ["Alfa", "Beta"]


def test_a_file_of_nothing_but_headings_is_refused():
    assert "Too many rows look like headers" in refusal(("Name;" * 500 + "\n") * 200)
