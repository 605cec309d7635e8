"""Carrying members' commands to the worker, and its answers back. Nothing is ever sent twice."""

import asyncio
import itertools
import secrets
from collections import deque
from typing import Any, Final, cast

import redis

from exchange import bus, clock
from exchange.trading import protocol
from exchange.trading.protocol import Answer, Item, keys

ANSWER_WAIT_MS: Final = protocol.MAX_WAIT_MS + 2_000
"""After this the outcome is unknown, and the worker will no longer start on the command."""
_POP_SECONDS: Final = 1


def submit(item: Item) -> Answer:
    """Run one command and wait for the answer."""
    client, reply_to = bus.connection(), _new_reply_list()
    try:
        obstacle = _obstacle(*_probe(client.pipeline(transaction=False)).execute())
    except redis.RedisError:
        obstacle = Answer("unavailable")
    if obstacle:
        return obstacle
    give_up_ms = clock.real_ms() + ANSWER_WAIT_MS
    try:
        client.xadd(keys.requests, _message(reply_to, 0, [item]))
        while clock.real_ms() < give_up_ms:
            if popped := cast(list[bytes] | None, client.blpop([reply_to], _POP_SECONDS)):
                return protocol.decode_reply(popped[1]).answers[0]
    except redis.RedisError:
        pass
    return Answer("unknown")


class Pipe:
    """One event loop's way to the worker, for many commands in flight. They run in order."""

    def __init__(self) -> None:
        self._client = bus.async_connection()
        self._reply_to = _new_reply_list()
        self._tokens = itertools.count()
        self._unsent: deque[tuple[Item, asyncio.Future[Answer]]] = deque()
        self._awaited: dict[int, list[asyncio.Future[Answer]]] = {}
        self._work = asyncio.Event()
        self._tasks = [asyncio.create_task(job) for job in (self._send(), self._receive())]

    def submit(self, item: Item) -> asyncio.Future[Answer]:
        answer: asyncio.Future[Answer] = asyncio.get_running_loop().create_future()
        self._unsent.append((item, answer))
        self._work.set()
        return answer

    async def _send(self) -> None:
        while await self._work.wait():
            self._work.clear()
            try:
                obstacle = _obstacle(*await _probe(self._client.pipeline(False)).execute())
            except redis.RedisError:
                obstacle = Answer("unavailable")
            # What came during the probe goes along, so requests grow with the load.
            unsent, self._unsent = list(self._unsent), deque()
            for start in range(0, len(unsent), protocol.MAX_REQUEST_COMMANDS):
                await self._post(unsent[start : start + protocol.MAX_REQUEST_COMMANDS], obstacle)

    async def _post(
        self, part: list[tuple[Item, asyncio.Future[Answer]]], obstacle: Answer | None
    ) -> None:
        token = next(self._tokens)
        self._awaited[token] = [answer for _, answer in part]
        if obstacle:
            self._settle(token, [obstacle] * len(part))
            return
        asyncio.get_running_loop().call_later(ANSWER_WAIT_MS / 1000, self._give_up, token)
        try:
            items = [item for item, _ in part]
            await self._client.xadd(keys.requests, _message(self._reply_to, token, items))
        except redis.RedisError:
            self._give_up(token)

    async def _receive(self) -> None:
        while True:
            try:
                popped = await self._client.blpop([self._reply_to], _POP_SECONDS)
            except redis.RedisError:
                await asyncio.sleep(_POP_SECONDS)
                continue
            if popped:
                reply = protocol.decode_reply(cast(bytes, popped[1]))
                self._settle(reply.token, reply.answers)

    def _give_up(self, token: int) -> None:
        self._settle(token, [Answer("unknown")] * len(self._awaited.get(token, ())))

    def _settle(self, token: int, answers: list[Answer]) -> None:
        for awaited, answer in zip(self._awaited.pop(token, ()), answers, strict=False):
            awaited.set_result(answer)


def _new_reply_list() -> str:
    return bus.key("replies", secrets.token_hex(12))


def _probe(steps: Any) -> Any:
    return steps.exists(keys.pulse).xlen(keys.requests)


def _obstacle(worker_is_up: int, queued: int) -> Answer | None:
    if not worker_is_up:
        return Answer("unavailable")
    return Answer("overloaded") if queued >= protocol.MAX_QUEUED else None


def _message(reply_to: str, token: int, items: list[Item]) -> dict[Any, Any]:
    request = protocol.Request(reply_to, token, clock.real_ms() + protocol.MAX_WAIT_MS, items)
    return {protocol.REQUEST_FIELD: protocol.encode(request)}
