"""A small price list, for the reader's tests to read."""

import re

import pytest

from exchange.tables import Column, TableError, read_table

COLUMNS = [
    Column("name", ("Name", "Nazwa")),
    Column("price", ("Closing price", "Kurs zamknięcia", "Price", "Cena"), "number"),
    Column("code", ("Code", "Kod"), required=False, shape=re.compile(r"\bX\d{3}\b")),
    Column("par", ("Cena nominalna",), "number", required=False),
    Column("count", ("Count",), "whole", required=False),
    Column("day", ("Date",), "date", required=False),
]


def table(data, **options):
    return read_table(data.encode() if isinstance(data, str) else data, COLUMNS, **options)


def prices(data, **options):
    return [(row.text("name"), float(row.number("price"))) for row in table(data, **options).rows]


def refusal(data, **options):
    with pytest.raises(TableError) as caught:
        table(data, **options)
    return str(caught.value)
