"""Notices to the regulator that come from the journal, or that staff write themselves."""

from collections.abc import Sequence
from typing import Final, NamedTuple

from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts import audit
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.board import regulator
from exchange.board.models import RegulatorNotice
from exchange.engine import events
from exchange.posttrade.surveillance import audience
from exchange.refusal import Refusal
from exchange.web import figures

MARKET_ABUSE: Final = "ATS Trading Rules § 20(6); BondSpot Rules Annex 2 § 58(3)"
MAX_BODY: Final = 10_000
_INTERRUPTIONS: Final = "ATS Trading Rules § 6(4); BondSpot Rules § 15 and Annex 2 § 18"
_REVERSALS: Final = "ATS Trading Rules § 8 and § 89(5); BondSpot Rules Annex 2 § 30 and § 32(4)"


class Ground(NamedTuple):
    title: StrOrPromise
    source: str


GROUNDS: Final = {
    "disruption": Ground(
        gettext_lazy("A significant disruption of trading or of the exchange's systems"),
        "ATS Trading Rules § 6(4) and § 20(5); BondSpot Rules Annex 2 § 3(5) and § 58(2)",
    ),
    "breach": Ground(gettext_lazy("A significant breach of the rules"), regulator.BREACHES),
    "abuse": Ground(gettext_lazy("Suspected manipulation or insider dealing"), MARKET_ABUSE),
    "inspection": Ground(
        gettext_lazy("A breach found by inspecting a member, due within 24 hours"),
        "BondSpot Rules Annex 2 § 64(2)",
    ),
    "request": Ground(
        gettext_lazy("An answer to the regulator's request"),
        "Detailed Rules II § 8(3); BondSpot Rules Annex 2 § 3(7)",
    ),
}


@transaction.atomic
def write(by: User, ground: str, title: str, body: str) -> RegulatorNotice:
    require_role(by, *audience.ANALYSTS)
    if not title.strip():
        raise Refusal("invalid", _("A notice needs a title."), field="title")
    notice = regulator.tell(title, body, source=GROUNDS[ground].source, by=by)
    audit.record(
        by, "regulator.told", _("Sent the regulator notice %d.") % notice.pk, subject=notice
    )
    return notice


def interruption(at_ms: int, change: events.PhaseChanged) -> None:
    if change.phase == "suspended":
        title, body = _("Trading in %s is suspended"), _("The rules suspended it on %s.")
    elif change.phase != "halted":
        title, body = _("Trading in %s resumes"), _("The interruption ended on %s.")
    elif change.cause == "refused_prices":
        title = _("Trading in %s is halted")
        body = _("Orders were repeatedly refused for their price. The halting began on %s.")
    else:
        title = _("Trading in %s is halted")
        body = _("A price would have left the static collars. The halting began on %s.")
    moment = localize(clock.from_ms(at_ms))
    regulator.tell(
        title % change.symbol, body % moment, source=_INTERRUPTIONS, subject=change.symbol
    )


def reversal(reason: str, trades: Sequence[events.Trade]) -> None:
    line = _("Trade %(number)d: %(buyer)s bought %(qty)s at %(price)s from %(seller)s.")
    lines = [
        line
        % {
            "number": trade.number,
            "buyer": trade.buy_member,
            "seller": trade.sell_member,
            "qty": figures.quantity(trade.qty),
            "price": figures.price(trade.price),
        }
        for trade in trades
    ]
    symbol = trades[0].symbol
    title = _("Trades in %(symbol)s cancelled: %(count)d") % {
        "symbol": symbol,
        "count": len(trades),
    }
    regulator.tell(title, "\n".join([reason, *lines]).strip(), source=_REVERSALS, subject=symbol)
