"""Membership and terminals: paid ahead, by each month begun (BondSpot Rules Annex 4 § 5(2-4))."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext as _

from exchange.posttrade.fees import facts, periods
from exchange.posttrade.fees.facts import Span
from exchange.posttrade.fees.kinds import TERMINAL_FEES, Cycle, Fee
from exchange.posttrade.fees.ledger import Ledger, rounded, sentences
from exchange.posttrade.fees.periods import Period
from exchange.posttrade.models import Charge, FeeAccount
from exchange.rulebook import money


class Use(NamedTuple):
    """A membership or a terminal in one billing period."""

    spans: list[Span]
    period: Period
    fee: Fee
    relieved: bool

    @property
    def key(self) -> str:
        span = self.spans[0]
        thing = f"terminal-{span.number}" if span.number else "membership"
        return f"{thing}:{span.market}:{self.period.first_day}"

    @property
    def months(self) -> set[int]:
        return {month for span in self.spans for month in _months(span, self.period)}


def charge(ledger: Ledger) -> None:
    accounts = defaultdict(FeeAccount, {a.organisation_id: a for a in FeeAccount.objects.all()})
    known = {
        (each.organisation_id, each.key): each
        for each in Charge.objects.current().filter(fee__in=(Fee.MEMBERSHIP, *TERMINAL_FEES))
    }
    charges = []
    for use in (*_memberships(ledger, accounts), *_terminals(ledger, accounts)):
        earlier = known.get((use.spans[0].organisation_id, use.key))
        charges.append(_corrected(ledger, use, earlier) if earlier else _first(ledger, use))
    Charge.objects.bulk_create(filter(None, charges))


def _memberships(ledger: Ledger, accounts: dict[int, FeeAccount]) -> Iterator[Use]:
    for spans, year in _by_period(ledger, facts.memberships(), Cycle.YEARLY):
        yield Use(spans, year, Fee.MEMBERSHIP, accounts[spans[0].organisation_id].member_elsewhere)


def _terminals(ledger: Ledger, accounts: dict[int, FeeAccount]) -> Iterator[Use]:
    """The first terminal of a quarter is the one that has been in use longest."""
    for spans, quarter in _by_period(ledger, facts.terminals(), Cycle.QUARTERLY):
        shared = accounts[spans[0].organisation_id].shared_terminals
        in_use = [span for span in spans if _months(span, quarter)]
        for span in spans:
            place = in_use.index(span) if span in in_use else 0
            fee = Fee.FURTHER_TERMINAL if place else Fee.FIRST_TERMINAL
            yield Use([span], quarter, fee, 0 < place <= shared)


def _by_period(
    ledger: Ledger, spans: Iterable[Span], cycle: Cycle
) -> Iterator[tuple[list[Span], Period]]:
    """Each firm's spans on a market, earliest first, with every period since they began."""
    by_firm = defaultdict(list)
    for span in sorted(spans, key=lambda each: (each.first_day, each.number)):
        if span.first_day <= ledger.today:
            by_firm[span.organisation_id, span.market].append(span)
    for own in by_firm.values():
        for period in periods.between(own[0].first_day, ledger.today, cycle):
            yield own, period


def _first(ledger: Ledger, use: Use) -> Charge | None:
    span, period, months = use.spans[0], use.period, sorted(use.months)
    tariff = ledger.schedule.tariff(span.market, use.fee, period.first_day)
    if not (tariff and months):
        return None
    price = rounded(tariff.price(relieved=use.relieved))
    began = min(each.first_day for each in use.spans if _months(each, period))
    heading = _("Terminals, %s") if span.number else _("Membership, %s")
    name = _("no. %(number)d, %(period)s") if span.number else "%(period)s"
    return ledger.charge(
        span.organisation_id,
        tariff,
        _pro_rata(price, months, period),
        key=use.key,
        arose_on=max(began, period.first_day),
        heading=heading % str(period),
        subject=name % {"number": span.number, "period": period},
        working=sentences(tariff if use.relieved else tariff.rate_text, _share(months, period)),
        basis=price,
        months=months,
    )


def _corrected(ledger: Ledger, use: Use, earlier: Charge) -> Charge | None:
    """The period's price stays as it was first charged. Only the months can change."""
    # A firm that is admitted again still owes for the months of its earlier admission.
    period = use.period
    before = period.months_within(period.first_day, use.spans[0].first_day)
    months = sorted(use.months | before.intersection(earlier.months))
    if months == earlier.months:
        return None
    why = _("Corrected from %(was)d to %(share)s") % {
        "was": len(earlier.months),
        "share": _share(months, period),
    }
    gross = rounded(_pro_rata(earlier.basis or 0, months, period))
    return ledger.correction(earlier, why, gross=gross, months=months)


def _months(span: Span, period: Period) -> set[int]:
    return period.months_within(span.first_day, span.last_day)


def _pro_rata(price: int, months: list[int], period: Period) -> Decimal:
    return money.to_decimal(price) * len(months) / period.cycle.value


def _share(months: list[int], period: Period) -> str:
    return _("%(owed)d of %(all)d months") % {"owed": len(months), "all": period.cycle}
