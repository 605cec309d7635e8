from typing import Any

from django.core.management import CommandError

from exchange.command import ExistingDataCommand
from exchange.trading.journal.models import JournalError
from exchange.trading.journal.verification import verify
from exchange.trading.shards import SHARD


class Command(ExistingDataCommand):
    help = "Check the journal's hash chain, replay it, and compare the snapshots."

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            result = verify(SHARD)
        except JournalError as error:
            raise CommandError(str(error)) from None
        self.stdout.write(
            f"The journal is sound. Batches chained: {result.batches}. "
            f"Commands replayed: {result.replayed}. Snapshots compared: {result.snapshots}."
        )
        if result.batches:
            self.stdout.write(f"The last hash is {result.last_hash}.")
