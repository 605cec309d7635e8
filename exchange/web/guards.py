"""Checks that run before a request reaches Django or a consumer."""

from collections.abc import Awaitable, Callable, MutableMapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.http.request import split_domain_port, validate_host

Scope = MutableMapping[str, Any]
Message = MutableMapping[str, Any]
Receive = Callable[[], Awaitable[Message]]
Send = Callable[[Message], Awaitable[None]]
Application = Callable[..., Awaitable[None]]


def header(scope: Scope, name: bytes) -> str:
    return next((value.decode("latin-1") for key, value in scope["headers"] if key == name), "")


async def refuse_socket(scope: Scope, receive: Receive, send: Send) -> None:
    await receive()
    await send({"type": "websocket.close"})


@dataclass
class SameOrigin:
    """Refuses a socket that another site's page opens. Programs send no origin, and pass."""

    application: Application

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        host, origin = header(scope, b"host"), header(scope, b"origin")
        known_host = validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS)
        own_page = origin in ("", *settings.CSRF_TRUSTED_ORIGINS) or _netloc(origin) == host
        handler = self.application if known_host and own_page else refuse_socket
        await handler(scope, receive, send)


def _netloc(origin: str) -> str | None:
    try:
        return urlsplit(origin).netloc
    except ValueError:
        return None


@dataclass
class BodyLimit:
    """Refuses an oversized request at once. Django would first spool all of it to disk."""

    application: Application

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        declared = header(scope, b"content-length")
        if declared.isdecimal() and int(declared) > settings.MAX_REQUEST_BYTES:
            await self._refuse(send)
            return
        received_bytes = 0

        async def counted() -> Message:
            nonlocal received_bytes
            message = await receive()
            received_bytes += len(message.get("body", b""))
            if received_bytes <= settings.MAX_REQUEST_BYTES:
                return message
            await self._refuse(send)
            return {"type": "http.disconnect"}

        await self.application(scope, counted, send)

    @staticmethod
    async def _refuse(send: Send) -> None:
        text = f"The request is larger than the limit of {settings.MAX_REQUEST_BYTES >> 20} MB.\n"
        headers = [(b"content-type", b"text/plain"), (b"connection", b"close")]
        await send({"type": "http.response.start", "status": 413, "headers": headers})
        await send({"type": "http.response.body", "body": text.encode()})
