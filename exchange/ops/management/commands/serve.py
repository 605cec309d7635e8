from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError

from exchange.accounts import demo
from exchange.accounts.models import User
from exchange.ops.venue import VenueCommand


class Command(VenueCommand):
    help = "Run a whole exchange for real use."
    mode = "serve"

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")

    def open_venue(self, options: dict[str, Any]) -> None:
        if User.objects.filter(email=demo.address_of("chair")).exists():
            raise CommandError("This database holds a demo. Give `serve` a database of its own.")
        self.claim_directory()

    def on_ready(self, url: str, options: dict[str, Any]) -> None:
        super().on_ready(url, options)
        if not User.objects.exists():
            self.stdout.write(
                "Nobody can sign in yet. Create the first administrator with: "
                f"rynek create_admin --data-dir {settings.DATA_DIR.root}"
            )
