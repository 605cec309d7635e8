from typing import Any

from django.core.management import CommandError

from exchange.command import ExistingDataCommand
from exchange.trading.journal import reading
from exchange.trading.journal.models import JournalError
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD


class Command(ExistingDataCommand):
    help = "Derive the order, trade and candle tables afresh from the journal. Trading can go on."

    def handle(self, *args: Any, **options: Any) -> None:
        tables.clear(SHARD)
        head, shown = reading.head(SHARD), 0
        try:
            while tables.position(SHARD) < head and tables.step(SHARD):
                tenths = min(10 * tables.position(SHARD) // head, 10)
                if tenths > shown:
                    self.stdout.write(f"{10 * tenths}%")
                    shown = tenths
        except JournalError as error:
            raise CommandError(str(error)) from None
        self.stdout.write(f"The tables are rebuilt, up to batch {head}.")
