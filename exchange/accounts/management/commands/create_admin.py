import getpass
import sys
from argparse import ArgumentParser
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import CommandError

from exchange.accounts import people, registration
from exchange.accounts.forms import SignUpForm
from exchange.command import DataCommand
from exchange.refusal import Refusal


class Command(DataCommand):
    help = "Create an administrator of the exchange, who then invites everybody else."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--email", help="the address to sign in with")
        parser.add_argument("--name", help="the person's full name")
        parser.add_argument(
            "--exchange-name", default="Rynek", help="what a new exchange is called (%(default)s)"
        )
        parser.add_argument(
            "--password-stdin",
            action="store_true",
            help="read the password from standard input and ask nothing",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        may_ask = sys.stdin.isatty() and not options["password_stdin"]
        if not may_ask and not (options["email"] and options["name"] and options["password_stdin"]):
            raise CommandError("Without a terminal, give --email, --name and --password-stdin.")
        try:
            email = _checked("email", options["email"] or input("E-mail address: "))
            people.check_address_is_free(email)
            person = registration.create_administrator(
                email=email,
                name=_checked("full_name", options["name"] or input("Full name: ")),
                exchange_name=_checked("name", options["exchange_name"]),
                password=_checked("password", _ask_password() if may_ask else _piped_password()),
            )
        except Refusal as refusal:
            raise CommandError(str(refusal)) from None
        except (EOFError, KeyboardInterrupt):
            raise CommandError("Stopped. Nobody was created.") from None
        self.stdout.write(
            f"{person.email} is an administrator of {person.organisation}, in "
            f"{settings.DATA_DIR.root}."
        )


def _checked(name: str, typed: str) -> str:
    """Hold an answer to the same rules as on the sign-up page."""
    field: forms.Field = SignUpForm.base_fields[name]
    try:
        return str(field.clean(typed))
    except ValidationError as error:
        raise CommandError(f"{field.label}: {' '.join(error.messages)}") from None


def _ask_password() -> str:
    password = getpass.getpass("Password (at least 12 characters): ")
    if password != getpass.getpass("Password again: "):
        raise CommandError("The two passwords differ.")
    return password


def _piped_password() -> str:
    return sys.stdin.readline().rstrip("\r\n")
