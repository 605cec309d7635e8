from pathlib import Path
from typing import Any, get_args

from django.core.management import CommandError, CommandParser

from exchange.command import DataCommand
from exchange.tables import Hints, TableError
from exchange.tables.columns import DateOrder, DecimalMark
from exchange.tables.limits import MAX_BYTES
from listings import rate_files, rates


class Command(DataCommand):
    help = "Add or correct NBP average rates, from its yearly archive or a list."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help=".xls, .xlsx, .ods, CSV or an HTML table")
        parser.add_argument("--dry-run", action="store_true", help="print the rates, and keep none")
        parser.add_argument(
            "--decimal", choices=get_args(DecimalMark), help="the decimal mark, where in doubt"
        )
        parser.add_argument(
            "--dates", choices=get_args(DateOrder), help="how to read a date like 01/02/2026"
        )
        parser.add_argument("--encoding", help="of a text file that is neither Unicode nor Polish")

    def handle(self, *args: Any, file: Path, dry_run: bool, **options: Any) -> None:
        hints = Hints(options["decimal"], options["dates"], options["encoding"])
        try:
            with file.open("rb") as opened:
                table = rate_files.read(opened.read(MAX_BYTES + 1), hints)
        except OSError as error:
            raise CommandError(f"Cannot read {file}: {error.strerror}.") from None
        except TableError as error:
            raise CommandError(f"Nothing was imported from {file}.\n{error}") from None
        for notice in table.notices:
            self.stderr.write(f"Note: {notice}")
        if not dry_run:
            self.stdout.write(str(rates.record(table.rows, None)))
            return
        for quote in sorted(table.rows, key=lambda each: (each.day, each.currency)):
            self.stdout.write(f"{quote.day}  {quote.currency}  {quote.rate.normalize():f}")
