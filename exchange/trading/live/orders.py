"""The order socket: a member's commands with many in flight, and its private events."""

import asyncio
import logging
from contextlib import suppress
from functools import partial
from typing import Final
from urllib.parse import parse_qs

from django.utils.translation import gettext as _

from exchange.refusal import Refusal
from exchange.rulebook import times
from exchange.trading import entry, gateway
from exchange.trading.live import consumer
from exchange.trading.live.consumer import Json, NumberedConsumer, encode
from exchange.trading.live.feed import Feed, shared
from exchange.trading.live.identity import standing_of
from exchange.trading.live.presence import Presence
from exchange.trading.participants import Standing
from exchange.trading.protocol import Answer, Update

logger = logging.getLogger(__name__)

MAX_IN_FLIGHT: Final = 5_000
MAX_SOCKETS_A_MEMBER: Final = 200
MAX_ECHO: Final = 200
"""Characters in a `ref`. An answer waits in memory for as long as its client does not read."""
_ECHOED: Final = ("op", "id", "ref")
_RECHECK_SECONDS: Final = 30
"""A session can also run out, and nothing announces that."""


class Members:
    """The order sockets of this process, by member."""

    def __init__(self) -> None:
        self.sockets: dict[str, set[OrderConsumer]] = {}
        shared(Feed).listeners.append(self)

    def on_update(self, update: Update) -> None:
        for member, event in entry.private_events(update.events, 0, self.sockets.__contains__):
            text = encode(event)
            for socket in self.sockets[member]:
                if not (socket.who and socket.who.client):
                    socket.push(text)
                elif own := entry.seen_by(socket.who, event):
                    socket.push(encode(own))
        if update.pulse:
            text = consumer.heartbeat(update)
            for socket in self._all():
                socket.push(text, replaces="heartbeat")

    def on_gap(self) -> None:
        for socket in self._all():
            socket.push(encode({"event": "resync"}))
            socket.doubt()

    def on_access_change(self, user_ids: list[int]) -> None:
        for socket in self._all():
            if socket.who and int(socket.who.user) in user_ids:
                socket.doubt()

    def count(self, who: Standing) -> int:
        """Each client has its own allowance, so that it cannot use up its member's."""
        own = self.sockets.get(who.member, ())
        return sum(bool(socket.who and socket.who.client == who.client) for socket in own)

    def _all(self) -> list["OrderConsumer"]:
        return [socket for sockets in self.sockets.values() for socket in sockets]


class OrderConsumer(NumberedConsumer):
    messages_a_second = 10_000

    def __init__(self) -> None:
        super().__init__()
        self.who: Standing | None = None
        self._connection = ""
        """Its name, if its end is to cancel the orders that it entered."""
        self._in_flight = 0
        self._doubted = asyncio.Event()
        self._trusted = asyncio.Event()
        self._guard: asyncio.Task[None] | None = None

    async def connect(self) -> None:
        members = shared(Members)
        await shared(Feed).ready()
        who = await standing_of(self.scope)
        cancels = _cancels_on_disconnect(self.scope["query_string"])
        if who is None or cancels is None or members.count(who) >= MAX_SOCKETS_A_MEMBER:
            await self.close()
            return
        await self.accept()
        self.who = who
        members.sockets.setdefault(who.member, set()).add(self)
        hello = {
            "event": "hello",
            "member": who.member,
            "can_trade": who.is_trader and who.member_active,
        }
        if who.client:
            hello["client"] = who.client
        if cancels:
            hello["cancel_on_disconnect"] = True
        self.push(encode(hello))
        if cancels:
            self._connection = await shared(Presence).join()
        # A withdrawal during the handshake was announced before this socket could hear it.
        self.doubt()
        self._guard = asyncio.create_task(self._keep_checking_access())

    def forget(self) -> None:
        if self._guard:
            self._guard.cancel()
        sockets = shared(Members).sockets
        self._disconnect()
        if self.who:
            sockets[self.who.member].discard(self)
            if not sockets[self.who.member]:
                del sockets[self.who.member]

    def end(self, code: int) -> None:
        super().end(code)
        self._disconnect()  # a client that does not read may never see the close

    def _disconnect(self) -> None:
        if self.who and self._connection:
            shared(Presence).leave(self._connection, self.who)
            self._connection = ""

    def doubt(self) -> None:
        """Take no more commands until the person's access has been checked again."""
        self._trusted.clear()
        self._doubted.set()

    async def handle(self, message: Json) -> None:
        await self._trusted.wait()
        if self.who is None or self.is_closing:
            return
        if self._in_flight >= MAX_IN_FLIGHT:
            text = _("At most %(most)s commands can await an answer. Nothing was done.")
            raise Refusal("too_many_in_flight", text % {"most": MAX_IN_FLIGHT})
        if message.get("ref") is not None and not _is_echoed(message["ref"]):
            text = _("A ref is a whole number or text of up to %(most)s characters.")
            raise Refusal("invalid", text % {"most": MAX_ECHO}, field="ref")
        fields = {name: value for name, value in message.items() if name != "ref"}
        item = entry.prepare(message.get("op"), fields, self.who, self._connection)
        self._in_flight += 1
        shared(gateway.Pipe).submit(item).add_done_callback(partial(self._answered, message))

    def refuse(self, message: Json, refusal: Refusal) -> None:
        outcome = "unknown" if refusal.reason == "outcome_unknown" else "rejected"
        self._answer(message, outcome, refusal.as_json())

    def _answered(self, message: Json, future: "asyncio.Future[Answer]") -> None:
        self._in_flight -= 1
        try:
            entry.check(future.result(), self.who)
        except Refusal as refusal:
            self.refuse(message, refusal)
        else:
            self._answer(message, "accepted", {"at": times.to_text(future.result().at_ms)})

    def _answer(self, message: Json, outcome: str, details: Json) -> None:
        echoed = {name: message[name] for name in _ECHOED if _is_echoed(message.get(name))}
        self.push(encode({"event": "answer", "outcome": outcome, **echoed, **details}))

    async def _keep_checking_access(self) -> None:
        try:
            while True:
                with suppress(TimeoutError):
                    await asyncio.wait_for(self._doubted.wait(), _RECHECK_SECONDS)
                self._doubted.clear()
                if await standing_of(self.scope) != self.who:
                    break
                if not self._doubted.is_set():
                    self._trusted.set()
        except Exception:
            logger.exception("A socket's access could not be checked, so it is closed.")
        self.end(consumer.CLOSED_FORBIDDEN)
        self._trusted.set()


def _is_echoed(value: object) -> bool:
    return isinstance(value, str | int) and len(str(value)) <= MAX_ECHO


def _cancels_on_disconnect(query: bytes) -> bool | None:
    """None for a query that cannot be read, since a misspelt safeguard must not pass for one."""
    options = parse_qs(query.decode(errors="replace").lower(), keep_blank_values=True)
    choice = options.pop("cancel_on_disconnect", ["false"])[-1]
    return None if options else {"true": True, "1": True, "false": False, "0": False}.get(choice)
