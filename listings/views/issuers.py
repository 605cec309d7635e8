"""An issuer's instruments and applications, and the start of a new one."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from exchange import clock
from exchange.accounts import access
from exchange.accounts.roles import ISSUER_ROLES
from exchange.board.access import cases_for
from exchange.trading.models import Instrument
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of
from listings import applications, eligibility
from listings.models import Introduction
from listings.procedures import KEYS
from listings.scope import KINDS_BY_MARKET, Kind, Purpose, Scope, market_choices

SHOWN_INSTRUMENTS = 25


class StartForm(forms.Form):
    kind = forms.ChoiceField(label=_("Instruments"), choices=Kind, widget=forms.RadioSelect)
    market = forms.ChoiceField(label=_("Market"), choices=market_choices, widget=forms.RadioSelect)
    purpose = forms.ChoiceField(
        label=_("Applying for"),
        choices=Purpose,
        widget=forms.RadioSelect,
        help_text=_(
            "The regulated market admits instruments and then introduces them; one application "
            "can ask for both. The other markets have introduction only."
        ),
    )


@require_safe
@access.role_required(*ISSUER_ROLES)
def overview(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    issuer = user.organisation
    instruments = Instrument.objects.filter(issuer=issuer)
    waiting = Introduction.objects.waiting().filter(issuer=issuer)
    context = {
        "today": clock.today(),
        "instruments": instruments[:SHOWN_INSTRUMENTS],
        "more_instruments": instruments.count() > SHOWN_INSTRUMENTS,
        "admissions": eligibility.unused_admissions(issuer).select_related("resolution__case"),
        "waiting": waiting.select_related("resolution__case"),
        "page": page_of(
            request, cases_for(user).filter(procedure_key__in=KEYS).select_related("resolution")
        ),
    }
    return render(request, "listings/overview.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
@access.role_required(*ISSUER_ROLES)
def apply(request: HttpRequest) -> HttpResponse:
    form = StartForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            case = applications.start(access.user_of(request), Scope.of(form.cleaned_data))
            return redirect("board:edit", case.pk)
    markets = [(title, KINDS_BY_MARKET[market]) for market, title in market_choices()]
    return render(request, "listings/apply.html", {"form": form, "markets": markets})


@require_POST
@access.role_required(*ISSUER_ROLES)
def introduce(request: HttpRequest, pk: int) -> HttpResponse:
    user = access.user_of(request)
    admission = get_object_or_404(eligibility.unused_admissions(user.organisation), pk=pk)
    return redirect("board:edit", applications.start_introduction(user, admission).pk)
