from datetime import date

from django import forms
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from exchange import clock, rulebook
from exchange.accounts.access import public
from exchange.trading.models import Instrument
from exchange.trading.parameters import listing
from exchange.web.forms import DateField
from exchange.web.pagination import page_of


class DayForm(forms.Form):
    on = DateField(label=gettext_lazy("In force on"), required=False)

    @property
    def day(self) -> date:
        """The day asked for, or today."""
        asked: date | None = self.cleaned_data["on"] if self.is_valid() else None
        return asked or clock.today()


@public
@require_safe
def index(request: HttpRequest) -> HttpResponse:
    book = rulebook.load()
    listed = Instrument.objects.listed().order_by().values_list("class_key")
    counts = dict(listed.annotate(Count("pk")))
    markets = [
        (
            market,
            [
                (each, counts.get(each.key, 0))
                for each in book.classes.values()
                if each.market == market.key
            ],
        )
        for market in book.markets.values()
    ]
    context = {"markets": markets, "coming": listing.coming(clock.today())}
    return render(request, "trading/parameters/index.html", context)


@public
@require_safe
def detail(request: HttpRequest, key: str) -> HttpResponse:
    trading_class, form = listing.class_named(key), DayForm(request.GET)
    day = form.day
    bands = listing.tick_table(trading_class, day)
    context = {
        "title": _(trading_class.title),
        "market": _(rulebook.load().markets[trading_class.market].title),
        "filters": form,
        "day": day,
        "parameters": listing.in_force(trading_class, day),
        "coming": listing.coming(day, trading_class),
        "bands": list(bands),
        "ticks": zip(listing.tick_prices(trading_class, day), *bands.values(), strict=True),
        "page": page_of(request, Instrument.objects.listed().filter(class_key=key)),
    }
    return render(request, "trading/parameters/class.html", context)
