"""Each member's ratio of unexecuted orders to transactions (ATS Trading Rules § 27a)."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Final

from django.db.models import QuerySet
from django.http import FileResponse
from django.urls import reverse
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.posttrade.models import AlertPattern, OrderRatio
from exchange.posttrade.surveillance import audience
from exchange.posttrade.surveillance.evidence import Occurrence, Sighting
from exchange.posttrade.surveillance.limits import Schedule
from exchange.posttrade.surveillance.thresholds import RATIOS
from exchange.posttrade.surveillance.watcher import Close, Flow
from exchange.refusal import Refusal
from exchange.tables import writing
from exchange.trading.models import Instrument, Participant
from exchange.web import figures

MAX_EXPORTED: Final = 20_000
_CHANGING: Final = ("orders", "ordered_volume", "executed", "executed_volume", "exceeded")


def visible_to(user: User) -> QuerySet[OrderRatio]:
    require_role(user, *audience.RATIO_READERS)
    if user.has_role(*audience.READERS):
        return OrderRatio.objects.all()
    own = Participant.objects.filter(organisation=user.organisation_id)
    return OrderRatio.objects.filter(member__in=own.values("code"))


def add(counts: Mapping[Flow, Counter[str]]) -> None:
    if not counts:
        return
    symbols, schedule = {flow.symbol for flow in counts}, Schedule()
    markets = dict(Instrument.objects.filter(symbol__in=symbols).values_list("symbol", "market"))
    stored = OrderRatio.objects.filter(day__in={flow.day for flow in counts}, symbol__in=symbols)
    earlier = {Flow(row.day, row.symbol, row.member, row.market_making): row for row in stored}
    rows = []
    for flow, amounts in counts.items():
        limits = schedule.on(markets[flow.symbol], flow.day).of(market_making=flow.market_making)
        row = OrderRatio(**flow._asdict(), number_limit=limits[0], volume_limit=limits[1])
        for name in _CHANGING[:-1]:
            setattr(row, name, getattr(earlier.get(flow), name, 0) + amounts[name])
        over = any(ratio > limit for ratio, limit in zip(row.exact, limits, strict=True))
        row.exceeded = over and row.orders > RATIOS.free_orders
        rows.append(row)
    OrderRatio.objects.bulk_create(
        rows,
        batch_size=500,
        update_conflicts=True,
        unique_fields=Flow._fields,
        update_fields=_CHANGING,
    )


def judge(closes: Sequence[Close]) -> Iterator[Sighting]:
    """The ratios that ended their day over a limit. Each member is told of its own."""
    closed = {(close.symbol, close.day): close.at_ms for close in closes}
    for row in OrderRatio.objects.filter(exceeded=True, day__in={day for _symbol, day in closed}):
        if at_ms := closed.get((row.symbol, row.day)):
            _tell_member(row)
            occurrence = Occurrence(at_ms, _summary(row))
            yield Sighting(AlertPattern.RATIO, row.member, row.symbol, occurrence)


def export(rows: QuerySet[OrderRatio], file_type: str) -> FileResponse:
    if rows.count() > MAX_EXPORTED:
        message = _("A file holds up to %s ratios. Choose fewer days.")
        raise Refusal("too_many", message % figures.quantity(MAX_EXPORTED))
    columns = {
        "day": _("Day"),
        "member": _("Member"),
        "symbol": _("Instrument"),
        "market_making": _("Market making"),
        "orders": _("Orders"),
        "executed": _("Orders executed"),
        "by_number": _("Ratio by number"),
        "number_limit": _("Limit by number"),
        "ordered_volume": _("Volume ordered"),
        "executed_volume": _("Volume executed"),
        "by_volume": _("Ratio by volume"),
        "volume_limit": _("Limit by volume"),
        "exceeded": _("Over a limit"),
    }
    cells = ([getattr(row, name) for name in columns] for row in rows)
    return writing.download("order-to-trade-ratios", file_type, list(columns.values()), cells)


def _summary(row: OrderRatio) -> str:
    sentence = _(
        "The ratio by number was %(number)s, against a limit of %(number_limit)s. "
        "By volume it was %(volume)s, against %(volume_limit)s."
    )
    return sentence % {
        "number": figures.price(row.by_number),
        "number_limit": figures.quantity(row.number_limit),
        "volume": figures.price(row.by_volume),
        "volume_limit": figures.quantity(row.volume_limit),
    }


def _tell_member(row: OrderRatio) -> None:
    firm = Participant.objects.filter(code=row.member).values("organisation")
    title = _("Your order-to-trade ratio in %(symbol)s was over the limit on %(day)s")
    notices.notify(
        User.objects.with_role(Role.SUPERVISING_BROKER).filter(organisation__in=firm),
        title % {"symbol": row.symbol, "day": localize(row.day)},
        f"{_summary(row)} ({RATIOS.source})",
        link=f"{reverse('posttrade:ratios')}?since={row.day}&until={row.day}",
    )
