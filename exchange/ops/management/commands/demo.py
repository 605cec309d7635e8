import json
import time
import webbrowser
from argparse import ArgumentParser, ArgumentTypeError
from datetime import datetime
from typing import Any, Final

from django.conf import settings
from django.core.management import CommandError
from django.db import transaction

from exchange import clock
from exchange.accounts import demo
from exchange.accounts.models import User
from exchange.discovery import discover
from exchange.ops import demo_clock
from exchange.ops.supervisor import Child
from exchange.ops.venue import VenueCommand, manage
from exchange.rulebook import times

KEYS_FILE: Final = "demo-keys.json"
_NOTE_SECONDS: Final = 1


class Command(VenueCommand):
    help = "Run a whole exchange on 127.0.0.1, with fictional firms and a movable clock."
    mode = "demo"
    _noted = 0.0

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--no-bots", action="store_true", help="leave the books to you")
        parser.add_argument(
            "--at", type=_moment, help="the Warsaw time at which a new directory's clock starts"
        )
        parser.add_argument("--open", action="store_true", help="show it in a browser")

    def open_venue(self, options: dict[str, Any]) -> None:
        if settings.DATA_DIR.mode is None and User.objects.exists():
            raise CommandError(
                "This database has real accounts, which the demo's sign-in would put at risk. "
                "Give the demo a directory and a database of its own."
            )
        self.claim_directory()
        if not demo_clock.is_set():
            demo_clock.begin(options["at"])
        else:
            demo_clock.resume()
            if options["at"]:
                self.stderr.write("--at is ignored: this demo goes on from where it was left.")
        _seed()

    def extra_children(self, options: dict[str, Any]) -> list[Child]:
        return [] if options["no_bots"] else [Child("bots", manage("run_bots"))]

    def on_ready(self, url: str, options: dict[str, Any]) -> None:
        super().on_ready(url, options)
        self.stdout.write(f"The demo's clock says {clock.now():%A %Y-%m-%d %H:%M}.")
        self.stdout.write(f"Its API keys are in {settings.DATA_DIR / KEYS_FILE}.")
        if options["open"]:
            webbrowser.open(url)

    def on_watch(self) -> None:
        if time.monotonic() - self._noted > _NOTE_SECONDS:
            self._noted = time.monotonic()
            demo_clock.note()


def _seed() -> None:
    """Each app adds what it lacks, so an older demo gains what a new release brings."""
    for module in discover("demo"):
        with transaction.atomic():
            module.seed()
    if settings.DATA_DIR.read(KEYS_FILE) is None:
        settings.DATA_DIR.write(KEYS_FILE, json.dumps(demo.issue_demo_keys(), indent=2))


def _moment(text: str) -> datetime:
    try:
        return times.to_datetime(times.parse(text))
    except ValueError:
        raise ArgumentTypeError(f"{text!r} is not a time such as 2026-12-21T10:00:00") from None
