"""The highest order-to-trade ratios, by market and day (ATS Trading Rules § 27a(2), (3))."""

from collections.abc import Iterator
from datetime import date
from typing import Final, NamedTuple

from django import forms
from django.utils.formats import localize
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock, rulebook
from exchange.board.answers import Answers
from exchange.board.models import Case, Resolution
from exchange.board.questions import Fact, Finding, Item
from exchange.board.time_limits import months
from exchange.posttrade.models import RatioLimit
from exchange.posttrade.surveillance.thresholds import RATIOS
from exchange.trading.motions import motion
from exchange.web import figures
from exchange.web.forms import IntegerField

NOTICE: Final = months(3, "ATS Trading Rules § 27a(2), (3)")
HIGHEST: Final = 10**12
FIGURES: Final = {
    "by_number": gettext_lazy("By number"),
    "by_volume": gettext_lazy("By volume"),
    "makers_by_number": gettext_lazy("By number, in market making"),
    "makers_by_volume": gettext_lazy("By volume, in market making"),
}


class Limits(NamedTuple):
    market: str
    by_number: int
    by_volume: int
    makers_by_number: int
    makers_by_volume: int
    first_day: date | None = None
    resolution: Resolution | None = None
    """None for the assumed figures, which hold until the Board sets its own."""

    @property
    def market_title(self) -> str:
        return _(rulebook.load().markets[self.market].title)

    def of(self, *, market_making: bool) -> tuple[int, int]:
        if market_making:
            return self.makers_by_number, self.makers_by_volume
        return self.by_number, self.by_volume


class Schedule:
    """Every market's limits over time. Of two resolutions for one day, the later holds."""

    def __init__(self) -> None:
        rows = RatioLimit.objects.select_related("resolution")
        self._decided = {
            (row.market, row.first_day): Limits(*(getattr(row, name) for name in Limits._fields))
            for row in rows
        }

    def on(self, market: str, day: date) -> Limits:
        found = Limits(market, *(getattr(RATIOS, name) for name in FIGURES))
        for (where, first_day), limits in self._decided.items():
            if where == market and first_day <= day:
                found = limits
        return found

    def published(self) -> list[Limits]:
        """Those in force today, each followed by its market's announced ones."""
        today, rows = clock.today(), []
        for market in rulebook.load().markets:
            coming = (e for (m, day), e in self._decided.items() if m == market and day > today)
            rows += [self.on(market, today), *coming]
        return rows


class RatioLimitMotion(motion.Motion):
    key = "posttrade.ratio_limits"
    title = gettext_lazy("Set the order-to-trade limits")
    summary = gettext_lazy("For the next calendar year, or with three months' notice.")
    source = RATIOS.source

    def questions(self, answers: Answers) -> Iterator[Item]:
        markets = [(key, _(each.title)) for key, each in rulebook.load().markets.items()]
        field = forms.MultipleChoiceField(choices=markets, widget=forms.CheckboxSelectMultiple)
        yield Fact("markets", _("Markets"), field)
        yield Fact("first_day", _("First day"), motion.day_field(), NOTICE.source)
        for key, title in FIGURES.items():
            yield Fact(key, title, IntegerField(min_value=1, max_value=HIGHEST))
        yield motion.grounds()

    def findings(self, answers: Answers) -> Iterator[Finding]:
        today, first_day = clock.today(), answers["first_day"]
        new_year, earliest = date(today.year + 1, 1, 1), NOTICE.after(today)
        days = {"new_year": localize(new_year), "earliest": localize(earliest)}
        yield Finding(
            "notice",
            _("Enough notice is given"),
            first_day and (first_day == new_year or first_day >= earliest),
            NOTICE.source,
            required=_("%(new_year)s, or any day from %(earliest)s, if it passes today") % days,
        )

    def describe(self, answers: Answers) -> str:
        return _("Order-to-trade limits")

    def effective_on(self, case: Case, terms: Answers) -> date:
        first_day: date = case.answers["first_day"]
        return first_day

    def wording(self, case: Case, terms: Answers) -> Iterator[str]:
        filed, markets = case.answers, rulebook.load().markets
        where = ", ".join(_(markets[key].title) for key in filed["markets"])
        sentence = _("From %(day)s, these are the highest order-to-trade ratios on: %(where)s.")
        yield sentence % {"day": localize(filed["first_day"]), "where": where}
        for key, title in FIGURES.items():
            yield f"{title}: {figures.quantity(filed[key])}."

    def carry_out(self, resolution: Resolution) -> None:
        filed = resolution.case.answers
        terms = {key: filed[key] for key in (*FIGURES, "first_day")}
        for market in filed["markets"]:
            RatioLimit.objects.create(market=market, resolution=resolution, **terms)
