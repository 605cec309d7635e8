from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from exchange.ops.signals import stop_event
from exchange.trading.demo import bots


class Command(BaseCommand):
    help = "Run the demo's bots against the exchange at RYNEK_URL. `demo` starts them."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.DEMO:
            raise CommandError(f"Bots trade only in a demo, and {settings.DATA_DIR.root} is none.")
        bots.run(stop_event())
