"""The buttons with which the members' pages open a case."""

from exchange.accounts.models import User
from exchange.board import access
from exchange.board.procedure import Procedure
from exchange.board.registry import procedures


def offered(user: User, *names: str) -> list[Procedure]:
    """Those of these procedures, named without the app, that the person can open."""
    wanted = (procedures()[f"members.{name}"] for name in names)
    return [procedure for procedure in wanted if access.may_open(user, procedure)]
