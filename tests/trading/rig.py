"""The real worker and projector, turned by hand so that a test can stop between any two steps."""

import secrets

from exchange import bus, clock
from exchange.engine import wire
from exchange.rulebook import money
from exchange.trading import instruments, protocol
from exchange.trading.demo import fictional_isin
from exchange.trading.journal import lease, snapshots
from exchange.trading.journal.models import Lease
from exchange.trading.journal.writing import Writer
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD
from exchange.trading.worker.loop import Worker


def order(id, side="buy", qty=10, price="60.00", member="A", symbol="DEMO", **terms):
    fields = {"id": id, "symbol": symbol, "side": side, "qty": qty, "price": price, **terms}
    return wire.parse_order(fields, member)


class Rig:
    def __init__(self):
        self.restart()

    @property
    def engine(self):
        return self.worker.state.engine

    def restart(self):
        """A new worker takes over, as after a crash of the last one."""
        Lease.objects.update(expires_ms=0)
        self.worker = Worker(Writer(snapshots.recover(SHARD), lease.acquire(SHARD)))
        self.turn()

    def list(self, symbol, class_key="main.shares", reference="60.00", **facts):
        instrument = instruments.list_instrument(
            symbol=symbol,
            isin=fictional_isin(symbol),
            name=f"Test {symbol}",
            class_key=class_key,
            reference=money.parse(reference),
            **facts,
        )
        self.turn()
        return instrument

    def turn(self):
        for _ in range(2):  # the first can go on making the consumer group
            protocol.wake_worker()
            self.worker.turn()

    def post(self, *commands, patience_ms=60_000):
        """Queues a request, and returns the list on which its reply will come."""
        reply_to = bus.key("replies", secrets.token_hex(8))
        items = [protocol.Item(command, "7") for command in commands]
        request = protocol.Request(reply_to, 0, clock.real_ms() + patience_ms, items)
        message = {protocol.REQUEST_FIELD: protocol.encode(request)}
        bus.connection().xadd(protocol.keys.requests, message)
        return reply_to

    def send(self, *commands, **options):
        reply_to = self.post(*commands, **options)
        self.worker.turn()
        return protocol.decode_reply(bus.connection().lpop(reply_to)).answers

    def project(self):
        while tables.step(SHARD):
            pass
