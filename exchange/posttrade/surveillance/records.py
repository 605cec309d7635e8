"""A day's order records, with long codes (Detailed Rules IV § 13a(2); ATS Trading Rules § 20(7)).

They are read from the journal, a row for each thing that happened to an order. Long codes come
from whichever app offers a `long_codes` module, which checks who asks and logs the reading.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import islice
from typing import Final, NamedTuple

from django.http import FileResponse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.discovery import discover
from exchange.engine import commands, events
from exchange.engine.terms import Origin, Terms
from exchange.posttrade.surveillance import audience
from exchange.posttrade.surveillance.memory import POOLED_CODES
from exchange.refusal import Refusal
from exchange.rulebook import money, times
from exchange.tables import writing
from exchange.trading.journal import reading
from exchange.trading.journal.codec import AnyCommand
from exchange.trading.journal.models import Batch
from exchange.trading.models import Instrument, Order, Participant
from exchange.trading.projector import tables
from exchange.trading.protocol import timed
from exchange.trading.shards import SHARD
from exchange.web import figures

MAX_ROWS: Final = {"csv": 250_000, "xlsx": 10_000}
CODES: Final = ("client", "decision", "execution", "broker")
HEADINGS: Final = (
    *("time", "batch", "event", "detail", "member", "member_lei", "symbol", "isin", "currency"),
    *("order_number", "order_id", "side", "account", "electronic_access"),
    *(f"{code}_{form}" for code in CODES for form in ("short_code", "long_code")),
    *("type", "validity", "valid_until", "limit", "stop", "order_qty", "min_qty", "display_qty"),
    *("all_or_none", "qty", "trade_number", "trade_price"),
)
"""Programs read this file, so its headings and words are not translated."""


class _Record(NamedTuple):
    event: str
    detail: str
    member: str
    symbol: str
    id: str
    number: int | None = None
    qty: int | None = None
    terms: Terms | None = None
    origin: Origin | None = None
    trade: events.Trade | None = None


class _Sender(NamedTuple):
    side: str
    origin: Origin

    @property
    def codes(self) -> list[int | None]:
        return [getattr(self.origin, f"{code}_code") for code in CODES]


def export(
    by: User, day: date, purpose: str, file_type: str = "csv", member: str = "", symbol: str = ""
) -> FileResponse:
    require_role(by, *audience.RECORD_READERS)
    if not purpose.strip():
        raise Refusal("no_purpose", _("Say why you need these records."), field="purpose")
    if not date(times.FIRST_YEAR, 1, 1) <= day <= clock.today():
        raise Refusal("invalid", _("Choose a day from 2000 up to today."), field="day")
    firms = {each.code: each for each in Participant.objects.select_related("organisation")}
    member, symbol = member.upper(), symbol.upper()
    if member and member not in firms:
        raise Refusal("unknown_member", _("No member has this code."), field="member")
    if symbol and not Instrument.objects.filter(symbol=symbol).exists():
        raise Refusal("unknown_instrument", _("No instrument has this symbol."), field="symbol")
    found = _gather(day, member, symbol, MAX_ROWS[file_type])
    senders = _senders([record for _at_ms, _batch, record in found])
    used: defaultdict[str, set[int | None]] = defaultdict(set)
    for (_at_ms, _batch, record), sender in zip(found, senders, strict=True):
        used[record.member].update(sender.codes)
    long_codes = {code: _long_codes(by, firm, used[code], purpose) for code, firm in firms.items()}
    summary = _("Exported the order records of %s.") % day
    scope = {"member": member, "symbol": symbol, "rows": len(found)}
    audit.record(by, "order_records.exported", summary, scope=scope, purpose=purpose)
    rows = _rows(found, senders, firms, long_codes)
    name = "-".join(filter(None, ("order-records", str(day), member, symbol)))
    return writing.download(name, file_type, HEADINGS, rows)


def _gather(day: date, member: str, symbol: str, most: int) -> list[tuple[int, int, _Record]]:
    head = reading.head(SHARD)
    if not tables.wait_for(SHARD, head):
        raise Refusal("behind", _("The records are catching up. Try again shortly."), status=503)
    wanted = (
        each
        for each in _of_day(day, head)
        if member in ("", each[2].member) and symbol in ("", each[2].symbol)
    )
    found = list(islice(wanted, most + 1))
    if len(found) > most:
        message = _("This file type holds up to %s records. Choose one member or instrument.")
        raise Refusal("too_many", message % figures.quantity(most))
    return found


def _of_day(day: date, head: int) -> Iterator[tuple[int, int, _Record]]:
    starts = Batch.objects.filter(shard=SHARD).values_list("start_ms", flat=True)
    start_ms, end_ms = times.bounds(day)
    earlier, until = (
        bisect_left(range(1, head + 1), at_ms, key=lambda sequence: starts.get(sequence=sequence))
        for at_ms in (start_ms, end_ms)
    )
    # The last batch that began before the day can run into it.
    for batch in reading.batches(SHARD, max(earlier - 1, 0), until):
        for entry_ms, entry in batch.timed_entries():
            for at_ms, event in timed(entry.events, entry_ms):
                if start_ms <= at_ms < end_ms:
                    for record in _records(event, entry.command):
                        yield at_ms, batch.sequence, record


def _records(event: events.Event, command: AnyCommand) -> Iterator[_Record]:
    if isinstance(event, events.OrderEvent):
        whose = (event.member, event.symbol, event.id, event.number)
    match event, command:
        case events.Accepted() as new, _:
            yield _Record("entered", "", *whose, new.terms.qty, new.terms, new.origin)
        case events.Modified() as changed, _:
            yield _Record("modified", changed.cause, *whose, changed.open_qty, changed.terms)
        case events.Held() as held, _:
            yield _Record("held", "", *whose, held.terms.qty)
        case events.Removed() as removed, _:
            yield _Record("removed", removed.reason, *whose, removed.qty)
        case events.Trade() as trade, _:
            yield from _sides("executed", trade)
        case events.TradeCancelled(trade=trade), _:
            yield from _sides("trade_cancelled", trade)
        case events.Rejected(reason=reason), commands.NewOrder() as order:
            sent = (order.member, order.symbol, order.id, None, order.terms.qty)
            yield _Record("rejected", reason, *sent, order.terms, order.origin)
        case events.Rejected(reason=reason), commands.Cross() as cross:
            sent = (cross.member, cross.symbol, cross.id, None, cross.qty)
            for terms, origin in (
                (Terms("buy", cross.qty, cross.price), cross.buy_origin),
                (Terms("sell", cross.qty, cross.price), cross.sell_origin),
            ):
                yield _Record("rejected", reason, *sent, terms, origin)


def _sides(event: str, trade: events.Trade) -> Iterator[_Record]:
    for member, id, number in (
        (trade.buy_member, trade.buy_id, trade.buy_number),
        (trade.sell_member, trade.sell_id, trade.sell_number),
    ):
        yield _Record(event, trade.kind, member, trade.symbol, id, number, trade.qty, trade=trade)


def _senders(records: list[_Record]) -> list[_Sender]:
    """Each record's side and origin. An order entered on an earlier day is looked up."""
    own = [_Sender(r.terms.side, r.origin) if r.terms and r.origin else None for r in records]
    known = {record.number: each for record, each in zip(records, own, strict=True) if each}
    for order in Order.objects.in_bulk({r.number for r in records} - {None, *known}).values():
        origin = Origin(**{name: getattr(order, name) for name in Origin.__struct_fields__})
        known[order.number] = _Sender(order.side, origin)
    return [each or known[record.number] for record, each in zip(records, own, strict=True)]


def _long_codes(by: User, firm: Participant, used: set[int | None], purpose: str) -> dict[int, str]:
    found: dict[int, str] = {}
    if codes := sorted(code for code in used if code is not None):
        for module in discover("long_codes"):
            found |= module.resolve(by, firm, codes, purpose)
    return found


def _rows(
    found: list[tuple[int, int, _Record]],
    senders: list[_Sender],
    firms: dict[str, Participant],
    long_codes: dict[str, dict[int, str]],
) -> Iterator[list[writing.Value]]:
    listed = {
        row[0]: row[1:] for row in Instrument.objects.values_list("symbol", "isin", "currency")
    }
    for (at_ms, batch, record), sender in zip(found, senders, strict=True):
        firm, names = firms.get(record.member), long_codes.get(record.member, {})
        row: list[writing.Value] = [times.to_text(at_ms), batch, record.event, record.detail]
        row += [record.member, (firm and firm.organisation.lei) or "", record.symbol]
        row += [*listed.get(record.symbol, ("", "")), record.number, record.id, sender.side]
        row += [sender.origin.account, int(sender.origin.electronic_access)]
        for role, code in zip(CODES, sender.codes, strict=True):
            known = POOLED_CODES if role == "client" and code in POOLED_CODES else names
            row += [None, None] if code is None else [str(code), known.get(code, "MISSING")]
        row += [*_terms(record.terms), record.qty]
        yield row + (
            [record.trade.number, _price(record.trade.price)] if record.trade else [None] * 2
        )


def _terms(terms: Terms | None) -> list[writing.Value]:
    if terms is None:
        return [None] * 9
    until = times.to_text(terms.until_ms) if terms.until_ms else terms.until_date
    prices = [_price(terms.price), _price(terms.stop)]
    sizes = [terms.qty, terms.min_qty, terms.display]
    return [terms.type, terms.validity, until, *prices, *sizes, int(terms.all_or_none)]


def _price(scaled: int | None) -> Decimal | None:
    return None if scaled is None else money.to_decimal(scaled)
