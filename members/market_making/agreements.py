"""An agreement's life. The gate and the instrument's list of market makers follow each change."""

from datetime import date, datetime, time
from typing import Final

from django.db.models import Exists, OuterRef, Q
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.board import notices
from exchange.board.models import Resolution
from exchange.board.time_limits import start_of
from exchange.engine.state.venue import NEVER
from exchange.rulebook.vocabulary import Account
from exchange.sweeping import by_itself
from exchange.trading import instruments, outbox, rights, rules
from exchange.trading.gate.permissions import Appointment
from exchange.trading.models import Instrument, Participant
from members.market_making.obligations import Obligation
from members.membership.scope import MemberScope
from members.models import Agreement, MakerRole, Relief, ReliefKind

ORDERS_LAPSE_AT: Final = time(17, 5)
"""On an agreement's last trading day (Detailed Rules II § 14a)."""
_ACCOUNTS: Final[dict[str, Account]] = {
    MakerRole.MARKET_MAKER: "market_maker",
    MakerRole.ISSUERS: "issuer_market_maker",
}


def end_of(last_day: date) -> datetime:
    calendar = rules.calendar()
    session = last_day if calendar.is_open(last_day) else calendar.add(last_day, -1)
    return datetime.combine(session, ORDERS_LAPSE_AT, clock.WARSAW)


def conclude(
    resolution: Resolution,
    member: Participant,
    role: MakerRole,
    *,
    market: str,
    isin: str,
    obligation: Obligation,
    first_day: date,
    last_day: date | None,
    liquid: bool = False,
) -> Agreement:
    outbox.locked()
    agreement = Agreement.objects.create(
        participant=member,
        resolution=resolution,
        role=role,
        market=market,
        isin=isin,
        instrument=Instrument.objects.listed().filter(market=market, isin=isin).first(),
        terms=obligation.dump(),
        liquid=liquid,
        starts_at=max(start_of(first_day), clock.now()),
        ends_at=end_of(last_day) if last_day else None,
    )
    _tell_trading(agreement)
    title = _("%(firm)s makes a market in %(subject)s from %(day)s")
    _publish(agreement, title, agreement.starts_at, str(obligation))
    return agreement


def amend(agreement: Agreement, obligation: Obligation) -> None:
    _lock(agreement)
    if obligation != agreement.obligation:
        agreement.terms = obligation.dump()
        agreement.save()
        title = _("%(firm)s has new obligations in %(subject)s from %(day)s")
        _publish(agreement, title, clock.now(), str(obligation))


def end(agreement: Agreement, last_day: date | None = None) -> None:
    """End it after a day or, with none, now. That never makes it last longer."""
    _lock(agreement)
    ends_at = max(end_of(last_day), clock.now()) if last_day else clock.now()
    agreement.ends_at = min(ends_at, agreement.ends_at or ends_at)
    agreement.save()
    _tell_trading(agreement)


def end_outside(member: Participant, scope: MemberScope) -> None:
    """Only a member that trades for its own account makes a market (Annex 2 § 44(1))."""
    for agreement in Agreement.objects.current().filter(participant=member):
        kind = agreement.instrument.trading_class.kind if agreement.instrument else None
        if not scope.for_own_account(agreement.market, kind):
            end(agreement)


def suspend(agreement: Agreement, resolution: Resolution) -> None:
    _lock(agreement)
    agreement.suspended = True
    agreement.save()
    Relief.objects.create(
        kind=ReliefKind.SUSPENSION,
        agreement=agreement,
        starts_at=clock.now(),
        reason=str(resolution),
        source=resolution.basis,
    )
    _tell_trading(agreement)


def resume(agreement: Agreement) -> None:
    _lock(agreement)
    agreement.suspended = False
    agreement.save()
    agreement.reliefs.filter(kind=ReliefKind.SUSPENSION, ends_at=None).update(ends_at=clock.now())
    _tell_trading(agreement)


def follow_the_calendar() -> None:
    """Catch up with new listings, exclusions, and agreements that have begun or ended."""
    open_ones = Agreement.objects.filter(announced_end=False)
    listed = Instrument.objects.listed().filter(market=OuterRef("market"), isin=OuterRef("isin"))
    related = open_ones.select_related("participant", "instrument")
    for agreement in related.filter(Q(instrument__isnull=False) | Exists(listed) | _ended()):
        if _is_behind(agreement):
            with by_itself(agreement):
                _catch_up(agreement)


def _ended() -> Q:
    return Q(ends_at__lte=clock.now())


def _is_behind(agreement: Agreement) -> bool:
    instrument = agreement.instrument
    if instrument is None or instrument.excluded_on or agreement.has_ended:
        return True
    return agreement.is_active and agreement.participant.code not in instrument.market_makers


def _catch_up(agreement: Agreement) -> None:
    _lock(agreement)
    if agreement.announced_end:
        return
    if agreement.instrument is None and not agreement.has_ended:
        listed = Instrument.objects.listed()
        agreement.instrument = listed.filter(market=agreement.market, isin=agreement.isin).first()
    elif agreement.instrument and agreement.instrument.excluded_on and not agreement.has_ended:
        agreement.ends_at = clock.now()
    agreement.announced_end = agreement.has_ended
    agreement.save()
    _tell_trading(agreement)
    if agreement.ends_at and agreement.announced_end:
        title = _("%(firm)s stopped making a market in %(subject)s on %(day)s")
        _publish(agreement, title, agreement.ends_at, "")


def _lock(agreement: Agreement) -> None:
    outbox.locked()
    agreement.refresh_from_db()


def _tell_trading(agreement: Agreement) -> None:
    """The listing goes first: the gate voids orders only once neither names the member."""
    instrument, member = agreement.instrument, agreement.participant
    if instrument is None:
        return
    _name_in_listing(instrument, member)
    key, fence = f"agreement:{agreement.pk}", f"agreement:{agreement.pk}:over"
    if agreement.suspended or agreement.has_ended:
        rights.revoke(member, key, by=None)
        rights.revoke(member, fence, by=None)
        return
    until_ms = clock.to_ms(agreement.ends_at) if agreement.ends_at else NEVER
    period = clock.to_ms(agreement.starts_at), until_ms
    account = _ACCOUNTS[agreement.role]
    rights.put(member, key, Appointment(*period, instrument.symbol, account), by=None)
    if agreement.ends_at:
        # The listing names the member until a job has noticed the end. An appointment to its
        # ordinary account overrides the listing, so the orders lapse on time all the same.
        rights.put(member, fence, Appointment(until_ms, NEVER, instrument.symbol, "own"), by=None)


def _name_in_listing(instrument: Instrument, member: Participant) -> None:
    instrument.refresh_from_db()
    active = any(each.is_active for each in instrument.agreements.filter(participant=member))
    if not instrument.excluded_on and active != (member.code in instrument.market_makers):
        names = sorted({*instrument.market_makers} ^ {member.code})
        instruments.update_listing(instrument, market_makers=names)


def _publish(agreement: Agreement, title: str, moment: datetime, body: str) -> None:
    about = {
        "firm": agreement.participant.organisation,
        "subject": agreement.subject,
        "day": localize(moment.astimezone(clock.WARSAW).date()),
    }
    source = (
        "BondSpot Rules Annex 2 § 51"
        if agreement.market == "bondspot"
        else "Detailed Rules II § 16"
    )
    notices.publish(title % about, body, source=source, subject=agreement.subject)
