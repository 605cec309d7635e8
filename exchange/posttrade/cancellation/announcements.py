"""What the market, the parties and the chair are told. Only the chair hears who applied."""

from collections.abc import Iterable
from datetime import datetime

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices, regulator
from exchange.posttrade.cancellation import access, deadlines
from exchange.posttrade.models import Cancellation, ContractNote
from exchange.web import figures


def to_chair(case: Cancellation, title: str, body: str = "") -> None:
    notices.notify(User.objects.with_role(Role.CHAIR), title, body, link=case.get_absolute_url())


def to_members(case: Cancellation, codes: Iterable[str], title: str, body: str = "") -> None:
    roles = access.signers(on_bondspot=case.variant == case.Variant.BONDSPOT)
    notices.notify(people_of(codes, roles), title, body, link=case.get_absolute_url())


def to_regulator(case: Cancellation, by: User) -> None:
    """Of every application, and again with each explanation."""
    is_bondspot = case.variant == case.Variant.BONDSPOT
    rule = "BondSpot Rules Annex 2 § 32(4)" if is_bondspot else "ATS Trading Rules § 89(5)"
    names = {"member": case.note.member, "order": case.note.order_number}
    lines = [
        _instrument(case),
        _("Order %(order)s of %(member)s.") % names + f" {case.get_mistake_display()}.",
        case.client_statement,
        case.explanation or _("The member's explanation is to follow."),
    ]
    title = _("Cancellation of trades: %s") % case
    regulator.tell(title, "\n".join(filter(None, lines)), source=rule, subject=case.symbol, by=by)


def people_of(codes: Iterable[str], roles: Iterable[str]) -> QuerySet[User]:
    return User.objects.with_role(*roles).filter(organisation__participant__code__in=list(codes))


def application(case: Cancellation, by: User) -> None:
    """Detailed Rules IV § 104. BondSpot tells only the parties (Annex 2 § 33(2))."""
    first, last = (
        ContractNote.objects.filter(trade_number=number)[0].at
        for number in (case.trades[0], case.trades[-1])
    )
    lines = [
        _instrument(case),
        _("Trades that may be cancelled: %s.") % _numbers(case),
        _("Made from %(first)s to %(last)s.") % {"first": hour(first), "last": hour(last)},
    ]
    if case.range_low is not None:
        bounds = {"low": figures.price(case.range_low), "high": figures.price(case.range_high)}
        lines.append(_("No-cancellation range: %(low)s to %(high)s.") % bounds)
    if case.variant == case.Variant.BONDSPOT:
        lines.append(_("Reason given: %s.") % case.get_mistake_display())
    until = hour(deadlines.to_consent(case).at)
    lines.append(_("The parties to these trades can give or deny their consent until %s.") % until)
    title = _("Application to cancel trades in %s") % case.symbol
    if case.variant != case.Variant.BONDSPOT:
        _publish(case, title, lines, by, "Detailed Rules IV § 104")
    to_members(case, _parties(case), title, "\n".join(lines))


def extension(case: Cancellation, by: User) -> None:
    title = _("More time to consent to cancelling trades in %s") % case.symbol
    line = _("The parties can now answer until %s.") % hour(deadlines.to_consent(case).at)
    _publish(case, title, [_instrument(case), line], by, "Detailed Rules IV § 105(2)")
    to_members(case, _parties(case), title, line)


def outcome(case: Cancellation, by: User | None) -> None:
    """The market hears of a refusal or a withdrawal only if it heard of the application."""
    if case.state == case.State.CANCELLED:
        title = _("Trades in %s are cancelled") % case.symbol
        line = _("Cancelled trades: %s.") % _numbers(case)
    else:
        title = _("Trades in %s are not cancelled") % case.symbol
        withdrawn = case.state == case.State.WITHDRAWN
        line = (
            _("The application was withdrawn.") if withdrawn else _("The application is refused.")
        )
    is_bondspot = case.variant == case.Variant.BONDSPOT
    if case.state == case.State.CANCELLED or (case.announced_at and not is_bondspot):
        rule = "BondSpot Rules Annex 2 § 32(3)" if is_bondspot else "Detailed Rules IV § 106"
        author = by if by and by.is_exchange_staff else None
        _publish(case, title, [_instrument(case), line], author, rule)
    to_members(case, {case.note.member, *_parties(case)}, title, line)


def hour(moment: datetime) -> str:
    return f"{moment.astimezone(clock.WARSAW):%H:%M:%S}"


def _publish(case: Cancellation, title: str, lines: list[str], by: User | None, rule: str) -> None:
    notices.publish(title, "\n".join(lines), by=by, source=rule, subject=case.symbol)


def _parties(case: Cancellation) -> list[str]:
    return list(case.parties.values_list("member", flat=True))


def _instrument(case: Cancellation) -> str:
    return f"{case.note.instrument.name} ({case.note.isin})"


def _numbers(case: Cancellation) -> str:
    if len(case.trades) == 1:
        return _("number %s") % int(case.trades[0])
    numbers = {"count": len(case.trades), "first": case.trades[0], "last": case.trades[-1]}
    return _("%(count)s, numbered from %(first)s to %(last)s") % numbers
