"""The base of management commands that work on an exchange's data."""

import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError, connections

from exchange import schema


class DataCommand(BaseCommand):
    """Creates the data directory and brings its databases up to date before it runs."""

    requires_system_checks = []

    def create_parser(self, prog_name: str, subcommand: str, **kwargs: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **kwargs)
        _document_data_dir(parser)
        return parser

    def execute(self, *args: Any, **options: Any) -> str | None:
        self.prepare()
        return super().execute(*args, **options)

    def prepare(self) -> None:
        self.create_directory()
        self.migrate()

    def create_directory(self) -> None:
        try:
            settings.DATA_DIR.create()
        except OSError as error:
            raise CommandError(f"Cannot use {settings.DATA_DIR.root}: {error.strerror}.") from None
        settings.SECRET_KEY = os.environ.get("RYNEK_SECRET_KEY") or settings.DATA_DIR.secret_key

    def migrate(self) -> None:
        for alias in connections:
            try:
                connections[alias].ensure_connection()
            except DatabaseError as error:
                raise CommandError(f"Cannot open the database: {error}") from None
            schema.update(alias)


class ExistingDataCommand(DataCommand):
    """For checks and repairs, where a mistyped directory must not pass as an empty exchange."""

    def prepare(self) -> None:
        if not os.environ.get("DATABASE_URL") and settings.DATA_DIR.secret_key is None:
            raise CommandError(
                f"There is no exchange in {settings.DATA_DIR.root}. Give --data-dir."
            )
        super().prepare()


def _document_data_dir(parser: ArgumentParser) -> None:
    """Show the option in `--help`. `exchange.cli` acts on it before the settings load."""
    parser.add_argument(
        "--data-dir", help="where the exchange keeps its data (default: RYNEK_DATA_DIR, or ./var)"
    )
