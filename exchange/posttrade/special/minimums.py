"""The smallest block in each instrument (Detailed Rules VI § 12a, § 18a; BondSpot Annex 2 § 23)."""

from datetime import date
from typing import Final

from django.db import transaction
from django.utils.formats import localize
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.access import require_role
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.board import notices
from exchange.posttrade.models.special import BlockMinimum
from exchange.posttrade.special import conditions
from exchange.refusal import Refusal
from exchange.rulebook import money
from exchange.trading import rules
from exchange.trading.models import Instrument
from exchange.web import figures

SETTERS: Final = (Role.LISTING_OFFICER, Role.BOARD_MEMBER)
_RIGHTS: Final = ("rights_to_shares", "pre_emptive_rights")
_LIQUID_KINDS: Final = {"public": "debt", "corporate": "debt", "etc_etn": "etc_etn"}


def of(instrument: Instrument) -> int:
    own = _set_for(instrument) or _of_the_shares(instrument)
    return own.value if own else _figure(conditions.of(instrument).minimum, instrument)


def is_liquid(instrument: Instrument) -> bool:
    own = _set_for(instrument)
    return bool(own and own.liquidity)


@transaction.atomic
def set_minimum(
    actor: User,
    instrument: Instrument,
    first_day: date,
    value: int | None = None,
    liquidity: str = "",
) -> BlockMinimum:
    """Without a value, the rulebook's figure for an instrument of that liquidity holds."""
    require_role(actor, *SETTERS)
    own = conditions.of(instrument)
    earliest = rules.calendar().add(clock.today(), 1)
    if first_day < earliest:
        message = _("It must be published a session ahead, so it can hold from %s.")
        raise Refusal("too_soon", message % localize(earliest), own.minimum_rule, field="first_day")
    if liquidity and _LIQUID_KINDS[liquidity] != instrument.trading_class.kind:
        raise Refusal("invalid", _("%s is not of this group.") % instrument, field="liquidity")
    table = own.liquid_minimums.get(liquidity, {}) if liquidity else own.minimum
    value = value or _figure(table, instrument)
    if not value:
        message = _("The rules give no figure for this group and currency. Enter one.")
        raise Refusal("invalid", message, own.minimum_rule, field="value")
    minimum = BlockMinimum.objects.create(
        instrument=instrument, first_day=first_day, value=value, liquidity=liquidity
    )
    words = {"day": localize(first_day), "value": figures.price(value, instrument.currency)}
    notices.publish(
        _("Minimum block trade in %s") % instrument,
        _("From %(day)s the minimum is %(value)s.") % words,
        by=actor,
        source=own.minimum_rule,
        subject=instrument.symbol,
    )
    return minimum


def _set_for(instrument: Instrument) -> BlockMinimum | None:
    return instrument.block_minimums.filter(first_day__lte=clock.today()).first()


def _of_the_shares(instrument: Instrument) -> BlockMinimum | None:
    """Rights follow their company's shares (Detailed Rules VI § 12c(2))."""
    if instrument.trading_class.kind not in _RIGHTS or instrument.issuer_id is None:
        return None
    siblings = Instrument.objects.listed().filter(
        issuer=instrument.issuer_id, market=instrument.market
    )
    shares = (each for each in siblings if each.trading_class.kind == "shares")
    return next(filter(None, map(_set_for, shares)), None)


def _figure(table: conditions.ByCurrency, instrument: Instrument) -> int:
    return money.parse(table.get(instrument.currency, table.get("other", 0)))
