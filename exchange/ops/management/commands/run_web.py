import socket
from argparse import ArgumentParser
from contextlib import suppress
from typing import Any, Final

import uvicorn
from django.conf import settings
from django.core.management import BaseCommand

_DRAIN_SECONDS: Final = 2


class Command(BaseCommand):
    help = "Run the web server alone. `demo` and `serve` start it."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1")
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--fd", type=int, help="a listening socket to use instead")

    def handle(self, *args: Any, host: str, port: int, fd: int | None, **options: Any) -> None:
        config = uvicorn.Config(
            "exchange.asgi:application",
            host=host,
            port=port,
            lifespan="off",
            log_config=None,
            access_log=False,
            server_header=False,
            ws_max_size=settings.MAX_SOCKET_FRAME_BYTES,
            ws_per_message_deflate=False,
            timeout_graceful_shutdown=_DRAIN_SECONDS,
        )
        # Uvicorn's own `fd` option would take a TCP socket for a Unix one.
        sockets = None if fd is None else [socket.socket(fileno=fd)]
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run(sockets)
