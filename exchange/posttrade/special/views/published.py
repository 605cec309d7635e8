"""The public's pages: the special trades that were made, and the conditions of blocks."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.access import has_role, public, role_required, user_of
from exchange.posttrade.models.special import BlockMinimum, SpecialKind
from exchange.posttrade.special import conditions, forms, minimums
from exchange.posttrade.special.views import sending
from exchange.trading.models import Trade
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of


@public
def trades(request: HttpRequest) -> HttpResponse:
    page = page_of(request, Trade.objects.special().select_related("instrument"))
    rows = [(each, clock.from_ms(each.at_ms), SpecialKind(each.kind).label) for each in page]
    return render(request, "posttrade/special/trades.html", {"page": page, "rows": rows})


@public
def block_conditions(request: HttpRequest) -> HttpResponse:
    context = {
        "markets": conditions.in_force(),
        "page": page_of(request, BlockMinimum.objects.select_related("instrument")),
        "may_set": has_role(request.user, *minimums.SETTERS),
    }
    return render(request, "posttrade/special/conditions.html", context)


@role_required(*minimums.SETTERS)
def set_minimum(request: HttpRequest) -> HttpResponse:
    form = forms.MinimumForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            minimums.set_minimum(user_of(request), **form.cleaned_data)
            messages.success(request, _("The minimum is published."))
            return redirect("posttrade:block-conditions")
    context = {
        "title": _("Set a minimum block"),
        "lead": _("It must not be below the large-in-scale size that the supervisor publishes."),
        "action": _("Publish"),
        "form": form,
        "symbols": sending.symbols(),
    }
    return render(request, "posttrade/special/form.html", context)
