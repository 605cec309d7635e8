"""The bots on the real engine, without sockets, so that a whole day takes a moment."""

from collections import Counter
from functools import partial
from random import Random

from exchange.engine import commands, events
from exchange.engine.core import Engine
from exchange.refusal import Refusal
from exchange.rulebook import times
from exchange.trading import entry
from exchange.trading.demo.blotter import Blotter
from exchange.trading.demo.catalogue import BOT_FIRMS, SPECIMENS
from exchange.trading.demo.crowd import Crowd
from exchange.trading.models import Decision
from exchange.trading.participants import Standing
from exchange.trading.protocol import Answer


class Floor:
    """An engine that holds whatever has been listed, and a crowd of bots."""

    def __init__(self, at):
        self.engine, self.events, self.refusals, self.sent = Engine(), [], [], 0
        self.blotters, self.mail = {}, []
        self.move_clock(at)
        for decision in Decision.objects.all():
            self.apply(decision.command)
        self.restart_bots()

    def restart_bots(self):
        self.blotters = {code: Blotter(partial(self._submit, code)) for code in BOT_FIRMS}
        self.crowd, self.mail = Crowd(SPECIMENS, self.blotters, Random(self.sent)), []

    def move_clock(self, at):
        self.apply(commands.Clock(times.parse(at)))

    def apply(self, command):
        happened = self.engine.apply(command)
        self.events += happened
        self.mail += entry.private_events(happened, 0, self.blotters.__contains__)
        return happened

    def turns(self, count):
        for _ in range(count):
            mail, self.mail = self.mail, []
            for code, message in mail:
                self.blotters[code].hear(message)
            self.crowd.turn(self.quotes())

    def quotes(self):
        return {each.symbol: self.engine.quote(each.symbol) for each in SPECIMENS}

    def trades(self):
        return [event for event in self.events if isinstance(event, events.Trade)]

    def resting(self):
        """The number of orders in each book."""
        return Counter(
            {s: sum(level[2] for level in q.bids + q.asks) for s, q in self.quotes().items()}
        )

    def _submit(self, code, message):
        self.sent += 1
        fields = {name: value for name, value in message.items() if name != "ref"}
        item = entry.prepare(message["op"], fields, Standing(code, "1", True, True))
        try:
            entry.check(Answer("done", events=self.apply(item.command)))
        except Refusal as refusal:
            self.refusals.append((message, str(refusal)))
            answer = {"event": "answer", "outcome": "rejected", **message, **refusal.as_json()}
            self.mail.append((code, answer))
