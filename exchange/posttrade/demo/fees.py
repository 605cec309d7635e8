"""The members' first invoices, from an ordinary billing run."""

from exchange.posttrade.fees import billing


def seed() -> None:
    if billing.state().ran_at is None:
        billing.run()
