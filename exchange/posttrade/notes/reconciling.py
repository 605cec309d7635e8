"""Checking a day's notes against the journal itself, and not against the tables drawn from it."""

from collections.abc import Sequence
from datetime import date
from typing import Final, NamedTuple

from django.utils.translation import gettext as _

from exchange.engine import events
from exchange.posttrade.models import ContractNote
from exchange.posttrade.notes import issuing
from exchange.rulebook import times
from exchange.trading.journal import reading
from exchange.trading.journal.models import Batch
from exchange.trading.models import Accrual
from exchange.trading.protocol import timed
from exchange.trading.shards import SHARD

_MOST_REPORTED: Final = 20


class _Side(NamedTuple):
    symbol: str
    member: str
    qty: int
    price: int
    cancelled: bool


def differences(day: date, notes: Sequence[ContractNote], until: int) -> list[str]:
    """Where the notes depart from the journal up to the batch `until`."""
    journalled, found = _journalled(day, until), []
    for note in notes:
        cancelled = note.cancelled_ms is not None
        side = _Side(note.instrument_id, note.member, note.qty, note.price, cancelled)
        if journalled.pop((note.trade_number, note.side), None) != side:
            found.append(_("Note %s does not match the journal.") % note.number)
        elif note.amount != _amount(note):
            found.append(_("The amount of note %s does not follow from its terms.") % note.number)
    missing = sorted({number for number, _side in journalled})
    found += [_("Trade %s lacks a note.") % number for number in missing]
    return found[:_MOST_REPORTED]


def _amount(note: ContractNote) -> int:
    bond = Accrual(note.settles_on, note.accrued or 0, note.par) if note.par is not None else None
    if bond and note.indexation:
        bond = bond._replace(factor=note.indexation)
    return issuing.payment(note.price, note.qty, bond).amount


def _journalled(day: date, until: int) -> dict[tuple[int, str], _Side]:
    start_ms, end_ms = times.bounds(day)
    earlier = Batch.objects.filter(shard=SHARD, start_ms__lt=start_ms).order_by("-sequence")
    first = earlier.values_list("sequence", flat=True).first() or 1
    sides: dict[tuple[int, str], _Side] = {}
    for batch in reading.batches(SHARD, first - 1, until):
        for entry_ms, entry in batch.timed_entries():
            for at_ms, event in timed(entry.events, entry_ms):
                if isinstance(event, events.Trade) and start_ms <= at_ms < end_ms:
                    sides |= _sides(event, cancelled=False)
                elif (
                    isinstance(event, events.TradeCancelled)
                    and (event.trade.number, "buy") in sides
                ):
                    sides |= _sides(event.trade, cancelled=True)
    return sides


def _sides(trade: events.Trade, *, cancelled: bool) -> dict[tuple[int, str], _Side]:
    return {
        (trade.number, side): _Side(trade.symbol, member, trade.qty, trade.price, cancelled)
        for side, member in (("buy", trade.buy_member), ("sell", trade.sell_member))
    }
