"""The marks that follow from the facts, without a decision."""

from collections.abc import Iterator
from typing import Final

from django.db import transaction
from django.db.models import Q

from exchange import clock
from exchange.refusal import Refusal
from exchange.trading import market_state, marks
from exchange.trading.models import Instrument, Mark
from issuers.models import Duty, Report
from issuers.supervision import designations, legend

_AUTOMATIC: Final = "status:"
_RESTRICTED: Final = "regulation_s"
_RULE_144A: Final = "-S144"


def refresh() -> None:
    """Show what holds now, and end what no longer does."""
    today = clock.today()
    placed = Mark.objects.on(today).filter(key__startswith=_AUTOMATIC).select_related("instrument")
    shown = {(mark.instrument, mark.code): mark for mark in placed}
    by_the_board = {(mark.instrument, mark.code) for mark in designations.in_force()}
    wanted = set(_holding(set(shown))) - by_the_board
    if wanted == shown.keys():
        return
    with transaction.atomic():
        for instrument, code in shown.keys() - wanted:
            marks.end(instrument, shown[instrument, code].key)
        for instrument, code in wanted - shown.keys():
            sign = (legend.DESIGNATIONS | legend.STATUS_SYMBOLS)[code]
            key = f"{_AUTOMATIC}{code}:{today}"
            marks.put(instrument, key, code, sign.meaning, first_day=today, source=sign.source)


def _holding(shown: set[tuple[Instrument, str]]) -> Iterator[tuple[Instrument, str]]:
    """Detailed Rules IV § 72a(4) for restricted shares, and BondSpot Rules Annex 2 § 35."""
    listed = Instrument.objects.listed().filter(
        Q(market=legend.BONDSPOT) | Q(class_key__contains=_RESTRICTED)
    )
    late = set(Duty.objects.overdue().exclude(case=None).values_list("issuer", flat=True))
    bankrupt = set(Report.objects.filter(kind_key="bankruptcy").values_list("issuer", flat=True))
    for instrument in listed:
        if instrument.market != legend.BONDSPOT:
            yield instrument, "19" if instrument.symbol.endswith(_RULE_144A) else "18"
            continue
        facts = {
            "an": bool(instrument.market_makers),
            "zw": _is_suspended(instrument, before=(instrument, "zw") in shown),
            "pr": instrument.issuer_id in late,
            "up": instrument.issuer_id in bankrupt,
        }
        yield from ((instrument, code) for code, holds in facts.items() if holds)


def _is_suspended(instrument: Instrument, *, before: bool) -> bool:
    """Only the engine knows of the chair's suspensions. While it is down, nothing changes."""
    if instrument.suspended_by_board:
        return True
    try:
        views = market_state.views(instrument.symbol)
    except Refusal:
        return before
    return views is not None and views.oversight.cause == "suspension"
