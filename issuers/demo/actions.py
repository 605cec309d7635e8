"""A confirmed dividend, and a split that waits for an officer."""

from typing import Any

from exchange import clock
from exchange.accounts.demo import demo_user
from exchange.board import services
from exchange.board.models import Case
from exchange.board.samples import complete_with_placeholders
from exchange.trading import rules
from issuers.actions.procedure import KEY


def seed() -> None:
    if Case.objects.filter(procedure_key=KEY).exists():
        return
    calendar, today, officer = rules.calendar(), clock.today(), demo_user("officer")
    days = {"record_day": calendar.add(today, 3), "payment_day": calendar.add(today, 12)}
    dividend = _notify("issuer_a", instrument="FICTFOOD", kind="dividend", amount="1.20", **days)
    services.complete(dividend, officer)
    services.propose(dividend, officer)
    split = {"record_day": calendar.add(today, 15), "shares": 1, "new_shares": 2}
    _notify("issuer_b", instrument="MAKEBELIEVE", kind="split", **split)


def _notify(account: str, **answers: Any) -> Case:
    issuer = demo_user(account)
    case = services.open_case(KEY, issuer, {key: str(each) for key, each in answers.items()})
    complete_with_placeholders(case, issuer)
    services.submit(case, issuer)
    return case
