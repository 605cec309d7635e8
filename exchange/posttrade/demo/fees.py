"""The members' first invoices, from an ordinary billing run."""

from exchange.posttrade.fees import billing
from exchange.posttrade.models import BillingState


def seed() -> None:
    if BillingState.read().ran_at is None:
        billing.run()
