"""The registers of algorithms and of Regulation S rights."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from exchange.accounts.access import public, role_required, user_of
from exchange.accounts.roles import Role
from exchange.board import access as cases
from exchange.trading.gate.verdicts import REGULATION_S_CLASSES
from exchange.trading.models import Instrument
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of
from members import audience
from members.access import algorithms, legal_texts, oversight
from members.models.access import Algorithm, LegalText, RegulationSRight


class TextForm(forms.Form):
    kind = forms.ChoiceField(label=gettext_lazy("Text"), choices=LegalText.Kind.choices)
    file = forms.FileField(
        label=gettext_lazy("PDF file"), widget=forms.FileInput({"accept": ".pdf"})
    )


@role_required(*audience.SUPERVISORS)
def algorithm_register(request: HttpRequest) -> HttpResponse:
    viewer = user_of(request)
    rows = oversight.visible(viewer, Algorithm.objects.select_related("case"))
    context = {
        "page": page_of(request, rows),
        "supervises": viewer.has_role(Role.SUPERVISING_BROKER),
        "reads_cases": algorithms.AlgorithmNotice.key in cases.procedures_for(viewer),
    }
    return render(request, "members/access/algorithms.html", context)


@role_required(Role.SUPERVISING_BROKER)
@require_POST
def retire_algorithm(request: HttpRequest, pk: int) -> HttpResponse:
    actor = user_of(request)
    algorithm = get_object_or_404(oversight.visible(actor, Algorithm.objects.all()), pk=pk)
    algorithms.retire(actor, algorithm)
    messages.success(request, _("%s is recorded as out of use.") % algorithm)
    return redirect("members:algorithms")


@role_required(*audience.SUPERVISORS, Role.ADMINISTRATOR)
def regulation_s(request: HttpRequest) -> HttpResponse:
    viewer = user_of(request)
    form = TextForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        with refusals_on(form):
            text = legal_texts.upload(viewer, **form.cleaned_data)
            messages.success(request, _("“%s” is published.") % text)
            return redirect("members:regulation-s")
    texts = legal_texts.in_force()
    rights = list(oversight.visible(viewer, RegulationSRight.objects.all()))
    context = {
        "texts": [(kind, texts.get(kind)) for kind in LegalText.Kind],
        "form": form if viewer.has_role(*legal_texts.UPLOADERS) else None,
        "rights": rights,
        "reads_rights": viewer.has_role(*audience.SUPERVISORS),
        "holds": any(right.ended_on is None for right in rights),
        "supervises": viewer.has_role(Role.SUPERVISING_BROKER),
        "shares": Instrument.objects.listed().filter(class_key__startswith=REGULATION_S_CLASSES),
    }
    return render(request, "members/access/regulation_s.html", context)


@public
def legal_text(request: HttpRequest, kind: str) -> HttpResponseBase:
    """Members must link their clients to it (Detailed Rules II § 1b1(1)(3))."""
    return legal_texts.download(kind)
