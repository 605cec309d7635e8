import pytest
from django.db import connection, connections

from exchange.posttrade.fees import billing
from exchange.posttrade.models import Invoice
from tests.board.test_voting import at_once

pytestmark = [
    pytest.mark.postgres,
    pytest.mark.skipif(connection.vendor != "postgresql", reason="DATABASE_URL is not set"),
    pytest.mark.django_db(transaction=True, databases="__all__"),
]


def bill():
    try:
        return len(billing.run().invoices)
    finally:
        connections.close_all()


def test_runs_at_once_issue_each_invoice_once(books, bond):
    firms = [books.firm(exempt=False) for _ in range(2)]
    books.trade(bond, *firms, 2_000_000)
    books.on("2026-12-01")
    assert sorted(at_once(*[bill] * 4)) == [0, 0, 0, 4]
    assert sorted(Invoice.objects.values_list("serial", flat=True)) == [1, 2, 3, 4]
