"""Marking a command with who sends it: the client, the client's id prefix and the connection."""

from typing import Any

from django.utils.translation import gettext as _
from msgspec.structs import replace

from exchange.engine.commands import Cancel, CancelAll, Cross, Modify, NewOrder
from exchange.engine.events import Note, Rejected
from exchange.engine.terms import Origin
from exchange.refusal import Forbidden, Refusal
from exchange.trading.gate import ids
from exchange.trading.participants import Standing
from exchange.trading.protocol import MemberCommand


def take_prefix(op: str, fields: dict[str, Any], who: Standing) -> str:
    """The prefix that the command's id needs. A member can name one only to cancel that order."""
    order_id = fields.get("id")
    prefix = ids.prefix_of(order_id) if isinstance(order_id, str) and not who.client else ""
    if not prefix:
        return who.prefix
    if op == "modify":
        message = _("You can cancel a sponsored client's order, but only the client changes it.")
        raise Forbidden(message, "Detailed Rules III § 3(2)")
    if op != "cancel":
        message = _("An id that begins with digits and ~ is kept for sponsored clients' orders.")
        raise Refusal("invalid", message, field="id", status=400)
    fields["id"] = fields["id"].removeprefix(prefix)
    return prefix


def sign(command: MemberCommand, who: Standing, prefix: str, connection: str) -> MemberCommand:
    if isinstance(command, NewOrder):
        if not (prefix or connection or command.origin.electronic_access):
            return command
        origin = replace(for_client(command.origin, who), connection=connection)
        return replace(command, id=prefix + command.id, origin=origin)
    if isinstance(command, Cross):
        buy, sell = for_client(command.buy_origin, who), for_client(command.sell_origin, who)
        return replace(command, id=prefix + command.id, buy_origin=buy, sell_origin=sell)
    if prefix and isinstance(command, Modify | Cancel):
        return replace(command, id=prefix + command.id)
    if who.client and isinstance(command, CancelAll):
        return replace(command, client=who.client)
    return command


def unprefixed(rejected: Rejected, prefix: str) -> Rejected:
    """A refusal that names ids as a client sent them."""
    notes = tuple(
        Note(note.key, note.params | {"id": note.params["id"].removeprefix(prefix)})
        if "id" in note.params
        else note
        for note in rejected.notes
    )
    return replace(rejected, notes=notes)


def for_client(origin: Origin, who: Standing) -> Origin:
    """An electronic-access order carries its client's short code (Detailed Rules IV § 13(1a))."""
    if who.client:
        code = int(who.client)
        if origin.client_code not in (None, code):
            message = _("Your orders carry your own short code, %(code)s.") % {"code": code}
            raise Refusal("client_code", message, "Detailed Rules IV § 13(1a)", field="client_code")
        return replace(origin, client=who.client, client_code=code, electronic_access=True)
    if origin.electronic_access and origin.client_code is not None:
        return replace(origin, client=str(origin.client_code))
    return origin
