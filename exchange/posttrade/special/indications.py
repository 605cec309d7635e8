"""Indications of interest, seen by all members and binding on none (Detailed Rules VI § 2-4)."""

from datetime import date, time
from typing import Final

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.board.time_limits import end_of
from exchange.engine import commands
from exchange.posttrade.models.special import Indication, SpecialKind, SpecialSide, SpecialState
from exchange.posttrade.special import checks, conditions, minimums, senders
from exchange.refusal import Forbidden, Refusal
from exchange.trading import outbox, participants
from exchange.trading.models import Instrument
from exchange.trading.participants import Standing

CLEARING_MEMBER: Final = "CCP"
"""The member code under which the central counterparty trades (ATS Trading Rules § 18(2))."""


def open_to(who: Standing) -> QuerySet[Indication]:
    return visible_to(who).filter(state=SpecialState.OPEN, expires_at__gt=clock.now())


def visible_to(who: Standing) -> QuerySet[Indication]:
    """Everybody's open ones, and all of one's own. A sponsored client sees no buy-ins."""
    shown = Q(state=SpecialState.OPEN, expires_at__gt=clock.now())
    if who.client:
        shown &= Q(kind=SpecialKind.BLOCK)
    rows = Indication.objects.filter(shown | senders.sent_by(who))
    return rows.select_related("instrument", "member__organisation")


@transaction.atomic
def post(
    actor: User,
    instrument: Instrument,
    side: str,
    *,
    kind: str = SpecialKind.BLOCK,
    anonymous: bool = False,
    qty: int | None = None,
    price: int | None = None,
    settles_on: date | None = None,
    until: time | None = None,
    ground: str = "",
    account: senders.Account | None = None,
) -> Indication:
    senders.take_turn()
    indication = Indication(
        instrument=instrument,
        kind=kind,
        side=side,
        anonymous=anonymous,
        qty=qty,
        price=price,
        settles_on=settles_on,
        expires_at=checks.today_at(until) if until else end_of(clock.today()),
        ground=ground if kind == SpecialKind.BISO else "",
        **senders.signature(actor, account),
    )
    _check(indication)
    indication.save()
    command = commands.SpecialOrder(instrument.symbol, indication.leg)
    indication.decision = outbox.decide(command, actor)
    indication.save(update_fields=["decision"])
    sentence = _("Posted indication of interest %(number)s in %(symbol)s.")
    senders.record(actor, "indication.posted", sentence, indication)
    return indication


@transaction.atomic
def withdraw(actor: User, indication: Indication) -> None:
    senders.take_turn()
    if not senders.is_own(participants.standing(actor), indication):
        raise Forbidden(_("Only those who posted an indication can withdraw it."))
    live = _live().filter(pk=indication.pk)
    if not live.update(state=SpecialState.WITHDRAWN):
        raise Refusal("not_open", _("This indication is no longer open."), status=409)
    indication.state = SpecialState.WITHDRAWN
    sentence = _("Withdrew indication of interest %(number)s in %(symbol)s.")
    senders.record(actor, "indication.withdrawn", sentence, indication)


def _live() -> QuerySet[Indication]:
    """Open, or about to be. A buy-in that has been covered is over."""
    live: QuerySet[Indication] = Indication.objects.counting().exclude(state=SpecialState.TRADED)
    return live


def _check(indication: Indication) -> None:
    instrument = indication.instrument
    general = conditions.of(instrument).general
    if not general.indication_rule:
        raise conditions.not_offered(instrument)
    checks.check_session(instrument)
    if indication.kind == SpecialKind.BISO:
        _check_biso(indication, general.biso_rule)
    else:
        checks.check_has_traded(instrument)
    if indication.price is not None:
        checks.check_step(instrument, indication.price)
    if indication.settles_on is not None:
        checks.check_settlement(instrument, indication.settles_on, clock.today())
    if indication.expires_at <= clock.now():
        raise Refusal("invalid", _("That time has passed."), field="until")
    alike = _live().filter(
        instrument__isin=instrument.isin,
        **{name: getattr(indication, name) for name in ("member", "client", "kind", "side")},
    )
    if alike.exists():
        message = _("You already have such an indication in %s. Withdraw it first.") % instrument
        raise Refusal("duplicate_indication", message, general.indication_rule, status=409)


def _check_biso(indication: Indication, rule: str) -> None:
    """ATS Trading Rules § 131(3)-(4) gives the grounds, and who acts on each."""
    senders.require_member(indication.client)
    if minimums.is_liquid(indication.instrument):
        raise conditions.not_offered(indication.instrument, rule)
    for name in ("ground", "qty", "price"):
        if not getattr(indication, name):
            raise Refusal("invalid", _("A buy-in or sell-out needs this."), rule, field=name)
    ground = Indication.Ground(indication.ground)
    if ground == Indication.Ground.CLEARING:
        if indication.member.code != CLEARING_MEMBER:
            message = _("This ground is the central counterparty's alone.")
            raise Refusal("ground", message, rule, field="ground")
    elif indication.side != SpecialSide.BUY:
        message = _("Members buy in. Only the central counterparty sells out.")
        raise Refusal("ground", message, rule, field="side")
    elif ground != Indication.Ground.UNCONFIRMED and indication.origin["account"] != "own":
        raise Refusal("ground", _("On this ground you buy for your own account."), rule)
