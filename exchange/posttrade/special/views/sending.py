"""What the pages that send something to the engine have in common."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from exchange.accounts.access import user_of
from exchange.posttrade.models.special import SpecialOrder, SpecialState, Submission
from exchange.posttrade.special import outcomes
from exchange.posttrade.special.forms import AccountForm
from exchange.trading import participants
from exchange.trading.models import Instrument
from exchange.trading.participants import Standing
from exchange.web.forms import refusals_on


def standing(request: HttpRequest) -> Standing:
    return participants.standing(user_of(request))


def report(request: HttpRequest, sent: Submission) -> None:
    """Say how it went. Raises the engine's Refusal."""
    if not outcomes.settled(sent):
        text = _("This is recorded. The matching worker has not checked it yet.")
        messages.warning(request, text)
    elif not isinstance(sent, SpecialOrder):
        messages.success(request, _("All members can now see your indication."))
    elif sent.state == SpecialState.TRADED:
        messages.success(request, _("Trade %s is made.") % sent.trade_number)
    else:
        messages.success(request, _("Your order is sent."))


def form_page(
    request: HttpRequest,
    form: forms.Form,
    send: Callable[..., Submission],
    context: dict[str, Any],
    account: str = "client",
) -> HttpResponse:
    """A form of terms with one of the account, whose answers `send` takes by name."""
    whose = AccountForm(request.POST or None, initial={"account": account})
    if form.is_valid() and whose.is_valid():
        with refusals_on(form):
            sent = send(user_of(request), account=whose.cleaned_data, **form.cleaned_data)
            report(request, sent)
            return redirect(sent if isinstance(sent, SpecialOrder) else "posttrade:special-trades")
    context |= {"form": form, "whose": whose, "symbols": symbols()}
    return render(request, "posttrade/special/form.html", context)


def symbols() -> Any:
    return Instrument.objects.listed().values_list("symbol", "name")
