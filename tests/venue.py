"""A real exchange for a test: the `demo` command and every process that it starts."""

import json
import os
import secrets
import signal
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import httpx
import psycopg
import pytest
from websockets.sync.client import connect

from exchange import clock
from exchange.datadir import DataDir
from exchange.rulebook import times
from tests.waiting import eventually

MONDAY_MORNING = "2026-12-21T10:00:00"


class Venue:
    def __init__(self, root, environment=()):
        self.data = DataDir(root / "data")
        self.log = root / "log.txt"
        self.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith("RYNEK_")},
            "DJANGO_SETTINGS_MODULE": "exchange.settings",
            "RYNEK_DATA_DIR": str(self.data.root),
            **dict(environment),
        }
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url = f"http://127.0.0.1:{self.port}"
        self.process = None
        self._clients = {}

    def start(self, command="demo", *, at=MONDAY_MORNING, bots=False):
        arguments = ["--at", at] if command == "demo" and at and not self.data.mode else []
        arguments += ["--no-bots"] if command == "demo" and not bots else []
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "exchange", command, "--port", str(self.port), *arguments],
                env=self.environment,
                stdout=log,
                stderr=log,
            )
        self.wait_until_healthy()
        return self

    def wait_until_healthy(self):
        def healthy():
            assert self.process.poll() is None, self.log.read_text()
            return self.api().get(f"{self.url}/healthz").status_code == 200

        eventually(healthy, seconds=180, ignoring=httpx.TransportError)

    def stop(self):
        if self.process and self.process.poll() is None:
            self.process.terminate()
            self.process.wait(90)

    def close(self):
        self.stop()
        for client in self._clients.values():
            client.close()

    @property
    def pids(self):
        """The supervisor's children, by name."""
        return json.loads((self.data / "run" / "pids.json").read_text())

    def kill(self):
        """A power cut: no process gets to finish anything."""
        for pid in (*self.pids.values(), self.process.pid):
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        self.process.wait()

    def manage(self, *arguments, **options):
        command = [sys.executable, "-m", "exchange", *map(str, arguments)]
        return subprocess.run(
            command, env=self.environment, capture_output=True, text=True, **options
        )

    def python(self, code):
        """Runs code with this exchange's settings, and returns what it prints."""
        result = self.manage("shell", "--no-imports", "--command", code)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def key(self, role):
        return json.loads(self.data.read("demo-keys.json"))[role]

    def api(self, role=None):
        """A REST client for a demo role, or for the public."""
        if role not in self._clients:
            headers = {"Authorization": f"Bearer {self.key(role)}"} if role else {}
            self._clients[role] = httpx.Client(
                base_url=f"{self.url}/api/v1/", headers=headers, timeout=30, trust_env=False
            )
        return self._clients[role]

    def socket(self, path, role=None, query="", **options):
        if role:
            options["additional_headers"] = {"Authorization": f"Bearer {self.key(role)}"}
        return connect(f"ws://127.0.0.1:{self.port}/ws/{path}/?{query}", proxy=None, **options)

    def order(self, role, side, qty, price, symbol="DEMO", **terms):
        """Enters an order that must be accepted."""
        terms = {"id": secrets.token_hex(6), "symbol": symbol, "side": side, "qty": qty, **terms}
        response = self.api(role).post("orders/", json={"price": price, **terms})
        assert response.status_code == 201, response.text
        return response.json()

    def book(self, symbol="DEMO"):
        return self.api().get(f"instruments/{symbol}/book/").json()

    def move_clock(self, at):
        """Moves the demo's clock forward to a Warsaw time. The worker follows within a moment."""
        self.data.write("clock-offset-ms", str(times.parse(at) - clock.real_ms()))


def receive(connection, event, **wanted):
    """The next message of a kind from a socket, passing over others."""
    while True:
        message = json.loads(connection.recv(timeout=60))
        if message["event"] == event and wanted.items() <= message.items():
            return message


@contextmanager
def unstarted(root):
    """With DATABASE_URL set, each exchange gets a database of its own on that server."""
    url, name = os.environ.get("DATABASE_URL"), f"rynek_test_{secrets.token_hex(6)}"
    environment = {"DATABASE_URL": urlsplit(url)._replace(path=name).geturl()} if url else {}
    _on_server(url, f"CREATE DATABASE {name}")
    venue = Venue(root, environment)
    try:
        yield venue
    finally:
        venue.close()
        _on_server(url, f"DROP DATABASE {name} WITH (FORCE)")
        if venue.log.exists():
            print(venue.log.read_text())


def _on_server(url, statement):
    if url:
        with psycopg.connect(url, autocommit=True) as connection:
            connection.execute(statement)


@pytest.fixture
def new_venue(tmp_path):
    """An exchange of the test's own, not yet started."""
    with unstarted(tmp_path) as venue:
        yield venue


@pytest.fixture(scope="module")
def venue(tmp_path_factory):
    """A running demo without bots, in continuous trading, shared by a module's tests."""
    with unstarted(tmp_path_factory.mktemp("venue")) as venue:
        yield venue.start()
