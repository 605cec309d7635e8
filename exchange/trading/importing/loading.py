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
from exchange.trading import history, outbox
from exchange.trading.importing.planning import Item, Plan, Source, make_plan, place_among_listed
from exchange.trading.instruments import list_instrument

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
        outbox.locked()
        place_among_listed(plan.items)
        new = plan.new
        reason = _("Imported from %(file)s") % {"file": quote(source.name)}
        for done, item in enumerate(new, 1):
            _list(item, author, reason)
            progress(done, len(new))
        history.record_days(session for item in new for session in item.sessions)
        if new:
            _record(source, new, author)
    return plan


def _list(item: Item, author: User | None, reason: str) -> None:
    instrument = item.instrument
    try:
        list_instrument(
            symbol=instrument.symbol,
            isin=instrument.isin,
            name=instrument.name,
            class_key=instrument.trading_class.key,
            reference=instrument.reference,
            currency=instrument.currency,
            band=instrument.band,
            issued=instrument.issued or ASSUMED_ISSUE,
            par=instrument.par,
            author=author,
            reason=reason,
        )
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
