import json
from collections import Counter
from pathlib import Path
from typing import Any, get_args

from django.core.management import CommandError, CommandParser

from exchange.command import DataCommand
from exchange.rulebook import money
from exchange.tables import Hints, TableError
from exchange.tables.columns import DateOrder, DecimalMark
from exchange.tables.limits import MAX_BYTES
from exchange.trading.importing.loading import load
from exchange.trading.importing.planning import Item, Plan, Source, Status, make_plan

_OUTCOMES = {
    Status.NEW: "new",
    Status.LISTED: "already listed, left alone",
    Status.EXCLUDED: "excluded, left alone",
}


class Command(DataCommand):
    help = "List the instruments in a daily share archive, a Catalyst bulletin or a plain list."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, help=".xls, .xlsx, .ods, CSV or an HTML table")
        parser.add_argument("--dry-run", action="store_true", help="show, and list nothing")
        parser.add_argument("--json", action="store_true", help="print the instruments as JSON")
        parser.add_argument(
            "--class",
            dest="default_class",
            default="",
            metavar="KEY",
            help="for rows that name no class or market, such as newconnect.shares",
        )
        parser.add_argument(
            "--decimal", choices=get_args(DecimalMark), help="the decimal mark, where in doubt"
        )
        parser.add_argument(
            "--dates", choices=get_args(DateOrder), help="how to read a date like 01/02/2026"
        )
        parser.add_argument("--encoding", help="of a text file that is neither Unicode nor Polish")

    def handle(self, *args: Any, file: Path, dry_run: bool, **options: Any) -> None:
        hints = Hints(options["decimal"], options["dates"], options["encoding"])
        source = Source(file.name, _read(file), hints, options["default_class"])
        try:
            plan = make_plan(source) if dry_run else load(source, progress=self._show_progress)
        except TableError as error:
            raise CommandError(f"Nothing was imported from {file}.\n{error}") from None
        if options["json"]:
            self.stdout.write(json.dumps([_as_json(item) for item in plan.items], indent=2))
            for rounding in plan.roundings:
                self.stderr.write(str(rounding))
        else:
            self._describe(plan, dry_run)

    def _show_progress(self, done: int, total: int) -> None:
        if self.stderr.isatty():
            self.stderr.write(f"\rListing {done} of {total}", str, "\n" if done == total else "")

    def _describe(self, plan: Plan, dry_run: bool) -> None:
        width = max(len(item.instrument.symbol) for item in plan.items)
        class_width = max(len(item.instrument.trading_class.key) for item in plan.items)
        for item in plan.items:
            each = item.instrument
            self.stdout.write(
                f"{each.symbol:{width}}  {each.isin}  {each.trading_class.key:{class_width}}  "
                f"{money.to_text(each.reference):>10}{'%' if each.par else ' '} {each.currency}  "
                f"{_OUTCOMES[item.status]}"
            )
        for notice in (*plan.roundings, *plan.notices):
            self.stdout.write(f"Note: {notice}")
        counts = Counter(item.status for item in plan.items)
        self.stdout.write(
            f"{'Would import' if dry_run else 'Imported'} {counts[Status.NEW]} of "
            f"{len(plan.items)} instruments. Left alone: {counts[Status.LISTED]} already listed, "
            f"{counts[Status.EXCLUDED]} excluded."
        )


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from None


def _as_json(item: Item) -> dict[str, str]:
    each = item.instrument
    reference = money.to_text(each.reference)
    return {"isin": each.isin, "name": each.name, "currency": each.currency, "reference": reference}
