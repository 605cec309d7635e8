import io
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from exchange.refusal import Refusal
from exchange.tables import writing

FORMULAS = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1"]


def cells(*values):
    content = writing.to_xlsx(["Heading"], [[value] for value in values])
    return [row[0] for row in load_workbook(io.BytesIO(content)).active.iter_rows(min_row=2)]


def test_csv_is_what_polish_excel_expects():
    row = ["Żółć; S.A.", Decimal("-1234.50"), 7, date(2026, 12, 21), None, True]
    row.append(datetime(2026, 12, 21, 9, tzinfo=UTC))
    expected = '\ufeffŁ\r\n"Żółć; S.A.";-1234,50;7;2026-12-21;;Yes;2026-12-21 10:00:00\r\n'
    assert writing.to_csv(["Ł"], [row]) == expected.encode()


def test_no_text_becomes_a_formula():
    lines = writing.to_csv(["=A"], [[each] for each in FORMULAS]).decode("utf-8-sig").splitlines()
    assert lines == [f"'{each}" for each in ["=A", *FORMULAS]]
    assert [(each.value, each.data_type) for each in cells(*FORMULAS)] == [
        (f, "s") for f in FORMULAS
    ]


def test_excel_gets_typed_cells_and_loses_no_digit():
    found = cells("007", Decimal("12.50"), date(2026, 12, 21), 10**17 + 1, "a\0b")
    assert [each.value for each in found[:2]] == ["007", 12.5]
    assert (found[1].number_format, found[2].is_date) == ("#,##0.00", True)
    assert [each.value for each in found[3:]] == ["100000000000000001", "a\ufffdb"]


def test_an_unknown_file_type_is_refused():
    with pytest.raises(Refusal):
        writing.download("table", "pdf", ["Heading"], [])
