"""Raising alerts, and recording what staff make of them."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import Final

import msgspec
from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.board import regulator
from exchange.posttrade.models import Alert, AlertOutcome
from exchange.posttrade.surveillance import audience, reporting
from exchange.posttrade.surveillance.evidence import MAX_OCCURRENCES, Occurrence, Sighting
from exchange.refusal import Refusal
from exchange.rulebook import times

MAX_REASONS: Final = 4_000
_REPORTED_UNDER: Final[dict[str, str]] = {
    AlertOutcome.BREACH: regulator.BREACHES,
    AlertOutcome.SUSPECTED: reporting.MARKET_ABUSE,
}


@transaction.atomic
def raise_for(sightings: Iterable[Sighting]) -> None:
    """Add each to the open alert of its kind. After an outcome, more of it opens a new one."""
    groups: defaultdict[tuple[str, str, str, date], list[Occurrence]] = defaultdict(list)
    for pattern, member, symbol, occurrence in sightings:
        groups[pattern, member, symbol, times.day_of(occurrence.at_ms)].append(occurrence)
    for (kind, member, symbol, day), seen in groups.items():
        alert, _created = Alert.objects.select_for_update().get_or_create(
            pattern=kind, member=member, symbol=symbol, day=day, outcome=""
        )
        alert.evidence += msgspec.to_builtins(seen[: MAX_OCCURRENCES - len(alert.evidence)])
        alert.occurrences += len(seen)
        alert.save(update_fields=["evidence", "occurrences"])


def evidence_of(alert: Alert) -> list[Occurrence]:
    return msgspec.convert(alert.evidence, list[Occurrence])


@transaction.atomic
def close(alert: Alert, by: User, outcome: str, reasons: str) -> None:
    """Record the outcome for good. One that reports the matter sends the regulator's notice."""
    require_role(by, *audience.ANALYSTS)
    alert.refresh_from_db(from_queryset=Alert.objects.select_for_update())
    if alert.outcome:
        raise Refusal("already_closed", _("This alert already has an outcome."))
    if not reasons.strip():
        raise Refusal("invalid", _("Give the reasons for this outcome."), field="reasons")
    alert.outcome, alert.reasons = AlertOutcome(outcome), reasons.strip()
    alert.closed_by, alert.closed_at = by, clock.now()
    if source := _REPORTED_UNDER.get(outcome):
        # Notices are also e-mailed, so the reasons and the evidence stay with the alert.
        body = _("%(outcome)s. Alert %(number)d of %(day)s holds the evidence and the reasons.")
        body %= {
            "outcome": alert.get_outcome_display(),
            "number": alert.pk,
            "day": localize(alert.day),
        }
        alert.notice = regulator.tell(str(alert), body, source=source, subject=alert.symbol, by=by)
    alert.save()
    summary = _("Recorded the outcome of alert %d.") % alert.pk
    audit.record(by, "alert.closed", summary, subject=alert, outcome=outcome)
