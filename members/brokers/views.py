from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from exchange.accounts import audit
from exchange.accounts.access import role_required, user_of
from exchange.accounts.forms import KeyForm
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.trading.models import Participant
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of
from members import audience
from members.brokers import certificates, register
from members.offers import offered

_HISTORY = 20


class VerificationForm(forms.Form):
    licence = forms.CharField(
        label=_("Securities broker's licence number"), max_length=40, required=False
    )
    knows_rules = forms.BooleanField(label=_("Knows the exchange's rules and procedures"))
    knows_firm = forms.BooleanField(label=_("Knows our own procedures for orders"))
    practised = forms.BooleanField(label=_("Can enter, change and cancel orders in practice"))


@role_required(*audience.SUPERVISORS)
def index(request: HttpRequest, code: str = "") -> HttpResponseBase:
    user = user_of(request)
    member = audience.member_at(user, code)
    if member is None:
        return redirect("members:list" if user.is_exchange_staff else "members:membership")
    if file_type := request.GET.get("file_type"):
        return register.export(user, member, file_type)
    page = page_of(request, register.people_of(Participant.objects.filter(pk=member.pk)))
    context = {
        "member": member,
        "firm": member.organisation,
        "page": page,
        "lines": [register.line(person) for person in page],
        "offers": offered(user, "certificate", "supervisor_entry", "broker_suspension"),
    }
    return render(request, "members/brokers/register.html", context)


@role_required(Role.SUPERVISING_BROKER)
@never_cache
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    user, person = user_of(request), _person(request, pk)
    posted = request.POST.get("form")
    check = VerificationForm(
        request.POST if posted == "verify" else None,
        initial={"licence": register.line(person).licence},
    )
    key_form, secret = KeyForm(request.POST if posted == "key" else None), ""
    if check.is_valid():
        register.verify(user, person, check.cleaned_data["licence"])
        messages.success(request, _("The check has been recorded."))
        return redirect("members:broker", pk)
    if key_form.is_valid():
        with refusals_on(key_form):
            _key, secret = register.issue_key(user, person, key_form.cleaned_data["name"])
            key_form, person = KeyForm(), _person(request, pk)
    context: dict[str, Any] = {
        "line": register.line(person),
        "check": check,
        "key_form": key_form if register.may_issue_key(user, person) else None,
        "secret": secret,
        "history": audit.history(person)[:_HISTORY],
        "offers": offered(user, "certificate") if person.has_role(Role.TRADER) else [],
    }
    return render(request, "members/brokers/broker.html", context)


@role_required(Role.SUPERVISING_BROKER)
@require_POST
def change(request: HttpRequest, pk: int) -> HttpResponse:
    user, person = user_of(request), _person(request, pk)
    match request.POST.get("change"):
        case "grant":
            register.grant_profile(user, person)
            messages.success(request, _("%s can now enter orders.") % person)
        case "withdraw":
            register.withdraw_profile(user, person)
            messages.success(request, _("%s can no longer enter orders.") % person)
        case "end-certificate":
            certificates.give_back(user, get_object_or_404(person.certificates, ended_on=None))
            messages.success(request, _("The certificate has ended."))
        case _:
            raise Http404
    return redirect("members:broker", pk)


def _person(request: HttpRequest, pk: int) -> User:
    return get_object_or_404(register.people_of(audience.members_for(user_of(request))), pk=pk)
