import json
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from exchange.trading.models import Instrument
from tests.importing.files import isin, plain

pytestmark = pytest.mark.django_db(databases="__all__")


@pytest.fixture
def run(tmp_path, capsys):
    def run(source, *options):
        path = tmp_path / source.name
        path.write_bytes(source.data)
        call_command("import_instruments", str(path), *options)
        return capsys.readouterr()

    return run


def test_a_dry_run_prints_only_json_and_lists_nothing(run):
    printed = run(plain("Bajka,{1},12.5"), "--dry-run", "--json")
    assert json.loads(printed.out) == [
        {"isin": isin(1), "name": "Bajka", "currency": "PLN", "reference": "12.50"}
    ]
    assert printed.err == ""
    assert not Instrument.objects.exists()


def test_a_rounded_price_is_reported_beside_the_json(run):
    printed = run(plain("Bajka,{1},60.013"), "--json")
    assert json.loads(printed.out)[0]["reference"] == "60.01"
    assert "not on the tick" in printed.err


def test_the_report_says_what_was_imported_and_what_was_left_alone(run):
    run(plain("A,{1},1"))
    lines = run(plain("A,{1},1", "B,{2},1")).out.splitlines()
    assert lines[0].endswith("already listed, left alone")
    assert lines[-1] == "Imported 1 of 2 instruments. Left alone: 1 already listed, 0 excluded."


def test_an_option_settles_an_ambiguous_file(run):
    source = plain('A,{1},"1,250"')
    with pytest.raises(CommandError, match=r"Row 2, column C \(reference\).*ambiguous"):
        run(source)
    run(source, "--decimal", "comma", "--class", "newconnect.shares")
    assert Instrument.objects.values_list("reference", "market").get() == (1_2500, "newconnect")


def test_a_file_that_cannot_be_opened_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"Cannot read .*missing\.xls: No such file"):
        call_command("import_instruments", str(tmp_path / "missing.xls"))


def test_it_runs_on_a_new_data_directory_with_no_redis(tmp_path):
    (tmp_path / "list.csv").write_bytes(plain("Bajka,{1},12.5").data)
    shared = ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE")
    command = [
        "import_instruments",
        tmp_path / "list.csv",
        "--json",
        "--data-dir",
        tmp_path / "new",
    ]
    done = subprocess.run(
        [sys.executable, "-m", "exchange", *command],
        env={name: value for name, value in os.environ.items() if name not in shared},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert [each["name"] for each in json.loads(done.stdout)] == ["Bajka"]
