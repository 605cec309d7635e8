from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange.accounts.access import role_required, user_of
from exchange.accounts.models import Organisation
from exchange.accounts.roles import Kind, Role
from exchange.trading import participants
from exchange.trading.models import Participant
from exchange.web.forms import refusals_on


class AdmissionForm(forms.Form):
    organisation = forms.ModelChoiceField(
        Organisation.objects.filter(kind=Kind.MEMBER, is_active=True, participant=None),
        label=gettext_lazy("Member firm"),
    )
    code = forms.CharField(
        label=gettext_lazy("Member code"),
        help_text=gettext_lazy("2 to 12 letters and digits. It can never be changed."),
    )


class ReasonForm(forms.Form):
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)


@role_required(Role.ADMINISTRATOR)
def index(request: HttpRequest) -> HttpResponse:
    form = AdmissionForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            firm, code = form.cleaned_data["organisation"], form.cleaned_data["code"].upper()
            participants.admit(firm, code, by=user_of(request))
            messages.success(request, _("%(firm)s can now trade.") % {"firm": firm.name})
            return redirect("participants")
    rows = Participant.objects.select_related("organisation")
    return render(request, "trading/participants/index.html", {"participants": rows, "form": form})


@role_required(Role.ADMINISTRATOR)
def change(request: HttpRequest, pk: int, active: bool) -> HttpResponse:
    participant = get_object_or_404(Participant, pk=pk)
    form = ReasonForm(request.POST or None)
    if form.is_valid():
        act = participants.restore if active else participants.withdraw
        act(participant, by=user_of(request), reason=form.cleaned_data["reason"])
        return redirect("participants")
    context = {"participant": participant, "form": form, "restoring": active}
    return render(request, "trading/participants/change.html", context)
