"""The member firms behind the bots, each with one trading account and its API key."""

import json
from typing import Final

from django.conf import settings
from django.db import transaction

from exchange.accounts import keys
from exchange.accounts.demo import address_of, fictional_lei
from exchange.accounts.models import Grant, Organisation, User
from exchange.accounts.roles import Kind, Role
from exchange.trading import participants
from exchange.trading.demo.catalogue import BOT_FIRMS

_KEYS_FILE: Final = "bot-keys.json"


def seed() -> None:
    for code, name in BOT_FIRMS.items():
        if User.objects.filter(email=_address(code)).exists():
            continue
        firm = Organisation.objects.create(
            kind=Kind.MEMBER,
            name=name,
            lei=fictional_lei(f"bot_{code}"),
            address="2 Example Street, 00-000 Warsaw",
            verified=True,
        )
        bot = User(
            email=_address(code), name=f"Bot {code}", organisation=firm, email_confirmed=True
        )
        bot.set_unusable_password()
        bot.save()
        Grant.objects.create(user=bot, role=Role.TRADER)
        participants.admit(firm, code, by=None)


@transaction.atomic
def api_keys() -> dict[str, str]:
    """Each bot's key, by member code. They are issued once, so a revoked one stays revoked."""
    stored = settings.DATA_DIR.read(_KEYS_FILE)
    if stored is not None:
        return dict(json.loads(stored))
    issued = {
        code: keys.issue(User.objects.get(email=_address(code)), "Bot key")[1] for code in BOT_FIRMS
    }
    transaction.on_commit(lambda: settings.DATA_DIR.write(_KEYS_FILE, json.dumps(issued)))
    return issued


def _address(code: str) -> str:
    return address_of(f"bot_{code.lower()}")
