"""Listed instruments, and the cases that can be opened about each."""

from django import forms
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST, require_safe

from exchange import clock
from exchange.accounts import access
from exchange.accounts.models import User
from exchange.board import services
from exchange.board.access import may_open
from exchange.trading.models import Instrument
from exchange.web.pagination import page_of
from listings import holds
from listings.measures import Measure
from listings.models import Introduction, Suspension
from listings.procedures import MEASURES
from listings.readers import READERS, readable
from listings.scope import market_choices
from listings.suspensions import Resumption


class Filter(forms.Form):
    q = forms.CharField(label=_("Symbol, name or ISIN"), required=False, max_length=100)
    market = forms.ChoiceField(
        label=_("Market"), choices=lambda: [("", _("All")), *market_choices()], required=False
    )
    suspended = forms.BooleanField(label=_("Suspended only"), required=False)


@require_safe
@access.role_required(*READERS)
def register(request: HttpRequest) -> HttpResponse:
    found = readable(Instrument.objects.select_related("issuer"), access.user_of(request))
    form = Filter(request.GET)
    form.is_valid()
    if text := form.cleaned_data.get("q"):
        found = found.filter(
            Q(symbol__icontains=text) | Q(name__icontains=text) | Q(isin__icontains=text)
        )
    if market := form.cleaned_data.get("market"):
        found = found.filter(market=market)
    if form.cleaned_data.get("suspended"):
        found = found.filter(suspended_by_board=True, excluded_on=None)
    context = {"form": form, "page": page_of(request, found), "today": clock.today()}
    return render(request, "listings/register.html", context)


@require_safe
@access.role_required(*READERS)
def instrument(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    shown = get_object_or_404(readable(Instrument.objects.all(), user), pk=pk)
    context = {
        "instrument": shown,
        "today": clock.today(),
        "measures": _available(shown, user),
        "introductions": Introduction.objects.filter(instrument=shown).select_related("resolution"),
        "suspensions": Suspension.objects.filter(instrument=shown).select_related("resolution"),
    }
    return render(request, "listings/instrument.html", context)


@require_POST
@access.role_required(*READERS)
def open_measure(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    about = get_object_or_404(readable(Instrument.objects.listed(), user), pk=pk)
    key = request.POST.get("procedure", "")
    if key not in [each.key for each in MEASURES]:
        raise Http404
    case = services.open_case(key, user, {"instrument": about.symbol}, about=about.issuer)
    return redirect("board:edit", case.pk)


def _available(shown: Instrument, user: User) -> list[Measure]:
    if shown.excluded_on:
        return []
    resumable = not holds.obstacle_to_resuming(shown)
    return [
        each
        for each in MEASURES
        if may_open(user, each) and (resumable or not isinstance(each, Resumption))
    ]
