from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from exchange.accounts.access import role_required, user_of
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.trading import limits, participants
from exchange.trading.models import Client
from exchange.web.forms import refusals_on
from members import audience
from members.access import fields, oversight


@role_required(Role.SUPERVISING_BROKER)
def index(request: HttpRequest) -> HttpResponse:
    member = audience.members_for(user_of(request)).first()
    rows = oversight.allowances(member, oversight.everybody_of(member)) if member else []
    return render(request, "members/access/limits.html", {"allowances": rows})


@role_required(Role.SUPERVISING_BROKER)
def of_client(request: HttpRequest, pk: int) -> HttpResponse:
    member = participants.supervised_by(user_of(request))
    return _change(request, get_object_or_404(member.clients.current(), pk=pk))


@role_required(Role.SUPERVISING_BROKER)
def of_broker(request: HttpRequest, pk: int) -> HttpResponse:
    member = participants.supervised_by(user_of(request))
    return _change(request, get_object_or_404(participants.brokers_of(member), pk=pk))


def _change(request: HttpRequest, whose: Client | User) -> HttpResponse:
    present = getattr(whose, "limits", None)
    form = forms.Form(
        request.POST if request.method == "POST" else None,
        initial=fields.typed_limits(present) if present else {},
    )
    required = isinstance(whose, Client) and whose.is_sponsored
    form.fields = fields.limit_fields(required=required)
    if form.is_valid():
        with refusals_on(form):
            limits.set_limits(user_of(request), whose, *fields.scaled_limits(form.cleaned_data))
            messages.success(request, _("The limits of %s hold from the next order.") % whose)
            return redirect("members:limits")
    context = {"whose": whose, "form": form, "required": required}
    return render(request, "members/access/change_limits.html", context)
