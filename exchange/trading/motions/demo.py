"""A motion for the demo's Board to vote on."""

from datetime import timedelta

from exchange import clock
from exchange.accounts.demo import demo_user
from exchange.board import services
from exchange.board.models import Case
from exchange.trading.motions.amendments import RuleMotion


def seed() -> None:
    """It has one vote of the two that it needs, and changes nothing unless somebody adds one."""
    if Case.objects.filter(procedure_key=RuleMotion.key).exists():
        return
    officer = demo_user("officer")
    answers = {
        "class_key": "newconnect.shares",
        "parameter": "hold_seconds",
        "value": 45,
        "effective": clock.today() + timedelta(weeks=6),
        "grounds": "Members report that 30 seconds is short for confirming a held remainder.",
    }
    case = services.open_case(RuleMotion.key, officer, answers)
    services.submit(case, officer)
    services.vote(services.propose(case, officer), demo_user("board_3"), "for")
