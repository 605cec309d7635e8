"""What issuers pay for a listing and for lowering its par (BondSpot Rules Annex 4 § 3, § 6)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from django.conf import settings
from django.utils.translation import gettext as _

from exchange.engine import commands
from exchange.engine.terms import Listing
from exchange.posttrade.fees import periods
from exchange.posttrade.fees.facts import Occasion
from exchange.posttrade.fees.kinds import Cycle, Fee
from exchange.posttrade.fees.ledger import Ledger, sentences
from exchange.posttrade.fees.periods import Period, quarter_of
from exchange.posttrade.models import Charge
from exchange.rulebook import money, times
from exchange.trading.models import Decision, Instrument
from exchange.web import figures


class Version(NamedTuple):
    day: date
    listing: Listing


@dataclass
class Listed:
    """An instrument with its past, so that a late invoice is the same as a punctual one."""

    instrument: Instrument
    versions: list[Version]
    twins: list["Listed"]
    """Every listing of its ISIN."""

    @property
    def first_day(self) -> date:
        """Nothing is owed for any time before it was entered here."""
        return max(self.instrument.first_day or date.min, self.versions[0].day)

    def before(self, day: date) -> Listing:
        earlier = [each for each in self.versions if each.day < day] or self.versions[:1]
        return earlier[-1].listing

    def trades_on(self, day: date) -> bool:
        last_day, excluded_on = self.instrument.last_day, self.instrument.excluded_on
        return self.first_day <= day <= (last_day or day) and day < (excluded_on or date.max)

    def trades_elsewhere_on(self, day: date) -> bool:
        market = self.instrument.market
        return any(each.instrument.market != market and each.trades_on(day) for each in self.twins)


def payable(ledger: Ledger) -> list[Listed]:
    """The listings that can bear fees. The State Treasury pays none."""
    markets = ledger.schedule.markets(Fee.LISTING, Fee.PAR_REDUCTION)
    owing = Instrument.objects.filter(market__in=markets, issuer__isnull=False).exclude(
        issuer__lei=settings.STATE_TREASURY_LEI
    )
    related = Instrument.objects.filter(isin__in=owing.values("isin"))
    versions = defaultdict(list)
    for decision in Decision.objects.filter(
        action__in=("list", "update_listing"), symbol__in=related.values("symbol")
    ):
        command = decision.command
        assert isinstance(command, commands.ListInstrument | commands.UpdateListing)
        versions[decision.symbol].append(
            Version(times.day_of(decision.decided_ms), command.listing)
        )
    by_isin: dict[str, list[Listed]] = defaultdict(list)
    for each in related:
        if versions[each.symbol]:
            by_isin[each.isin].append(Listed(each, versions[each.symbol], by_isin[each.isin]))
    chosen = set(owing.values_list("pk", flat=True))
    return [each for twins in by_isin.values() for each in twins if each.instrument.pk in chosen]


def charge(ledger: Ledger, listings: list[Listed]) -> None:
    known = set(Charge.objects.filter(fee=Fee.LISTING).values_list("key", flat=True))
    charges = [
        _for_year(ledger, listed, year)
        for listed in listings
        for year in periods.between(listed.first_day, ledger.today, Cycle.YEARLY)
        if _key(listed, year) not in known
    ]
    Charge.objects.bulk_create(filter(None, charges))


def par_reductions(listings: list[Listed]) -> Iterator[Occasion]:
    for listed in listings:
        bond = listed.instrument
        assert bond.issuer_id is not None
        for count, (old, new) in enumerate(pairwise(listed.versions)):
            was, par = old.listing.par, new.listing.par
            if was and par and par < was and listed.trades_on(new.day):
                detail = _("%(symbol)s from %(was)s to %(par)s") % {
                    "symbol": bond,
                    "was": figures.price(was),
                    "par": figures.price(par, bond.currency),
                }
                reference, relieved = f"{bond.pk}-{count}", listed.trades_elsewhere_on(new.day)
                yield Occasion(
                    bond.issuer_id,
                    bond.market,
                    Fee.PAR_REDUCTION,
                    new.day,
                    reference,
                    detail,
                    relieved,
                )


def _key(listed: Listed, year: Period) -> str:
    return f"listing:{listed.instrument.pk}:{year.first_day.year}"


def _for_year(ledger: Ledger, listed: Listed, year: Period) -> Charge | None:
    """Fixed on the year's first day of listing. Nothing that happens later changes it."""
    instrument, start = listed.instrument, max(listed.first_day, year.first_day)
    tariff = ledger.schedule.tariff(instrument.market, Fee.LISTING, start)
    if not (tariff and instrument.issuer_id and start <= ledger.today and listed.trades_on(start)):
        return None
    if start == listed.first_day:
        rate = ledger.rates.on_the_eve(instrument.currency)
    else:
        rate = ledger.rates.up_to(instrument.currency, start - timedelta(days=1))
    if rate is None:
        return None
    listing = listed.before(start)
    nominal = money.to_decimal(listing.issued * (listing.par or 0))
    planned_end = listed.versions[0].listing.last_day or listing.last_day or date.max
    end = planned_end if start <= planned_end <= year.last_day else year.last_day
    quarters = quarter_of(end) - quarter_of(start) + 1
    relieved = listed.trades_elsewhere_on(start)
    return ledger.charge(
        instrument.issuer_id,
        tariff,
        tariff.price(nominal * rate.zloty, relieved=relieved) * quarters / 4,
        key=_key(listed, year),
        arose_on=start,
        heading=_("Listing, %s") % str(year),
        subject=f"{instrument} ({instrument.isin}), {year}",
        working=sentences(
            _("Nominal value %s") % figures.price(nominal, instrument.currency),
            rate,
            tariff if relieved else tariff.rate_text,
            _("%d of 4 quarters") % quarters,
        ),
    )
