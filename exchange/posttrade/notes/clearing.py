"""The daily file for the central counterparty. docs/post-trade.md gives its format."""

import csv
import gzip
import hashlib
import io
from collections.abc import Iterator, Sequence
from datetime import date, time, timedelta
from http import HTTPStatus
from typing import Final

from django.db import transaction
from django.db.models import Count, Exists, Max, OuterRef, QuerySet
from django.http import FileResponse
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.posttrade.models import Cancellation, ClearingFile, ContractNote
from exchange.posttrade.notes import reconciling, statements
from exchange.refusal import Refusal
from exchange.rulebook import money, times
from exchange.trading import outbox
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD

FORMAT: Final = 1
CUT_OFF: Final = time(18)
READERS: Final = (Role.CHAIR, Role.BOARD_MEMBER)
_WATCHED: Final = timedelta(days=7)
"""For how long before the latest file a day's notes are checked for changes."""
_READ_ATTEMPTS: Final = 20


def issue_due() -> None:
    """Issue a file for each finished day that lacks one, or whose notes have since changed."""
    today, past_cut_off = clock.today(), clock.now().time() >= CUT_OFF
    undecided = set(Cancellation.objects.pending().values_list("day", flat=True))
    for day in outstanding():
        if (day < today or past_cut_off) and day not in undecided:
            issue(day)


def outstanding() -> list[date]:
    """The days whose notes are not, or no longer, as their latest file has them."""
    last_day = ClearingFile.objects.aggregate(day=Max("day"))["day"]
    since = last_day - _WATCHED if last_day else date.min
    filed = set(latest().filter(day__gte=since).values_list("day", "trades", "cancelled"))
    buys = ContractNote.objects.filter(day__gte=since, side="buy").values_list("day")
    counts = buys.annotate(Count("number"), Count("cancelled_ms")).order_by("day")
    return [row[0] for row in counts if row not in filed]


def latest() -> QuerySet[ClearingFile]:
    """Each day's version in force."""
    later = ClearingFile.objects.filter(day=OuterRef("day"), version__gt=OuterRef("version"))
    return ClearingFile.objects.exclude(Exists(later)).defer("compressed")


def issue_now(day: date, by: User) -> ClearingFile:
    require_role(by, Role.CHAIR)
    if Cancellation.objects.pending().filter(day=day).exists():
        message = _("An application to cancel trades of that day is still undecided.")
        raise Refusal("undecided", message, "ATS Trading Rules § 85(2)")
    return issue(day, by)


def issue(day: date, by: User | None = None) -> ClearingFile:
    """The journal is read outside any transaction, so that nobody waits for it."""
    notes, batch = _notes_and_batch(day)
    if not notes:
        raise Refusal("no_trades", _("There were no trades on that day."), field="day")
    differences = reconciling.differences(day, notes, batch)
    trades = [note for note in notes if note.side == "buy"]
    cancelled = [note for note in trades if note.cancelled_ms is not None]
    earlier = ClearingFile.objects.filter(day=day).defer("compressed").first()
    file = ClearingFile(
        day=day,
        version=earlier.version + 1 if earlier else 1,
        trades=len(trades),
        cancelled=len(cancelled),
        last_trade=notes[-1].trade_number,
        batch=batch,
        differences=differences,
    )
    content = b"" if differences else _content(file, notes)
    file.sha256, file.compressed = hashlib.sha256(content).hexdigest(), gzip.compress(content)
    with transaction.atomic():
        outbox.locked()
        if twin := ClearingFile.objects.filter(day=day, version=file.version).first():
            return twin
        file.save()
        audit.record(by, "clearing.issued", _("Drew up %s.") % file, subject=file)
        if len(cancelled) > (earlier.cancelled if earlier else 0):
            _publish_cancellations(day, cancelled)
    return file


def download(file: ClearingFile) -> FileResponse:
    if file.differences:
        raise Refusal("not_reconciled", _("This version is withheld: it differs from the journal."))
    content = io.BytesIO(gzip.decompress(file.compressed))
    response = FileResponse(
        content, as_attachment=True, filename=str(file), content_type="text/csv"
    )
    response["Cache-Control"] = "private, no-store"
    return response


def has_gone(trade_number: int) -> bool:
    """Whether a trade has been handed over for clearing."""
    day = ContractNote.objects.filter(trade_number=trade_number).values("day")[:1]
    files = ClearingFile.objects.filter(day=day, last_trade__gte=trade_number)
    return any(not each for each in files.values_list("differences", flat=True))


def _notes_and_batch(day: date) -> tuple[list[ContractNote], int]:
    """A day's notes and a batch of the journal that agree, although the projector moves on."""
    own = ContractNote.objects.filter(day=day)
    for _attempt in range(_READ_ATTEMPTS):
        notes, batch = list(own.order_by("number")), tables.position(SHARD)
        counts = own.aggregate(all=Count("number"), cancelled=Count("cancelled_ms"))
        cancelled = sum(note.cancelled_ms is not None for note in notes)
        rebuilding = notes and not tables.includes(SHARD, _last_change_ms(notes) - 1)
        if counts == {"all": len(notes), "cancelled": cancelled} and not rebuilding:
            return notes, batch
    message = _("That day's notes are still changing. Try again after the session.")
    raise Refusal("catching_up", message, status=HTTPStatus.SERVICE_UNAVAILABLE)


def _last_change_ms(notes: Sequence[ContractNote]) -> int:
    return max(note.cancelled_ms or note.at_ms for note in notes)


def _content(file: ClearingFile, notes: Sequence[ContractNote]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    records = list(_records(file, notes))
    writer.writerows(records)
    digest = hashlib.sha256(text.getvalue().encode()).hexdigest()
    writer.writerow(["Z", len(records), digest])
    return text.getvalue().encode()


def _records(file: ClearingFile, notes: Sequence[ContractNote]) -> Iterator[list[object]]:
    issued_at = file.issued_at.isoformat(timespec="seconds")
    yield ["H", "RYNEK-CLEARING", FORMAT, file.day, file.version, issued_at, file.batch]
    for buy, sell in zip(notes[::2], notes[1::2], strict=True):
        yield [
            "T" if buy.cancelled_ms is None else "C",
            *(buy.trade_number, times.to_text(buy.at_ms), buy.kind, buy.isin, buy.instrument_id),
            *(buy.qty, money.to_text(buy.price), money.to_text(buy.unit_price)),
            *(money.to_text(buy.amount), buy.currency, buy.settles_on),
            *(buy.number, buy.member, buy.account, sell.number, sell.member, sell.account),
        ]
    own = ContractNote.objects.filter(day=file.day, trade_number__lte=file.last_trade)
    for each in statements.positions(own):
        net = (each.securities, money.to_text(each.cash), each.currency)
        yield ["N", each.settles_on, each.member, each.isin, *net]


def _publish_cancellations(day: date, notes: Sequence[ContractNote]) -> None:
    numbers: dict[str, list[int]] = {}
    for note in notes:
        numbers.setdefault(f"{note.instrument_id} ({note.isin})", []).append(note.trade_number)
    line = _("%(instrument)s: %(count)s, numbered from %(first)s to %(last)s.")
    lines = (
        line % {"instrument": name, "count": len(own), "first": own[0], "last": own[-1]}
        for name, own in sorted(numbers.items())
    )
    title = _("Trades cancelled on %s") % localize(day)
    notices.publish(title, "\n".join(lines), source="Detailed Rules IV § 106(3)")
