"""The command line: Django's, with `--data-dir` for every command."""

import argparse
import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    # The settings depend on the directory, so it has to be known before Django starts.
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir")
    known, rest = parser.parse_known_args()
    if known.data_dir:
        os.environ["RYNEK_DATA_DIR"] = known.data_dir
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "exchange.settings")
    execute_from_command_line([sys.argv[0], *rest])
