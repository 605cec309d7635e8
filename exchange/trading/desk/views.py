"""The desk's pages. The live ones answer htmx's polls with just their changing parts."""

from itertools import zip_longest
from typing import Any, Final

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from exchange import clock, rulebook
from exchange.accounts.access import role_required, user_of
from exchange.accounts.roles import Role
from exchange.engine import commands
from exchange.refusal import Refusal
from exchange.trading import stops
from exchange.trading.desk import (
    actions,
    citations,
    forms,
    rulings,
    skipping,
    watch,
    wording,
)
from exchange.trading.desk.models import Ruling
from exchange.trading.desk.searches import RulingSearch
from exchange.trading.models import Instrument, Stop
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of

LOG_READERS: Final = (Role.CHAIR, Role.BOARD_MEMBER)
_ROWS: Final = 25
_RECENT: Final = 5
_LEVELS: Final = 10


@role_required(Role.CHAIR)
@require_safe
@never_cache
def overview(request: HttpRequest) -> HttpResponse:
    filters = forms.WatchFilter(request.GET)
    filters.is_valid()
    context: dict[str, Any] = {"filters": filters, "stops": _stops_in_force(request)}
    try:
        watched = watch.everything()
    except Refusal as refusal:
        context["outage"] = refusal.message
    else:
        interrupted = watch.interrupted(watched)
        context |= {
            "interrupted": interrupted[:_ROWS],
            "more_interrupted": len(interrupted[_ROWS:]),
            "waiting": sum(each.needs_decision for each in interrupted),
            "markets": watch.markets(watched),
            "page": page_of(request, watch.matching(watched, **filters.cleaned_data), _ROWS),
        }
    return _live(request, "overview", context)


@role_required(Role.CHAIR)
@require_safe
@never_cache
def instrument(request: HttpRequest, symbol: str) -> HttpResponse:
    listed = get_object_or_404(Instrument.objects.listed(), symbol=symbol)
    recent = Ruling.objects.in_full().filter(decision__symbol=symbol)[:_RECENT]
    context: dict[str, Any] = {"instrument": listed, "rulings": recent}
    try:
        watched = watch.one(listed)
    except Refusal as refusal:
        context["outage"] = refusal.message
    else:
        bids, asks = watched.quote.bids[:_LEVELS], watched.quote.asks[:_LEVELS]
        context |= {
            "watched": watched,
            "book": list(zip_longest(bids, asks)),
            "actions": [
                {
                    name: getattr(each, name)
                    for name in ("key", "title", "hint", "ends_interruption")
                }
                for each in actions.possible(watched)
            ],
        }
    return _live(request, "instrument", context)


@role_required(Role.CHAIR)
@never_cache
def act(request: HttpRequest, symbol: str, key: str) -> HttpResponse:
    listed = get_object_or_404(Instrument.objects.listed(), symbol=symbol)
    if key not in actions.ACTIONS:
        raise Http404
    watched, action = watch.one(listed), actions.ACTIONS[key]
    back = reverse("desk:instrument", args=[symbol])
    if request.method != "POST" and action not in actions.possible(watched):
        messages.warning(request, _("That is not possible now."))
        return redirect(back)
    form = action(watched, request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            return _report(request, _rule(request, form.command(), form), back)
    context = {"instrument": listed, "watched": watched, "form": form, "now": clock.now()}
    return render(request, "trading/desk/act.html", context)


@role_required(Role.CHAIR)
def postpone_market(request: HttpRequest, market: str) -> HttpResponse:
    if market not in rulebook.load().markets:
        raise Http404
    form = forms.TimetableForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            command = commands.Postpone(clock.to_ms(form.cleaned_data["until"]), market=market)
            return _report(request, _rule(request, command, form), reverse("desk:overview"))
    context = {"form": form, "market": wording.market_title(market), "rule": citations.TIMETABLE}
    return render(request, "trading/desk/postpone_market.html", context)


@role_required(*LOG_READERS)
@require_safe
def log(request: HttpRequest) -> HttpResponse:
    search = RulingSearch(request.GET, Ruling.objects.in_full())
    context = {"filters": search.form, "page": page_of(request, search.qs)}
    return render(request, "trading/desk/log.html", context)


@role_required(Role.CHAIR)
@require_POST
def skip(request: HttpRequest, target: skipping.Target, symbol: str = "") -> HttpResponse:
    moment = skipping.skip(target, by=user_of(request), symbol=symbol)
    time = date_format(moment, "l j F, H:i")
    messages.success(request, _("It is now %(time)s in the demo.") % {"time": time})
    return redirect("desk:instrument", symbol) if symbol else redirect("desk:overview")


def _stops_in_force(request: HttpRequest) -> Page[Stop]:
    """The latest, whoever placed them: the chair should know of a member's own kill switch too."""
    in_force = stops.visible_to(user_of(request)).filter(pk__in=Stop.objects.in_force())
    return Paginator(in_force, _RECENT).page(1)


def _live(request: HttpRequest, page: str, context: dict[str, Any]) -> HttpResponse:
    polled = "HX-Request" in request.headers
    template = f"trading/desk/{page}_live.html" if polled else f"trading/desk/{page}.html"
    return render(request, template, {**context, "now": clock.now()})


def _rule(request: HttpRequest, command: rulings.TradingAction, form: forms.RulingForm) -> Ruling:
    reason, statement = form.cleaned_data["reason"], form.cleaned_data["statement"]
    seen = form.cleaned_data.get("seen", "")
    return rulings.rule(command, by=user_of(request), reason=reason, statement=statement, seen=seen)


def _report(request: HttpRequest, ruling: Ruling, next_page: str) -> HttpResponse:
    """Say what the engine made of a ruling. Its refusal is raised, for the form to show."""
    words = {"title": ruling.title, "terms": ruling.terms, "rule": ruling.rule}
    if rulings.answered(ruling).outcome == "applied":
        messages.success(request, _("Done: %(title)s. %(terms)s (%(rule)s)") % words)
    else:
        message = _(
            "Recorded: %(title)s. The engine has not answered yet. "
            "Do not repeat it: the log of decisions will show the outcome."
        )
        messages.warning(request, message % words)
    return redirect(next_page)
