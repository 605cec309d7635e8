"""The worker's round: take requests, run what is due, commit, and only then tell."""

import logging
import secrets
import threading
from collections.abc import Iterable
from contextlib import suppress
from typing import Final

import redis

from exchange import clock
from exchange.engine.commands import Clock, Cross, NewOrder, Seed
from exchange.trading import protocol
from exchange.trading.journal import lease, snapshots
from exchange.trading.journal.writing import Writer
from exchange.trading.models import Decision
from exchange.trading.worker.announcer import Announcer
from exchange.trading.worker.connections import Watch
from exchange.trading.worker.inbox import Inbox

logger = logging.getLogger(__name__)

SNAPSHOT_COMMANDS: Final = 100_000
"""Recovery replays at most about this many."""
_IDLE_MS: Final = 250
_DECISIONS_A_BATCH: Final = 200
_CLOCK_STEP_MS: Final = 24 * 3_600_000
"""After a long stop, the missed days go into the journal one at a time."""


def run(shard: int, stop: threading.Event) -> None:
    """Serve a shard until `stop` is set. Another worker's lease is waited out first."""
    while (tenure := lease.acquire(shard)) is None:
        if stop.wait(_IDLE_MS / 1000):
            return
    state = snapshots.recover(shard, after_each_batch=tenure.keep)
    logger.info("Shard %s is at batch %s, epoch %s.", shard, state.sequence, tenure.epoch)
    worker = Worker(Writer(state, tenure))
    while not stop.is_set():
        try:
            worker.turn()
        except redis.RedisError as error:
            logger.warning("Redis is out of reach: %s", error)
            worker.announcer.start_over()
            stop.wait(_IDLE_MS / 1000)
            tenure.keep()
    worker.finish()


class Worker:
    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.state = writer.state
        self.inbox = Inbox()
        self.announcer = Announcer(self.state)
        self.watch = Watch(self.state.gate.connections)
        self._outbox_read_ms = 0

    def turn(self) -> None:
        requests, woken = self.inbox.take(self._wait_ms())
        now_ms = clock.now_ms()
        self._cancel_disconnected(now_ms)
        timer_due = self._next_timer_ms() <= now_ms
        if woken or timer_due or abs(clock.real_ms() - self._outbox_read_ms) >= _IDLE_MS:
            self._apply_decisions(now_ms)
        if requests or timer_due:
            self._advance(now_ms)
        self._commit([(request.reply_to, self._reply(request)) for request in requests])
        if self.state.unsnapshotted >= SNAPSHOT_COMMANDS:
            snapshots.take(self.state, self.writer.tenure)

    def finish(self) -> None:
        """Stop cleanly. The snapshot spares the next release from replaying this one's trades."""
        with suppress(redis.RedisError):
            self.announcer.sign_off()
        self.writer.commit()
        snapshots.take(self.state, self.writer.tenure)
        self.writer.tenure.release()

    def _wait_ms(self) -> int:
        return min(self._next_timer_ms() - clock.now_ms(), _IDLE_MS)

    def _next_timer_ms(self) -> int:
        change_ms = self.state.gate.next_change_ms
        return min(self.state.engine.next_timer_ms() or change_ms, change_ms)

    def _cancel_disconnected(self, now_ms: int) -> None:
        """This comes before the timers, so that after a stop such orders meet no auction."""
        for disconnect in self.watch.lost():
            self._advance(min(now_ms, self._next_timer_ms() - 1))
            self.writer.run(disconnect)

    def _apply_decisions(self, now_ms: int) -> None:
        """Apply each at the time it was made, so that one made before a date holds on that date."""
        self._outbox_read_ms = clock.real_ms()
        own = Decision.objects.filter(shard=self.state.shard)
        while waiting := own.filter(position__gt=self.state.decision)[:_DECISIONS_A_BATCH]:
            for decision in waiting:
                self._advance(min(decision.decided_ms, now_ms))
                author = str(decision.author_id or "")
                self.writer.run(decision.command, author, decision.reason, decision.position)
            if len(waiting) < _DECISIONS_A_BATCH:
                break
            self._commit()

    def _advance(self, to_ms: int) -> None:
        engine = self.state.engine
        if not engine.now_ms:
            self.writer.run(Seed(secrets.randbits(63)))
            self.writer.run(Clock(to_ms))
        while engine.now_ms + _CLOCK_STEP_MS < to_ms:
            self.writer.run(Clock(engine.now_ms + _CLOCK_STEP_MS))
            self._commit()
        if engine.now_ms < to_ms:
            self.writer.run(Clock(to_ms))

    def _reply(self, request: protocol.Request) -> protocol.Reply:
        if clock.real_ms() > request.deadline_ms:
            answers = [protocol.Answer("too_late")] * len(request.items)
        else:
            answers = [self._answer(item) for item in request.items]
        return protocol.Reply(request.token, answers)

    def _answer(self, item: protocol.Item) -> protocol.Answer:
        command = item.command
        if isinstance(command, NewOrder | Cross) and (first := self.writer.first_answer(command)):
            return protocol.Answer("done", *first)
        events = self.writer.run(command, item.author)
        return protocol.Answer("done", self.state.sequence + 1, self.state.engine.now_ms, events)

    def _commit(self, replies: Iterable[tuple[str, protocol.Reply]] = ()) -> None:
        entries = self.writer.commit()
        self.writer.tenure.keep()
        self.announcer.announce(entries, replies)
