"""Finding short codes that have no long code, and chasing them (Detailed Rules IV § 13a(1))."""

from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta
from typing import Final

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.trading import rules
from exchange.trading.models import Client, Order, Participant
from members import audience
from members.codes.mappings import NO_CLIENT
from members.models import CodeGap, LongCode, Progress

RULE: Final = "Detailed Rules IV § 13a(1)"
DUE_AT: Final = time(12)
"""On the trading day after the order."""
REMINDER: Final = timedelta(hours=4)
_READER: Final = "short-codes"
_ORDERS_A_STEP: Final = 5_000
_FIELDS: Final = ("client_code", "decision_code", "execution_code", "broker_code")


def open_gaps() -> QuerySet[CodeGap]:
    return CodeGap.objects.filter(closed_at=None)


def sweep() -> None:
    while _scan():
        pass
    _close_filled()
    now, unmet = clock.now(), open_gaps()
    _mark(unmet.filter(escalated=False, due_at__lt=now), _escalate, reminded=True, escalated=True)
    _mark(unmet.filter(reminded=False, due_at__lte=now + REMINDER), _remind, reminded=True)


def _scan() -> bool:
    """Orders are numbered and projected in turn, so the last number read marks the place."""
    progress, _created = Progress.objects.get_or_create(reader=_READER)
    later = Order.objects.filter(number__gt=progress.position).order_by("number")
    orders = list(later.values_list("number", "member", "accepted_ms", *_FIELDS)[:_ORDERS_A_STEP])
    if not orders:
        return False
    first_used: dict[str, dict[int, int]] = {}
    for _number, member, at_ms, client, *others in orders:
        for code in (None if client in NO_CLIENT else client, *others):
            if code is not None:
                first_used.setdefault(member, {}).setdefault(code, at_ms)
    members = Participant.objects.filter(code__in=first_used)
    gaps = [gap for member in members for gap in _unmapped(member, first_used[member.code])]
    with transaction.atomic():
        CodeGap.objects.bulk_create(gaps, 500, ignore_conflicts=True)
        behind = Progress.objects.filter(reader=_READER, position__lt=orders[-1][0])
        behind.update(position=orders[-1][0])
    return True


def _unmapped(member: Participant, first_used: dict[int, int]) -> Iterator[CodeGap]:
    """The notice of a client's electronic access has already given its LEI."""
    known = {
        *member.long_codes.filter(short_code__in=first_used).values_list("short_code", flat=True),
        *member.clients.values_list("code", flat=True),
    }
    calendar = rules.calendar()
    for code in first_used.keys() - known:
        used = clock.from_ms(first_used[code])
        due_at = datetime.combine(calendar.add(used.date(), 1), DUE_AT, clock.WARSAW)
        yield CodeGap(participant=member, short_code=code, first_used_at=used, due_at=due_at)


def _close_filled() -> None:
    """For a client notified since, or a code that came while its gap was being found."""
    member, code = OuterRef("participant"), OuterRef("short_code")
    filled = open_gaps().filter(
        Exists(LongCode.objects.filter(participant=member, short_code=code))
        | Exists(Client.objects.filter(participant=member, code=code))
    )
    if filled.exists():
        filled.update(closed_at=clock.now())


def _mark(gaps: QuerySet[CodeGap], tell: Callable[[Participant, int], None], **marks: bool) -> None:
    """Each member is told in the transaction that marks its gaps, and so exactly once."""
    for member in Participant.objects.filter(pk__in=gaps.values("participant")):
        with transaction.atomic():
            if count := gaps.filter(participant=member).update(**marks):
                tell(member, count)


def _remind(member: Participant, count: int) -> None:
    title = ngettext(
        "%d long code is due by 12:00 today", "%d long codes are due by 12:00 today", count
    )
    body = _("Your orders used short codes that have no long code yet (%s).") % RULE
    link = reverse("members:codes")
    notices.notify(audience.supervisors_of(member), title % count, body, link=link)


def _escalate(member: Participant, count: int) -> None:
    title = ngettext(
        "%(firm)s is late with %(count)d long code",
        "%(firm)s is late with %(count)d long codes",
        count,
    ) % {"firm": member.organisation, "count": count}
    body = _("They were due by 12:00 on the trading day after the order (%s).") % RULE
    audit.record(None, "long_codes.late", title, subject=member, organisation=member.organisation)
    notices.notify(audience.supervisors_of(member), title, body, link=reverse("members:codes"))
    officers = User.objects.with_role(Role.LISTING_OFFICER)
    notices.notify(officers, title, body, link=reverse("members:code-gaps"))
