"""The demo's members and instruments."""

from stdnum import isin

from exchange.accounts.demo import demo_organisation
from exchange.rulebook import money
from exchange.trading import instruments, participants
from exchange.trading.models import Instrument, Participant

MEMBER_CODES = {"member_a": "IMAG", "member_b": "PRET"}


def fictional_isin(label: str) -> str:
    """An ISIN with a good check digit."""
    body = f"PL{label.upper():0<9.9}"
    return f"{body}{isin.calc_check_digit(body)}"


def seed() -> None:
    for label, code in MEMBER_CODES.items():
        if not Participant.objects.filter(code=code).exists():
            participants.admit(demo_organisation(label), code, by=None)
    if not Instrument.objects.filter(symbol="DEMO").exists():
        instruments.list_instrument(
            symbol="DEMO",
            isin=fictional_isin("DEMO"),
            name="Demo Holdings S.A.",
            class_key="main.shares",
            reference=money.parse("60.00"),
        )
