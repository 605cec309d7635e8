"""What follows once the engine has answered a decision.

The market hears of every ruling that changes how an instrument trades. A stop on a member's orders
is that member's own affair: `trading.stops` tells it, and here it only enters the log.
"""

from typing import Any, Final

from django.utils.translation import gettext as _

from exchange.accounts import audit
from exchange.board import notices, regulator
from exchange.engine import commands
from exchange.trading import stops
from exchange.trading.desk import wording
from exchange.trading.desk.models import Ruling
from exchange.trading.gate.permissions import SetPermission
from exchange.trading.models import Decision, Stop

_INTERRUPTIONS: Final = (commands.Suspend, commands.Resume, commands.EndTrading, commands.Postpone)
_REPORTED_UNDER: Final = "ATS Trading Rules § 6(4); BondSpot Rules § 15 and Annex 2 § 3(5)"


def follow_up(decision: Decision, **signal: Any) -> None:
    """Runs once for each decision, in the projector's transaction."""
    if decision.author_id is None:
        return
    if decision.action == SetPermission.__struct_config__.tag:
        _log_stop(decision)
    elif ruling := Ruling.objects.in_full().filter(decision=decision).first():
        _announce(ruling)


def _announce(ruling: Ruling) -> None:
    decision = ruling.decision
    if refusal := ruling.refusal:
        summary = _("The engine refused: %(title)s.") % {"title": ruling.title}
        audit.record(decision.author, "desk.refused", summary, subject=ruling, refusal=str(refusal))
        return
    body = "\n\n".join(filter(None, (ruling.terms, ruling.statement)))
    ruling.notice = notices.publish(
        ruling.title, body, by=decision.author, source=ruling.rule, subject=decision.symbol
    )
    ruling.save(update_fields=["notice"])
    if isinstance(decision.command, _INTERRUPTIONS):
        regulator.tell(
            ruling.title, body, source=_REPORTED_UNDER, subject=decision.symbol, by=decision.author
        )


def _log_stop(decision: Decision) -> None:
    command = decision.command
    assert isinstance(command, SetPermission)
    kind, _colon, pk = command.key.partition(":")
    by_exchange = Stop.objects.filter(level=Stop.Level.EXCHANGE)
    if kind == "stop" and (stop := by_exchange.filter(pk=pk).first()):
        words = wording.of_stop(stop, lifted=command.permission is None)
        Ruling.objects.create(
            decision=decision, title=words.title, terms=words.terms, rule=stops.RULE
        )
