"""Listing a file's new instruments: all of them, or none."""

import hashlib
from collections.abc import Callable
from typing import Final

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.refusal import Refusal
from exchange.tables.problems import quote
from exchange.trading import history
from exchange.trading.importing.planning import Item, Plan, Source, make_plan, place_among_listed
from exchange.trading.instruments import Intake
from exchange.trading.models import Instrument

ASSUMED_ISSUE: Final = 100_000_000
AUDIT_ACTION: Final = "instruments.imported"


def load(
    source: Source,
    author: User | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> Plan:
    """Carry out the file's plan, and return it. Raises TableError with nothing changed."""
    # Reading can be slow, so it comes before the lock that every other decision waits for.
    plan = make_plan(source)
    if not plan.new:
        return plan
    with transaction.atomic():
        intake = Intake()
        place_among_listed(plan.items)
        new = plan.new
        for done, item in enumerate(new, 1):
            _add(item, intake)
            progress(done, len(new))
        intake.list_all(author, _("Imported from %(file)s") % {"file": quote(source.name)})
        history.record_days(session for item in new for session in item.sessions)
        if new:
            _record(source, new, author)
    return plan


def _add(item: Item, intake: Intake) -> None:
    read = item.instrument
    instrument = Instrument(
        symbol=read.symbol,
        isin=read.isin,
        name=read.name,
        class_key=read.trading_class.key,
        reference=read.reference,
        currency=read.currency,
        issued=read.issued or ASSUMED_ISSUE,
        par=read.par,
    )
    try:
        intake.add(instrument, read.band)
    except Refusal as refusal:
        raise item.row.error("", str(refusal)) from None


def _record(source: Source, items: list[Item], author: User | None) -> None:
    summary = ngettext(
        "Imported %(count)d instrument from %(file)s.",
        "Imported %(count)d instruments from %(file)s.",
        len(items),
    )
    audit.record(
        author,
        AUDIT_ACTION,
        summary % {"count": len(items), "file": quote(source.name)},
        sha256=hashlib.sha256(source.data).hexdigest(),
        symbols=[item.instrument.symbol for item in items],
    )
