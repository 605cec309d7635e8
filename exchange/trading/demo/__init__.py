"""The demo's members and instruments, and the bots that trade them."""

from exchange import clock
from exchange.accounts.demo import demo_organisation
from exchange.rulebook import money
from exchange.trading import history, instruments, participants, rules
from exchange.trading.demo import firms, past
from exchange.trading.demo.catalogue import SPECIMENS, Specimen, fictional_isin
from exchange.trading.models import Instrument, Participant
from exchange.trading.motions import demo as motions

__all__ = ["MEMBER_CODES", "fictional_isin", "seed"]

MEMBER_CODES = {"member_a": "IMAG", "member_b": "PRET"}


def seed() -> None:
    for label, code in MEMBER_CODES.items():
        if not Participant.objects.filter(code=code).exists():
            participants.admit(demo_organisation(label), code, by=None)
    firms.seed()
    taken = set(Instrument.objects.values_list("symbol", flat=True))
    book, calendar, today = rules.current(), rules.calendar(), clock.today()
    for specimen in SPECIMENS:
        if specimen.symbol not in taken:
            in_force = book.rules(specimen.class_key, today, specimen.band)
            history.record_days(past.invent(specimen, _list(specimen), in_force, calendar, today))
    motions.seed()


def _list(specimen: Specimen) -> Instrument:
    return instruments.list_instrument(
        symbol=specimen.symbol,
        isin=specimen.isin,
        name=specimen.name,
        class_key=specimen.class_key,
        reference=money.parse(specimen.reference),
        currency=specimen.currency,
        band=specimen.band,
        issued=specimen.issued,
        par=money.parse(specimen.par) if specimen.par else None,
        obligatory_unit=specimen.obligatory_unit,
        market_makers=[specimen.market_maker] if specimen.market_maker else [],
        issuer=demo_organisation(specimen.issuer) if specimen.issuer else None,
    )
