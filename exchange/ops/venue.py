"""A whole exchange on one machine: the base of the `demo` and `serve` commands."""

import fcntl
import json
import os
import socket
import sys
import threading
import time
from argparse import ArgumentParser
from typing import Any, ClassVar, Final

import redis
from django.conf import settings
from django.core.management import CommandError
from django.db import connections

from exchange import bus
from exchange.command import DataCommand
from exchange.ops import embedded_redis, supervisor
from exchange.ops.signals import stop_event
from exchange.ops.supervisor import Child
from exchange.trading import market_state, rules

_WATCH_SECONDS: Final = 0.1
_REDIS_START_SECONDS: Final = 15
_BACKLOG: Final = 2_048


def manage(*arguments: str) -> list[str]:
    return [sys.executable, "-m", "exchange", *arguments]


class VenueCommand(DataCommand):
    mode: ClassVar[str]

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="default: 8000")

    def prepare(self) -> None:
        self.create_directory()
        self._lock_directory()
        self.check_mode()
        self.migrate()

    def check_mode(self) -> None:
        """A demo's clock and sign-in must never meet real data, nor the other way round."""
        if settings.DATA_DIR.mode not in (None, self.mode):
            raise CommandError(
                f"{settings.DATA_DIR.root} belongs to `{settings.DATA_DIR.mode}`. "
                f"Give `{self.mode}` a directory of its own with --data-dir."
            )

    def claim_directory(self) -> None:
        settings.DATA_DIR.write("mode", self.mode)
        settings.DEMO = self.mode == "demo"

    def open_venue(self, options: dict[str, Any]) -> None:
        """Runs once Redis is up, and before the other processes start."""
        self.claim_directory()

    def extra_children(self, options: dict[str, Any]) -> list[Child]:
        return []

    def on_ready(self, url: str, options: dict[str, Any]) -> None:
        self.stdout.write(f"Rynek is open at {url}. Ctrl-C stops it.")

    def on_watch(self) -> None:
        """Runs several times a second while the exchange is open."""

    def handle(self, *args: Any, **options: Any) -> None:
        stop = stop_event()
        with _listen(options.get("host", "127.0.0.1"), options["port"]) as listener:
            url = f"http://127.0.0.1:{listener.getsockname()[1]}"
            url = settings.SITE_URL = os.environ.setdefault("RYNEK_URL", url).rstrip("/")
            os.environ["RYNEK_DATA_DIR"] = str(settings.DATA_DIR.root)
            os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's checks would load every page
            base, rest = _redis_children(), [*_children(listener), *self.extra_children(options)]
            try:
                _start_redis(base)
                self.open_venue(options)
                rules.synchronise()
                connections.close_all()
                self._watch([*base, *rest], stop, url, options)
            except supervisor.FatalExitError as error:
                raise CommandError(f"The {error} cannot go on. Its message is above.") from None
            finally:
                supervisor.stop(rest)
                supervisor.stop(base)

    def _watch(
        self, children: list[Child], stop: threading.Event, url: str, options: dict[str, Any]
    ) -> None:
        ready = False
        while not stop.wait(_WATCH_SECONDS):
            if [child for child in children if child.keep_running()]:
                pids = {child.name: child.process.pid for child in children if child.process}
                (settings.DATA_DIR / "run" / "pids.json").write_text(json.dumps(pids))
            if not ready and market_state.worker_is_up():
                ready = True
                self.on_ready(url, options)
                self.stdout.flush()
            self.on_watch()

    def _lock_directory(self) -> None:
        self._lock = (settings.DATA_DIR / "run" / "lock").open("w")
        try:
            fcntl.flock(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise CommandError(
                f"An exchange is already running in {settings.DATA_DIR.root}."
            ) from None


def _listen(host: str, port: int) -> socket.socket:
    """The supervisor holds the port, so that connections wait while the web process restarts."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=_BACKLOG)
    except (OSError, OverflowError) as error:
        raise CommandError(
            f"Cannot listen on {host}:{port}: {error}. Try another --port."
        ) from None


def _redis_children() -> list[Child]:
    if not settings.EMBEDDED_REDIS:
        return []
    return [Child("Redis server", embedded_redis.server_command(settings.DATA_DIR.redis_socket))]


def _start_redis(children: list[Child]) -> None:
    deadline = time.monotonic() + (_REDIS_START_SECONDS if children else 0)
    while True:
        for child in children:
            child.keep_running()
        try:
            bus.connection().ping()
        except redis.RedisError as error:
            if time.monotonic() > deadline:
                raise CommandError(f"Cannot reach Redis: {error}") from None
            time.sleep(_WATCH_SECONDS / 5)
        else:
            return


def _children(listener: socket.socket) -> list[Child]:
    celery = [sys.executable, "-m", "celery", "--app", "exchange.celery", "--quiet"]
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    descriptor = listener.fileno()
    return [
        Child("matching worker", manage("run_worker")),
        Child("web server", manage("run_web", "--fd", str(descriptor)), inherits=(descriptor,)),
        Child("projector", manage("run_projector")),
        Child("job worker", [*celery, "worker", "--pool", "solo", *alone]),
        Child("job scheduler", [*celery, "beat"]),
    ]
