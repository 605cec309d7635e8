"""One short code with its long code, and what makes that pair valid."""

import re
from typing import Final, NamedTuple

from django.utils.translation import gettext as _
from django_countries import countries
from stdnum.pl import nip, pesel

from exchange.accounts.organisations import checked_lei
from exchange.engine.wire.fields import MAX_SHORT_CODE
from exchange.refusal import Refusal
from members.models import CodeType

RULE: Final = "Detailed Rules IV § 13(2a)-(2d)"
NO_CLIENT: Final = (1, 2)
"""As a client's code these mean an aggregated order, and one that awaits allocation."""
_TELLING_DIGITS: Final = 6
"""A run of this many digits shared with the long code is no accident."""


class Mapping(NamedTuple):
    short_code: int
    type: CodeType
    long_code: str


def checked(short_code: int, type: str, long_code: str) -> Mapping:
    """A refusal names the field and never repeats the long code."""
    if not 0 <= short_code <= MAX_SHORT_CODE:
        raise _invalid(_("A short code is from 0 to %d.") % MAX_SHORT_CODE, "short_code")
    kind = CodeType(type)
    if short_code in NO_CLIENT and kind == CodeType.ENTITY:
        message = _("The codes 1 and 2 are kept for aggregated orders and pending allocation.")
        raise Refusal("reserved", message, "Detailed Rules IV § 13(1b), (1c)", field="short_code")
    long_code = _CHECKS[kind]("".join(long_code.split()).upper())
    digits = str(short_code)
    if kind != CodeType.ALGORITHM and len(digits) >= _TELLING_DIGITS and digits in long_code:
        message = _("The short code is a part of the long code, so it gives the identity away.")
        raise _invalid(message, "short_code")
    return Mapping(short_code, kind, long_code)


def _entity(typed: str) -> str:
    try:
        return checked_lei(typed)
    except Refusal as refusal:
        raise _invalid(str(refusal)) from None


def _person(typed: str) -> str:
    """A country and its national identifier, or the CONCAT code that stands in for one."""
    country, number = typed[:2], typed[2:].replace("-", "")
    if country not in countries.countries or not re.fullmatch("[A-Z0-9#+]{1,33}", number):
        message = _("A person's long code is a country's two letters and a national identifier.")
        raise _invalid(message)
    if country == "PL" and not (pesel.is_valid(number) or nip.is_valid(number)):
        raise _invalid(_("After PL comes a PESEL or NIP. Look for a mistyped digit."))
    return typed if country == "FI" else country + number


def _algorithm(typed: str) -> str:
    if not re.fullmatch(r"[A-Z0-9._-]{1,50}", typed):
        raise _invalid(_("An algorithm's code is up to 50 letters, digits, dots and dashes."))
    return typed


_CHECKS: Final = {
    CodeType.ENTITY: _entity,
    CodeType.PERSON: _person,
    CodeType.ALGORITHM: _algorithm,
}


def _invalid(message: str, field: str = "long_code") -> Refusal:
    return Refusal("invalid", message, RULE, field=field)
