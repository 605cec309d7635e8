"""An open indication of interest, for the other demo member to answer."""

from contextlib import suppress

from exchange.accounts.demo import demo_user
from exchange.posttrade.special import indications
from exchange.refusal import Refusal
from exchange.trading.models import Instrument


def seed() -> None:
    """It lasts a day. It is refused while it is still open, and on a day without a session."""
    shares = Instrument.objects.get(symbol="FABLEBANK")
    with suppress(Refusal):
        indications.post(demo_user("trader_b"), shares, "sell", qty=25_000)
