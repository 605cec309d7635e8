"""Checks that run before a request reaches Django or a consumer."""

import codecs
from collections.abc import Awaitable, Callable, MutableMapping
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.http.request import split_domain_port, validate_host
from django.utils.http import parse_header_parameters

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
        text = f"The request is larger than the limit of {settings.MAX_REQUEST_BYTES >> 20} MB."
        await _answer(send, 413, text)


@dataclass
class PlainCharset:
    """Django decodes even the query by the charset that a request claims, before any middleware.

    Python knows some, such as "hex" and "unicode_escape", that fail or can spell a NUL.
    """

    application: Application

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        claimed = [value for key, value in scope["headers"] if key == b"content-type"]
        if _is_plain(b",".join(claimed).decode("latin-1")):
            await self.application(scope, receive, send)
        else:
            await _answer(send, 415, "The request's charset is not supported. Send UTF-8.")


def _is_plain(content_type: str) -> bool:
    try:
        charset = parse_header_parameters(content_type)[1].get("charset", "utf-8")
        return codecs.lookup(charset).name.startswith(("utf-8", "ascii", "iso8859-", "cp125"))
    except (LookupError, ValueError):
        return False


async def _answer(send: Send, status: int, text: str) -> None:
    headers = [(b"content-type", b"text/plain"), (b"connection", b"close")]
    await send({"type": "http.response.start", "status": status, "headers": headers})
    await send({"type": "http.response.body", "body": f"{text}\n".encode()})
