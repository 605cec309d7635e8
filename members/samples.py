"""Valid, fictional answers to the members' forms, for the demo and for tests."""

from datetime import date
from typing import Any, Final

from exchange import clock
from exchange.accounts.models import User
from members.membership.scope import MemberScope

TERMS: Final[dict[str, dict[str, Any]]] = {
    "members.start": {"tested": True},
    "members.certificate": {"trained": True},
}
"""What an officer must add to the prefilled terms. An admission also needs a `code`."""


def answers(key: str, filer: User) -> dict[str, Any]:
    """The facts of one procedure. `board.samples` supplies its declarations and documents."""
    person = {"person": filer, "born_on": date(1980, 1, 1), "licence": f"X-{filer.pk}"}
    by_key: dict[str, dict[str, Any]] = {
        "members.application": {
            "category": "investment_firm",
            "seat": "3 Example Street, 00-000 Warsaw",
            "website": "https://broker.example",
            "vat_number": "PL0000000000",
            **MemberScope.everything().dump(),
            "article_70": False,
            "expected_start": clock.today(),
            "managers": [{"name": "Chief executive", "function": "President"}],
            "owners": [{"name": "Notional Holdings S.A.", "votes": "100", "capital": "100"}],
            "contacts": [{"name": "Compliance officer", "contact": filer.email}],
            "supervisors": [{"name": filer.name, "contact": filer.email}],
        },
        "members.supervisor_entry": {**person, "phone": "+48 00 000 00 00"},
        "members.start": {"clearing": "itself"},
        "members.scope_change": {"article_70": False},
        "members.certificate": {**person, "legal_name": filer.name},
        "members.terminal": {"location": "The backup site", "first_day": clock.today()},
        "members.market_making": {"market": "main", "standard": "minimum"},
    }
    return by_key.get(key, {})
