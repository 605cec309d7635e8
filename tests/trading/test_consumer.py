"""The outgoing queue, with a client that reads only when the test lets it."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor

from exchange.trading.live import consumer


class Quiet(consumer.NumberedConsumer):
    messages_a_second = 1

    def forget(self):
        pass


def delivered(pushes):
    """What a client receives of messages that were queued while it was not reading."""

    async def run():
        socket, incoming, sent = Quiet(), asyncio.Queue(), []

        async def send(message):
            sent.append(message)
            if message["type"] == "websocket.close":
                incoming.put_nowait({"type": "websocket.disconnect", "code": 1000})

        for message, replaces in pushes:
            socket.push(json.dumps(message), replaces)
        socket.end(1000)
        await socket({"type": "websocket"}, incoming.get, send)
        return [json.loads(each["text"]) for each in sent[:-1]], sent[-1]["code"]

    # The browser tests keep an event loop of their own in this thread.
    with ThreadPoolExecutor(1) as thread:
        return thread.submit(asyncio.run, run()).result()


def test_a_slow_client_gets_every_trade_and_only_the_latest_book():
    pushes = [({"book": 1}, "X"), ({"trade": 1}, None), ({"trade": 2}, None), ({"book": 2}, "X")]

    messages, _ = delivered(pushes)

    assert messages == [{"seq": 1, "trade": 1}, {"seq": 2, "trade": 2}, {"seq": 3, "book": 2}]


def test_a_client_too_far_behind_is_closed_and_told_why():
    pushes = [({"trade": number}, None) for number in range(consumer.MAX_UNSENT + 1)]

    assert delivered(pushes) == ([], 4408)
