import json
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import Any, BinaryIO

from django.core.management import BaseCommand, CommandError

from exchange import scenario


class Command(BaseCommand):
    help = "Run commands through the engine, with no database or Redis, and print the events."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", help="commands as JSON Lines; - is standard input")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        with _open(file) as lines:
            interactive = not lines.seekable()
            for event in scenario.run(scenario.read_lines(lines)):
                self.stdout.write(json.dumps(event))
                if interactive:
                    self.stdout.flush()


def _open(file: str) -> BinaryIO:
    try:
        return sys.stdin.buffer if file == "-" else Path(file).open("rb")
    except OSError as error:
        raise CommandError(f"Cannot read {file}: {error.strerror}.") from None
