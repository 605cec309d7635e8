"""Answers about a fictional client, for the demo and for tests."""

from typing import Any

from exchange import clock
from members.access import fields


def client(name: str, lei: str, code: int) -> dict[str, Any]:
    return {
        "name": name,
        "lei": lei,
        "code": code,
        "address": "3 Example Street, 00-000 Warsaw",
        "email": "desk@client.example",
        "phone": "+48 00 000 00 00",
        "category": "investment_firm",
        "authority": "Fictional Supervision Authority",
        "algorithmic": "no",
    }


def sponsorship(broker: str, email: str) -> dict[str, Any]:
    """What an application for sponsored access adds."""
    return {
        "markets": ["main", "newconnect", "catalyst"],
        "kinds": list(fields.KINDS),
        "accounts": ["own"],
        "order_qty": 5_000,
        "order_value": 250_000,
        "daily_value": 2_000_000,
        "messages_a_second": 50,
        "rate_EUR": "4.25",
        "server": "SERVER-1",
        "tested_on": clock.today(),
        "brokers": [{"name": broker, "email": email}],
    }
