"""When the next interest table is due, and what follows if it is late (Detailed Rules I § 24).

The engine is always told of the next deadline in advance, and suspends trading at it by itself.
"""

from datetime import date, datetime, time, timedelta
from typing import Final

from django.db.models import Q
from django.urls import reverse
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.board import notices
from exchange.engine import commands
from exchange.engine.terms import Span
from exchange.rulebook import Calendar
from exchange.sweeping import by_itself
from exchange.trading import instruments, interest, outbox, rules
from exchange.trading.models import Instrument, InterestTable
from exchange.web import figures
from issuers import listing_facts
from issuers.debt import bonds, redemption, symbols
from issuers.models import TableDuty

FIRST_TABLE_BY: Final = time(15)
NEXT_TABLE_BY: Final = time(16, 30)
NOTICE_DAYS: Final = 3
REMIND_BEFORE: Final = timedelta(days=7)
_EMBARGO: Final = "interest_table"


def first_settlement(bond: Instrument, calendar: Calendar) -> date:
    """The day on which the bond's present or next session settles."""
    start = max(bond.first_day or date.min, clock.today())
    if bond.pk is None:
        start = _earliest_first_day(bond, calendar)
    return interest.settlement_day(calendar.on_or_after(start), calendar)


def first_uncovered(bond: Instrument, calendar: Calendar) -> date | None:
    """The first settlement day still to come that has no figures. None if trading ends sooner."""
    day = first_settlement(bond, calendar)
    spans = InterestTable.objects.filter(isin=bond.isin, last_day__gte=day)
    for first, last in spans.values_list("first_day", "last_day"):
        if first <= day <= last:
            day = calendar.add(last, 1)
    ended = bond.last_day and day > interest.settlement_day(bond.last_day, calendar)
    return None if ended else day


def first_table_due(bond: Instrument, calendar: Calendar) -> datetime:
    """For a bond that awaits its first day."""
    return _at(calendar.add(_earliest_first_day(bond, calendar), -1), FIRST_TABLE_BY)


def first_table_came_in_time(isin: str, market: str) -> bool:
    """A table that came late is in time for the session after (§ 24(2))."""
    calendar = rules.calendar()
    for bond in listing_facts.awaited_bonds():
        if (bond.isin, bond.market) == (isin, market):
            day, due_at = first_settlement(bond, calendar), first_table_due(bond, calendar)
            covering = InterestTable.objects.filter(first_day__lte=day, last_day__gte=day)
            return covering.filter(isin=isin, published_at__lte=due_at).exists()
    return False


def resumption_after(delivered: datetime, calendar: Calendar) -> datetime:
    """The midnight that ends a suspension for a late table (§ 24(4))."""
    day = delivered.date()
    in_time = calendar.is_open(day) and delivered.time() <= NEXT_TABLE_BY
    last_suspended = day if in_time else calendar.add(day, 1)
    return _at(last_suspended + timedelta(days=1), time.min)


def sweep() -> None:
    """Review each bond once a day, and tell people of deadlines that are near or missed."""
    now = clock.now()
    tabled = Q(isin__in=InterestTable.objects.values("isin"))
    watched = bonds.listed().filter(Q(issuer__isnull=False) | tabled)
    stale = Q(table_duty=None) | Q(table_duty__reviewed_on__lt=now.date())
    missed = Q(table_duty__due_at__lte=now, table_duty__announced=False)
    for bond in watched.filter(stale | missed):
        with by_itself(bond):
            outbox.locked()
            announce_if_missed(bond)
            review(bond)
    redemption.end_liquidated_funds()


def review(bond: Instrument) -> None:
    """Bring the engine, the par value and the marks into line. The caller holds the outbox."""
    bond.refresh_from_db()
    if bond.excluded_on or redemption.end_if_matured(bond):
        return
    calendar = rules.calendar()
    duty = TableDuty.objects.get_or_create(instrument=bond)[0]
    _follow_par(bond, calendar)
    if bond.issuer_id:
        _move_deadline(bond, duty, calendar)
        _remind(bond, duty)
    duty.reviewed_on = clock.today()
    duty.save()
    announce_if_missed(bond)
    symbols.place(bond, calendar, interest_unknown=_is_missed(duty))


def announce_if_missed(bond: Instrument) -> None:
    missed = TableDuty.objects.filter(instrument=bond, due_at__lte=clock.now(), announced=False)
    if not missed.update(announced=True):
        return
    title = _("Trading in %s is suspended") % bond
    body = _("The interest table of %s was not delivered in time.") % bond.isin
    _tell(bond, title, body)


def _earliest_first_day(bond: Instrument, calendar: Calendar) -> date:
    return max(bond.first_day or date.min, calendar.add(clock.today(), 1))


def _is_missed(duty: TableDuty) -> bool:
    return duty.due_at is not None and duty.due_at <= clock.now()


def _move_deadline(bond: Instrument, duty: TableDuty, calendar: Calendar) -> None:
    now, uncovered = clock.now(), first_uncovered(bond, calendar)
    due_at = _at(calendar.add(uncovered, -NOTICE_DAYS), NEXT_TABLE_BY) if uncovered else None
    if due_at == duty.due_at or (_is_missed(duty) and due_at and due_at <= now):
        return
    if _is_missed(duty):
        duty.resumes_at = resumption_after(now, calendar)
        about = {"symbol": bond, "day": localize(calendar.on_or_after(duty.resumes_at.date()))}
        title = _("Trading in %(symbol)s resumes on %(day)s") % about
        body = _("The interest table is published. Any other suspension stays in force.")
        _tell(bond, title, body)
    duty.due_at, duty.reminded, duty.announced = due_at, False, False
    spans: list[Span] = [(clock.to_ms(due_at), None)] if due_at else []
    if duty.resumes_at and duty.resumes_at > now:
        spans.append((0, clock.to_ms(duty.resumes_at)))
    rule = bonds.rule(bond.market, 4)
    outbox.decide(commands.SetEmbargo(bond.symbol, _EMBARGO, tuple(spans), rule), reason=rule)


def _remind(bond: Instrument, duty: TableDuty) -> None:
    if duty.due_at and not duty.reminded and clock.now() < duty.due_at:
        duty.reminded = duty.due_at - clock.now() <= REMIND_BEFORE
        if duty.reminded:
            title = _("The next interest table of %s is due") % bond
            body = _("Publish it by %s, or trading is suspended.") % localize(duty.due_at)
            notices.notify(_people(bond), title, body, link=_page(bond))


def _follow_par(bond: Instrument, calendar: Calendar) -> None:
    """Orders are valued at the par value of their settlement day (Detailed Rules IV § 77a)."""
    accrual = interest.on(bond.isin, first_settlement(bond, calendar))
    if accrual and accrual.par != bond.par:
        instruments.update_listing(bond, par=accrual.par, reason="Interest table")
        about = {"symbol": bond, "par": figures.price(accrual.par, bond.currency)}
        notices.publish(
            _("%(symbol)s now trades at a par value of %(par)s") % about,
            _("This follows the interest table of %s.") % bond.isin,
            subject=bond.symbol,
        )


def _tell(bond: Instrument, title: str, body: str) -> None:
    notices.publish(title, body, source=bonds.rule(bond.market, 4), subject=bond.symbol)
    notices.notify(_people(bond), title, body, link=_page(bond))


def _people(bond: Instrument) -> list[User]:
    return list(User.objects.active().filter(organisation=bond.issuer))


def _page(bond: Instrument) -> str:
    return reverse("issuers:interest", args=[bond.isin])


def _at(day: date, at: time) -> datetime:
    return datetime.combine(day, at, clock.WARSAW)
