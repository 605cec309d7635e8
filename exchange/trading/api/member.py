"""The base of endpoints that show one member, or one sponsored client, its own business."""

from functools import cached_property
from http import HTTPStatus

from django.utils.translation import gettext as _
from rest_framework.views import APIView

from exchange.accounts.access import user_of
from exchange.accounts.roles import TRADING_ROLES
from exchange.refusal import Refusal
from exchange.trading import participants
from exchange.trading.projector import tables
from exchange.trading.shards import SHARD


class MemberView(APIView):
    roles = TRADING_ROLES

    @cached_property
    def who(self) -> participants.Standing:
        return participants.standing(user_of(self.request))


def require_current_tables() -> None:
    """Wait for the projector, so that what was acknowledged is never reported as missing."""
    if not tables.wait_for(SHARD):
        raise Refusal(
            "catching_up",
            _("The order tables are still catching up with the journal. Try again shortly."),
            status=HTTPStatus.SERVICE_UNAVAILABLE,
        )
