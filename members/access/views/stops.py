from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from exchange import clock
from exchange.accounts.access import role_required, user_of
from exchange.accounts.models import User
from exchange.board.time_limits import end_of
from exchange.trading import outbox, stops
from exchange.trading.models import Client, Decision, Participant, Stop
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of
from members.access import targets


class StopForm(forms.Form):
    target = forms.ChoiceField(label=gettext_lazy("Whose orders"))
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500, required=False)

    def __init__(self, actor: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        reach = targets.within_reach(actor)
        self._targets = targets.by_key(reach)
        groups = [
            (member.organisation.name, [(targets.key_of(each), _label(each)) for each in own])
            for member, own in reach.items()
        ]
        self.fields["target"].choices = [("", _("Choose")), *groups]  # type: ignore[attr-defined]

    def clean_target(self) -> stops.Target:
        return self._targets[self.cleaned_data["target"]]


class ExchangeStopForm(StopForm):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)
    requester = forms.ChoiceField(
        label=gettext_lazy("Asked for by"), choices=Stop.Requester.choices
    )
    until = forms.DateTimeField(
        label=gettext_lazy("Until"),
        help_text=gettext_lazy("In Warsaw time. It can be lifted earlier."),
        widget=forms.DateTimeInput({"type": "datetime-local"}, format="%Y-%m-%dT%H:%M"),
        initial=lambda: end_of(clock.today()),
    )
    cancel_orders = forms.BooleanField(
        label=gettext_lazy("Cancel the resting orders"), initial=True, required=False
    )


class LiftForm(forms.Form):
    reason = forms.CharField(max_length=500, required=False)


@role_required(*stops.ROLES)
def index(request: HttpRequest) -> HttpResponse:
    actor = user_of(request)
    kind = ExchangeStopForm if actor.is_exchange_staff else StopForm
    form = kind(actor, request.POST or None, initial={"target": request.GET.get("target")})
    if form.is_valid():
        with refusals_on(form):
            stop, decision = stops.place(actor, **form.cleaned_data)
            _report(request, decision, _("The orders of %s are stopped.") % stop.whose)
            return redirect("members:stops")
    visible = stops.visible_to(actor)
    in_force = visible.filter(pk__in=Stop.objects.in_force())
    context = {
        "form": form,
        "in_force": [(stop, stops.may_lift(actor, stop)) for stop in in_force],
        "page": page_of(request, visible.exclude(pk__in=in_force)),
    }
    return render(request, "members/access/stops.html", context)


@role_required(*stops.ROLES)
@require_POST
def lift(request: HttpRequest, pk: int) -> HttpResponse:
    actor = user_of(request)
    stop, form = get_object_or_404(stops.visible_to(actor), pk=pk), LiftForm(request.POST)
    reason = form.cleaned_data["reason"] if form.is_valid() else ""
    _report(request, stops.lift(actor, stop, reason), _("The stop is lifted."))
    return redirect("members:stops")


def _report(request: HttpRequest, decision: Decision, done: str) -> None:
    if outbox.await_outcome(decision):
        messages.success(request, done)
    else:
        text = _(
            "This is recorded, and will apply before any other order is taken. The matching "
            "worker has not confirmed it yet."
        )
        messages.warning(request, text)


def _label(target: stops.Target) -> str:
    if isinstance(target, Participant):
        return _("All of %(firm)s") % {"firm": target.organisation}
    if isinstance(target, Client):
        return _("Client %(name)s (%(code)s)") % {"name": target.name, "code": target.code}
    return _("Broker %(name)s, %(firm)s") % {"name": target.name, "firm": target.organisation}
