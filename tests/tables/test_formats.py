import random
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from exchange.tables import Hints, TableError, limits
from tests.tables import saving
from tests.tables.prices import prices, refusal, table

ROWS = [["Nazwa", "Kurs zamknięcia"], ["Żółta Gęś; Śląsk, S.A.", 12.5], ["Źdźbło & Syn", 0.035]]
EXPECTED = [("Żółta Gęś; Śląsk, S.A.", 12.5), ("Źdźbło & Syn", 0.035)]
FORMS = {
    "csv": saving.delimited(ROWS),
    "tsv": saving.delimited(ROWS, "\t"),
    "pipes": saving.delimited(ROWS, "|"),
    "polish excel": saving.delimited(ROWS, ";", "cp1250", ","),
    "quoted decimal commas": saving.delimited(ROWS, ",", decimal=","),
    "latin 2": saving.delimited(ROWS, ";", "iso8859-2"),
    "dos": saving.delimited(ROWS, ";", "cp852") + b"\x1a",
    "utf-8 with a mark": saving.delimited(ROWS, encoding="utf-8-sig"),
    "utf-16": saving.delimited(ROWS, "\t", "utf-16"),
    "utf-16 without a mark": saving.delimited(ROWS, "\t", "utf-16-be"),
    "declared delimiter": b"sep=^\r\n" + saving.delimited(ROWS, "^"),
    "old mac line ends": saving.delimited(ROWS).replace(b"\r\n", b"\r"),
    "html": saving.html(ROWS),
    "html in cp1250": saving.html(ROWS, "cp1250"),
    "xls": saving.xls({"Arkusz1": ROWS}),
    "xlsx": saving.xlsx({"Arkusz1": ROWS}),
    "ods": saving.ods({"Arkusz1": ROWS}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_saved_form_reads_the_same(form):
    assert prices(FORMS[form]) == EXPECTED


def test_a_stated_encoding_reads_what_detection_cannot():
    data = "Name;Price\nCrème Fictive;1,50".encode("cp1252")
    assert prices(data, hints=Hints(encoding="cp1252")) == [("Crème Fictive", 1.5)]
    assert "not a known encoding" in refusal(data, hints=Hints(encoding="rot13"))


def test_a_file_in_two_encodings_is_refused_at_the_row_where_they_meet():
    data = "Name;Price\nGęś;1\n".encode() + "Gęś;2\n".encode("cp1250")
    assert refusal(data).startswith("Row 3: This is not UTF-8 text")


def test_a_workbook_keeps_its_dates_and_sheds_binary_noise():
    rows = [["Name", "Price", "Date"], [2026, 0.1 + 0.2, date(2026, 3, 4)]]
    [row] = table(saving.xlsx({"A": rows})).rows
    assert row.text("name") == "2026"
    assert row.number("price") == Decimal("0.3")
    assert row.day("day") == date(2026, 3, 4)


def test_a_price_that_the_spreadsheet_turned_into_a_date_is_refused():
    data = saving.xlsx({"A": [["Name", "Price"], ["Alfa", date(2026, 5, 12)]]})
    assert "made a date" in refusal(data)


def test_html_cells_keep_their_columns_across_spans_and_missing_end_tags():
    page = """<!DOCTYPE html><style>td {}</style><table>
        <tr><th rowspan=2>Name<th colspan=2>Session
        <tr><th>Opening<th>Closing<br>price
        <tr><td><b>Alfa</b><script>1</script><td>1<td>1&nbsp;200,50</table>"""
    assert prices(page) == [("Alfa", 1200.5)]


def test_excel_2003_xml_is_read_with_its_skipped_cells():
    document = """<?xml version="1.0"?><Workbook><Worksheet ss:Name="Kursy"><Table>
        <Row><Cell><Data>Name</Data></Cell><Cell ss:Index="3"><Data>Price</Data></Cell></Row>
        <Row ss:Index="5"><Cell><Data>Alfa</Data></Cell><Cell/><Cell><Data>x</Data></Cell></Row>
        </Table></Worksheet></Workbook>"""
    assert refusal(document) == "Sheet “Kursy”, row 5, column C (Price): “x” is not a number."


def test_a_cell_may_span_lines_but_an_unclosed_quote_swallows_no_rows():
    assert prices('Name,Price\n"Alfa\nBis",1\nBeta,2') == [("Alfa Bis", 1), ("Beta", 2)]
    assert refusal('Name,Price\nAlfa,1\n"Beta,2\nGamma,3').startswith("Row 3: A quotation mark")
    assert refusal('Name,Price\nAlfa,1\n"Beta,2').startswith("Row 3: A quotation mark")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "is empty"),
        (b" \r\n;;\r\n", "is empty"),
        (b"%PDF-1.7", "not a table"),
        (b"Name,Price\nAl\x00fa,1", "Row 2: The file is damaged"),
        (b"<html><body>Not found</body></html>", "no table in it"),
        (FORMS["html"][:-30], "ends in the middle"),
        (b"<table><td " + b"a=1 " * 300_000, "web page is damaged"),
        (FORMS["xlsx"][:-100], "damaged"),
        (FORMS["xls"][:700], "damaged"),
        (saving.archive({"word/document.xml": ""}), "not a workbook"),
        (FORMS["xls"] + "EncryptedPackage".encode("utf-16-le"), "has a password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_is_refused_with_its_cause(data, cause):
    assert cause in refusal(data)


@pytest.mark.parametrize(("form", "trials"), [("csv", 200), ("html", 200), ("xls", 5), ("xlsx", 5)])
def test_random_damage_gives_rows_or_a_refusal(form, trials):
    chance = random.Random(form)
    for _ in range(trials):
        data = bytearray(FORMS[form])
        for _ in range(4):
            data[chance.randrange(len(data))] = chance.randrange(256)
        try:
            outcome = table(bytes(data)).rows
        except TableError as error:
            outcome = error.problems
        assert outcome


def test_too_many_bytes_rows_or_cells_are_refused():
    assert "larger than 10 MB" in refusal(b"x" * (limits.MAX_BYTES + 1))
    assert "more than 100000 rows" in refusal("Name,Price\n" + "A,1\n" * limits.MAX_ROWS)
    assert "1000000 cells" in refusal("Name,Price\nA,1" + "," * limits.MAX_CELLS)
    assert "1000000 cells" in refusal("<table><tr>" + "<td colspan=1000>" * 1001 + "</table>")
    assert "far too long" in refusal("Name,Price\n" + "A" * 40_000 + ",1")


def test_a_workbook_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1 << 20)
    assert "unpacks to more than 1 MB" in refusal(saving.archive({"xl/a.xml": " " * (2 << 20)}))


@pytest.mark.parametrize("corner", ["Z50000", "CA1000000", "XFD1048576"])
def test_a_stray_cell_far_from_the_table_is_refused_without_exhausting_memory(corner):
    workbook = openpyxl.Workbook()
    workbook.active["A1"] = workbook.active[corner] = "Name"
    assert "stray cells" in refusal(saving.saved(workbook))


def test_polish_capitals_that_are_also_valid_utf8_stay_polish():
    assert prices("Name;Price\nSPÓŁKA GĘŚ;1".encode("cp1250")) == [("SPÓŁKA GĘŚ", 1)]
