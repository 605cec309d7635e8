"""Order entry for REST and the socket alike: from JSON to a command, and from answer to words."""

from collections.abc import Callable, Iterable, Iterator
from http import HTTPStatus
from typing import Any, Final

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.engine import events, messages, wire
from exchange.engine.events import Event
from exchange.refusal import Forbidden, Refusal
from exchange.rulebook import times
from exchange.trading import signing
from exchange.trading.participants import Standing
from exchange.trading.protocol import Answer, Item, MemberCommand, timed

Json = dict[str, Any]
_MemberEvent = events.OrderEvent | events.MemberStopped | events.MemberReleased

_PARSERS: Final[dict[str, Callable[[Json, Standing], MemberCommand]]] = {
    "order": lambda data, who: wire.parse_order(data, who.member, who.user),
    "cross": lambda data, who: wire.parse_cross(data, who.member, who.user),
    "modify": lambda data, who: wire.parse_modify(data, who.member),
    "cancel": lambda data, who: wire.parse_cancel(data, who.member),
    "cancel_all": lambda data, who: wire.parse_cancel_all(data, who.member),
}
_STATUSES: Final = {
    "invalid": HTTPStatus.BAD_REQUEST,
    "unknown_order": HTTPStatus.NOT_FOUND,
    "duplicate_id": HTTPStatus.CONFLICT,
    "message_rate_limit": HTTPStatus.TOO_MANY_REQUESTS,
}
_NOT_RUN: Final = {
    "unavailable": gettext_lazy("The matching worker is not running. Nothing was done."),
    "overloaded": gettext_lazy("The exchange is overloaded. Nothing was done. Try again shortly."),
    "too_late": gettext_lazy("This waited too long for the matching worker. Nothing was done."),
}


def prepare(op: object, data: Json, who: Standing, connection: str = "") -> Item:
    """The command that a person's JSON stands for, in their member's name. Raises Refusal.

    Whether they may send it is for the gate to say, in the worker.
    """
    if not isinstance(op, str) or op not in _PARSERS:
        raise refusal_of(messages.invalid("bad_choice", field="op", choices=", ".join(_PARSERS)))
    if op not in ("cancel", "cancel_all"):
        who.require_trading()
    fields = dict(data)
    if fields.get("op") == op:
        del fields["op"]
    if fields.pop("member", None) not in (None, who.member):
        raise Forbidden(_("You can act only for your own member, %(code)s.") % {"code": who.member})
    prefix = signing.take_prefix(op, fields, who)
    try:
        return Item(signing.sign(_PARSERS[op](fields, who), who, prefix, connection), who.user)
    except messages.RefusalError as error:
        raise refusal_of(error) from None


def check(answer: Answer, who: Standing | None = None) -> None:
    """Raise the Refusal, unless the command was carried out. It names ids as `who` knows them."""
    if answer.outcome == "unknown":
        message = _(
            "The matching worker did not answer, so this may or may not have been carried out. "
            "Look the order up by its id, or send it again unchanged: it will not be entered twice."
        )
        raise Refusal("outcome_unknown", message, status=HTTPStatus.GATEWAY_TIMEOUT)
    if answer.outcome != "done":
        message = str(_NOT_RUN[answer.outcome])
        raise Refusal(answer.outcome, message, status=HTTPStatus.SERVICE_UNAVAILABLE)
    if answer.events and isinstance(answer.events[0], events.Rejected):
        raise refusal_of(signing.unprefixed(answer.events[0], who.prefix if who else ""))


def refusal_of(cause: events.Rejected | messages.RefusalError) -> Refusal:
    rejected = cause if isinstance(cause, events.Rejected) else cause.rejected
    return Refusal(
        rejected.reason,
        messages.render(rejected, _),
        rejected.rule,
        field=rejected.notes[0].params.get("field"),
        status=_STATUSES.get(rejected.reason, HTTPStatus.UNPROCESSABLE_ENTITY),
    )


def private_events(
    happened: Iterable[Event], at_ms: int, wanted: Callable[[str], bool]
) -> Iterator[tuple[str, Json]]:
    """Each wanted member's own view of events. A trade never names the other side."""
    for event_ms, event in timed(happened, at_ms):
        if isinstance(event, events.Trade | events.TradeCancelled):
            trade = event if isinstance(event, events.Trade) else event.trade
            sides = (
                ("buy", trade.buy_member, trade.buy_id),
                ("sell", trade.sell_member, trade.sell_id),
            )
            for side, member, order_id in sides:
                if wanted(member):
                    own = {"side": side, "id": order_id, "at": times.to_text(event_ms)}
                    name = event.__struct_config__.tag
                    yield member, wire.public_trade(trade) | own | {"event": name}
        elif isinstance(event, _MemberEvent) and wanted(event.member):
            yield event.member, wire.event_to_json(event, _) | {"at": times.to_text(event_ms)}


def seen_by(who: Standing, event: Json) -> Json | None:
    """One of a member's private events as this person may hear it, if at all."""
    if not who.client:
        return event
    if "id" not in event:  # the chair has stopped or released the member, or one client
        return event if event["client"] in (None, who.client) else None
    order_id = who.own_id(who.member, event["id"])
    return None if order_id is None else event | {"id": order_id}
