"""Publishing interest tables (Detailed Rules I § 24(3))."""

from collections.abc import Sequence
from datetime import date
from typing import Any, Final

from django.core import signing
from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.refusal import Forbidden, Refusal
from exchange.trading import outbox, rules
from exchange.trading.models import Instrument, InterestTable
from exchange.web import figures
from issuers.debt import bonds, deadlines

MAX_PERIODS: Final = 600
_SEAL_SECONDS: Final = 3_600


def check(bond: Instrument, tables: Sequence[InterestTable], by: User | None) -> None:
    """Refuse tables that this person cannot publish."""
    if by and not bonds.may_publish(by, bond):
        raise Forbidden(_("Only the issuer or a listing officer can publish this bond's tables."))
    if len(tables) > MAX_PERIODS:
        raise Refusal("too_long", _("Publish at most %d periods at a time.") % MAX_PERIODS)
    day = deadlines.first_settlement(bond, rules.calendar())
    present = next((found for table in tables if (found := table.on(day))), None)
    # The par value in force sets the value of every order, so a slip here would be costly.
    if present and present.par != bond.par and by and not by.has_role(Role.LISTING_OFFICER):
        message = _(
            "Trades that settle on %(day)s are made at a par value of %(par)s, not %(given)s. "
            "Only a listing officer can change that."
        ) % {
            "day": localize(day),
            "par": figures.price(bond.par, bond.currency),
            "given": figures.price(present.par, bond.currency),
        }
        raise Refusal("wrong_par", message, field="par")


@transaction.atomic
def publish(
    bond: Instrument, tables: Sequence[InterestTable], by: User | None
) -> list[InterestTable]:
    """Make the tables public, in place of any earlier figures for their days."""
    outbox.locked()
    check(bond, tables, by)
    listings = list(bonds.listed().filter(isin=bond.isin))
    for each in listings:
        deadlines.announce_if_missed(each)
    now = clock.now()
    for table in tables:
        table.published_by, table.published_at = by, now
    saved = InterestTable.objects.bulk_create(tables)
    summary = _("Published the interest table of %(isin)s from %(first)s to %(last)s.") % {
        "isin": bond.isin,
        "first": localize(saved[0].first_day),
        "last": localize(saved[-1].last_day),
    }
    audit.record(by, "interest.published", summary, subject=saved[0], organisation=bond.issuer)
    for each in listings:
        deadlines.review(each)
    return saved


def seal(tables: Sequence[InterestTable]) -> str:
    """Checked tables as signed text, which carries them from a preview to its confirmation."""
    rows = [
        [str(t.first_day), str(t.last_day), str(t.record_day or ""), t.rate, t.drafted, t.figures]
        for t in tables
    ]
    return signing.dumps(rows, salt=f"interest:{tables[0].isin}", compress=True)


def unseal(isin: str, sealed: str) -> list[InterestTable]:
    try:
        rows: list[list[Any]] = signing.loads(
            sealed, salt=f"interest:{isin}", max_age=_SEAL_SECONDS
        )
    except signing.BadSignature:
        message = _("This preview has expired. Upload or draft the table again.")
        raise Refusal("expired", message) from None
    return [
        InterestTable(
            isin=isin,
            first_day=date.fromisoformat(first),
            last_day=date.fromisoformat(last),
            record_day=date.fromisoformat(record) if record else None,
            rate=rate,
            drafted=drafted,
            figures=days,
        )
        for first, last, record, rate, drafted, days in rows
    ]
