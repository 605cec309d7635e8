from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.access import role_required, signed_in, user_of
from exchange.accounts.roles import ISSUER_ROLES, Role
from exchange.board.fields import YesNoField
from exchange.board.sanctions import payments
from exchange.web.forms import DateField, refusals_on
from exchange.web.pagination import page_of

PAYERS = (*ISSUER_ROLES, Role.SUPERVISING_BROKER)
CHECKERS = (Role.LISTING_OFFICER, Role.BOARD_MEMBER)


class ProofForm(forms.Form):
    beneficiary = forms.CharField(label=_("Public-benefit organisation"), max_length=200)
    beneficiary_krs = forms.CharField(
        label=_("Its KRS number"), max_length=10, help_text=_("From the National Court Register.")
    )
    paid_on = DateField(label=_("Paid on"), initial=clock.today)
    proof = forms.FileField(label=_("Proof of payment"))


class CheckForm(forms.Form):
    accepted = YesNoField(label=_("Was the whole fine paid to a public-benefit organisation?"))
    text = forms.CharField(label=_("Note"), required=False, widget=forms.Textarea({"rows": 3}))


@signed_in
def penalties(request: HttpRequest) -> HttpResponse:
    page = page_of(request, payments.penalties_for(user_of(request)))
    return render(request, "board/sanctions/penalties.html", {"page": page})


@role_required(*PAYERS)
def send_proof(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    penalty = get_object_or_404(payments.penalties_for(user), pk=pk)
    form = ProofForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with refusals_on(form):
            given = dict(form.cleaned_data)
            proof = given.pop("proof")
            payments.send_proof(penalty, user, files=[proof], **given)
            messages.success(request, _("The proof has been sent."))
            return redirect(penalty)
    step = {"label": _("Send the proof of payment")}
    context = {"case": penalty.resolution.case, "step": step, "form": form}
    return render(request, "board/step.html", context)


@role_required(*CHECKERS)
def check_proof(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    penalty = get_object_or_404(payments.penalties_for(user), pk=pk)
    form = CheckForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            payments.check_proof(penalty, user, **form.cleaned_data)
            return redirect(penalty)
    step = {"label": _("Check the proof of payment"), "lead": penalty.proof and penalty.proof.text}
    context = {"case": penalty.resolution.case, "step": step, "form": form}
    return render(request, "board/step.html", context)
