"""What billing needs to know from this app, found by this module's name."""

from collections.abc import Iterator
from datetime import date, timedelta

from django.db.models import Min, QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import AuditEntry
from exchange.board.models import Case
from exchange.posttrade.fees.facts import Occasion, Span
from exchange.posttrade.fees.kinds import Fee
from exchange.trading.models import Participant
from members.membership.leaving import Resignation
from members.membership.scope import MemberScope
from members.models import Terminal

_DAY = timedelta(days=1)


def memberships() -> Iterator[Span]:
    """A firm belongs to a market from its admission until the market leaves its scope."""
    let_in = _days_let_in()
    for member in _members():
        since: dict[str, date] = {}
        for day, markets in _changes(member, let_in):
            for market in sorted(since.keys() - markets):
                yield Span(member.organisation_id, market, since.pop(market), day - _DAY)
            since = dict.fromkeys(sorted(markets), day) | since
        for market, day in since.items():
            yield Span(member.organisation_id, market, day, None)


def terminals() -> Iterator[Span]:
    for terminal in Terminal.objects.select_related("participant"):
        if terminal.first_day:
            firm = terminal.participant.organisation_id
            yield Span(firm, "bondspot", terminal.first_day, terminal.last_day, terminal.number)


def occasions() -> Iterator[Occasion]:
    """An application to resign is paid for on each market that it would leave."""
    spans = list(memberships())
    for case in Case.objects.filter(procedure_key=Resignation.key):
        for span in spans:
            day, firm = case.filed_on, span.organisation_id
            if day and firm == case.organisation_id and span.includes(day):
                detail = _("Case %s") % case.number
                yield Occasion(firm, span.market, Fee.RESIGNATION, day, str(case.pk), detail)


def _members() -> QuerySet[Participant]:
    related = Participant.objects.select_related("organisation", "membership__resolution")
    return related.prefetch_related("scope_periods")


def _days_let_in() -> dict[str, date]:
    """For firms that the administrator let in, only the audit trail has the day."""
    entries = AuditEntry.objects.filter(subject_type=Participant._meta.label_lower).order_by()
    firsts = entries.values_list("subject_id").annotate(first=Min("at"))
    return {pk: at.astimezone(clock.WARSAW).date() for pk, at in firsts}


def _changes(member: Participant, let_in: dict[str, date]) -> list[tuple[date, frozenset[str]]]:
    """The firm's markets from each day on which they changed, earliest first."""
    membership = getattr(member, "membership", None)
    changes = {period.first_day: period.traded.markets for period in member.scope_periods.all()}
    if membership and membership.admitted_on:
        changes[membership.admitted_on] = frozenset(membership.resolution.term_values["markets"])
    elif day := let_in.get(str(member.pk)):
        changes.setdefault(day, MemberScope.everything().markets)
    if membership and membership.ended_on:
        changes = {day: markets for day, markets in changes.items() if day < membership.ended_on}
        changes[membership.ended_on] = frozenset()
    return sorted(changes.items())
