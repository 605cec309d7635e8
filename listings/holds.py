"""Stopping and restarting trading by resolution, and telling everybody (BondSpot Rules § 15)."""

from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.board import notices, regulator
from exchange.board.models import Resolution
from exchange.refusal import Refusal
from exchange.trading import instruments, market_state, outbox
from exchange.trading.models import Instrument
from listings.models import Suspension


def in_force(instrument: Instrument) -> QuerySet[Suspension]:
    return Suspension.objects.filter(instrument=instrument, ended_on=None)


def obstacle_to_resuming(instrument: Instrument) -> str:
    if not instrument.suspended_by_board:
        return _("The Board has not suspended %s.") % instrument
    if in_force(instrument).filter(pending_exclusion=True).exists():
        return _("%s stays suspended while its exclusion stands.") % instrument
    return ""


def suspend(
    resolution: Resolution, until: date | None = None, *, pending_exclusion: bool = False
) -> None:
    instrument = _locked(resolution)
    if instrument.excluded_on:
        return
    Suspension.objects.create(
        instrument=instrument,
        resolution=resolution,
        since=clock.today(),
        until=until,
        pending_exclusion=pending_exclusion,
    )
    if not instrument.suspended_by_board:
        instruments.suspend(instrument, reason=str(resolution))
    title = _("Trading in %s is suspended") % instrument
    _announce(resolution, instrument, title, resolution.text)


def end(resolution: Resolution) -> bool:
    """End one resolution's hold, if it has one, and leave the book as it is."""
    held = Suspension.objects.filter(resolution=resolution, ended_on=None)
    return bool(held.update(ended_on=clock.today()))


def release(resolution: Resolution) -> None:
    """End one resolution's hold. Trading resumes unless another's remains (§ 13(6))."""
    instrument = _locked(resolution)
    if end(resolution):
        body = _("The suspension under %s has ended.") % resolution
        _resume_if_free(resolution, instrument, body)


def resume(resolution: Resolution) -> None:
    """End the holds resolved before it. An exclusion's only its own case can lift (§ 14a(4))."""
    instrument = _locked(resolution)
    earlier = in_force(instrument).filter(pending_exclusion=False, resolution__lt=resolution.pk)
    earlier.update(ended_on=clock.today())
    _resume_if_free(resolution, instrument, resolution.text)


def exclude(resolution: Resolution) -> None:
    instrument = _locked(resolution)
    if instrument.excluded_on:
        return
    in_force(instrument).update(ended_on=clock.today())
    instruments.exclude(instrument, reason=str(resolution))
    title = _("%s is excluded from trading") % instrument
    _announce(resolution, instrument, title, resolution.text)


def _locked(resolution: Resolution) -> Instrument:
    outbox.locked()
    instrument: Instrument = resolution.case.answers["instrument"]
    instrument.refresh_from_db()
    return instrument


def _resume_if_free(resolution: Resolution, instrument: Instrument, body: str) -> None:
    if instrument.suspended_by_board and not instrument.excluded_on and not in_force(instrument):
        instruments.resume(instrument, reason=str(resolution))
        title = _("Trading in %s resumes") % instrument
        if rule := _embargo(instrument):
            title = _("The Board's suspension of %s has ended") % instrument
            body = "\n".join((body, _("Trading stays suspended under %s.") % rule))
        _announce(resolution, instrument, title, body)


def _embargo(instrument: Instrument) -> str | None:
    """The rule that keeps it suspended by itself, as for a late interest table, if any is known."""
    try:
        views = market_state.views(instrument.symbol)
    except Refusal:
        return None
    return views.oversight.embargo if views else None


def _announce(resolution: Resolution, instrument: Instrument, title: str, body: str) -> None:
    source, symbol = "BondSpot Rules § 15", instrument.symbol
    notices.publish(title, body, source=source, subject=symbol, resolution=resolution)
    regulator.tell(title, body, source=source, subject=symbol)
