from typing import Any

from django.core.management import BaseCommand, CommandError

from exchange.ops.signals import stop_event
from exchange.ops.supervisor import EXIT_FATAL
from exchange.trading.journal.lease import LeaseLostError
from exchange.trading.journal.models import JournalError
from exchange.trading.shards import SHARD
from exchange.trading.worker import loop


class Command(BaseCommand):
    help = "Run the matching worker alone. A second one waits until the first one's lease ends."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            loop.run(SHARD, stop_event())
        except JournalError as error:
            raise CommandError(str(error), returncode=EXIT_FATAL) from None
        except LeaseLostError as error:
            raise CommandError(str(error)) from None
