"""What the rulebooks say of each kind of corporate action."""

from typing import Final, NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.engine import corporate
from exchange.trading.models import Instrument
from issuers.models import ActionKind as Kind
from issuers.models import ActionStep as Step


class Treatment(NamedTuple):
    formula: corporate.ActionKind
    detailed_rules: str
    ats_rules: str = ""
    mark: str = ""
    meaning: StrOrPromise = ""
    notice_days: int = 0
    """How many sessions ahead the exchange or the public must be told."""


_NO_DIVIDEND: Final = _("Without the right to the dividend.")
_NO_ADVANCE: Final = _("Without the right to the advance dividend.")
_NO_REPAYMENT: Final = _("Without the right to the repayment of capital.")
_NO_INCOME: Final = _("Without the right to the distribution of income.")
_NO_RIGHT: Final = _("Without the pre-emptive right.")
_EXCHANGED: Final = _("After the exchange of shares in a split or reverse split.")
_SPUN_OFF: Final = _("After the spin-off.")

TREATMENTS: Final[dict[str, Treatment]] = {
    Kind.DIVIDEND: Treatment("dividend", "IV § 127-130", "§ 107-110", "bd", _NO_DIVIDEND),
    Kind.ADVANCE_DIVIDEND: Treatment("dividend", "IV § 131", "§ 111", "bzd", _NO_ADVANCE),
    Kind.CAPITAL_REPAYMENT: Treatment("dividend", "IV § 131a", "", "bd", _NO_REPAYMENT),
    Kind.DISTRIBUTION: Treatment("dividend", "I § 33, § 37, § 37e", "", "bd", _NO_INCOME),
    Kind.SHARE_DIVIDEND: Treatment(
        "share_dividend", "IV § 132-136", "§ 112-116", "bd", _NO_DIVIDEND
    ),
    Kind.ADVANCE_SHARE_DIVIDEND: Treatment(
        "share_dividend", "IV § 137", "§ 117", "bzd", _NO_ADVANCE
    ),
    Kind.RIGHTS_ISSUE: Treatment("rights_issue", "IV § 112-117", "§ 92-97", "bp", _NO_RIGHT),
    Kind.SPLIT: Treatment("split", "IV § 118-122", "§ 98-102", "pw", _EXCHANGED, 3),
    Kind.REVERSE_SPLIT: Treatment("split", "IV § 123-126", "§ 103-106", "pw", _EXCHANGED),
    Kind.SPIN_OFF: Treatment("spin_off", "IV § 139-142", "§ 117b-117e", "bs", _SPUN_OFF, 3),
    Kind.BONUS: Treatment("bonus", "IV § 144-150", "§ 117g-117ł", notice_days=3),
}
KINDS_BY_INSTRUMENT: Final = {
    "shares": tuple(kind for kind in Kind if kind != Kind.DISTRIBUTION),
    **dict.fromkeys(("certificates", "etf", "etc_etn"), (Kind.DISTRIBUTION,)),
}


def rule(kind: str, instrument: Instrument) -> str:
    treatment = TREATMENTS[kind]
    if instrument.market == "main" or not treatment.ats_rules:
        return f"Detailed Rules {treatment.detailed_rules}"
    return f"ATS Trading Rules {treatment.ats_rules}"


def steps(kind: str) -> list[Step]:
    treatment = TREATMENTS[kind]
    applies = {
        Step.ORDERS: True,
        Step.REFERENCE: True,
        Step.COUNT: treatment.formula in ("split", "spin_off"),
        Step.MARK: bool(treatment.mark),
        Step.RIGHTS_PRICE: kind == Kind.RIGHTS_ISSUE,
    }
    return [step for step in Step if applies[step]]
