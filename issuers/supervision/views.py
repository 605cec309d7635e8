"""Staff's view of the issuers, and the public legend of marks."""

from django import forms
from django.contrib import messages
from django.db.models import Count, OuterRef, Subquery
from django.db.models.functions import Coalesce
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from exchange.accounts.access import public, role_required, user_of
from exchange.accounts.models import Organisation
from exchange.accounts.roles import Kind, Role
from exchange.board import access, services
from exchange.trading import marks
from exchange.trading.models import Instrument
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of
from issuers.models import Duty, Profile
from issuers.reports import duties, planning, register
from issuers.supervision import legend
from issuers.supervision.measures import MEASURES

for_supervisors = role_required(*duties.SUPERVISORS)
_KEYS = [measure.key for measure in MEASURES]


class ProfileForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = Profile
        fields = planning.FACTS


class NameSearch(forms.Form):
    q = forms.CharField(label=_("Issuer"), required=False, max_length=200)


class WaiverForm(forms.Form):
    reason = forms.CharField(
        label=_("Why it is no longer owed"), widget=forms.Textarea({"rows": 3})
    )


@for_supervisors
def issuers(request: HttpRequest) -> HttpResponse:
    search = NameSearch(request.GET)
    name = search.cleaned_data["q"] if search.is_valid() else ""
    owed = Duty.objects.open().filter(issuer=OuterRef("pk"))
    overdue = owed.overdue().order_by().values("issuer").annotate(count=Count("pk"))
    listed = (
        Profile.objects.filter(since__isnull=False, issuer__name__icontains=name)
        .annotate(
            overdue=Coalesce(Subquery(overdue.values("count")), 0),
            next_title=Subquery(owed.values("title")[:1]),
            next_due_on=Subquery(owed.values("due_on")[:1]),
        )
        .select_related("issuer")
        .order_by("-overdue", "issuer__name")
    )
    context = {"filters": search, "page": page_of(request, listed)}
    return render(request, "issuers/supervision/issuers.html", context)


@for_supervisors
def issuer(request: HttpRequest, pk: int) -> HttpResponse:
    user, firm = user_of(request), _issuer(pk)
    form = ProfileForm(
        request.POST if request.method == "POST" else None, instance=Profile.of(firm)
    )
    if form.is_valid():
        with refusals_on(form):
            planning.classify(firm, user, **form.cleaned_data)
            messages.success(request, _("The profile has been saved, and the calendar follows it."))
            return redirect("issuers:supervised", pk)
    closed = duties.duties_for(user).filter(issuer=firm).exclude(report=None, waiver="")
    context = {
        "issuer": firm,
        "profile": Profile.of(firm),
        "form": form,
        "is_officer": user.has_role(Role.LISTING_OFFICER),
        "calendar": duties.calendar(user, firm),
        "page": page_of(request, closed.order_by("-due_on")),
        "reports": register.latest().filter(issuer=firm)[:5],
        "instruments": marks.attach(Instrument.objects.listed().filter(issuer=firm)),
        "measures": MEASURES,
        "cases": access.cases_for(user).filter(organisation=firm, procedure_key__in=_KEYS)[:20],
    }
    return render(request, "issuers/supervision/issuer.html", context)


@for_supervisors
@require_POST
def open_measure(request: HttpRequest, pk: int) -> HttpResponse:
    key = request.POST.get("procedure", "")
    case = services.open_case(key, user_of(request), about=_issuer(pk))
    return redirect("board:edit", case.pk)


@role_required(Role.LISTING_OFFICER)
def waive(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    duty = get_object_or_404(duties.duties_for(user), pk=pk)
    form = WaiverForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with refusals_on(form):
            duties.waive(duty, user, form.cleaned_data["reason"])
            return redirect("issuers:supervised", duty.issuer_id)
    return render(request, "issuers/supervision/waive.html", {"duty": duty, "form": form})


@public
def designations(request: HttpRequest) -> HttpResponse:
    return render(request, "issuers/supervision/legend.html", {"sections": legend.today()})


def _issuer(pk: int) -> Organisation:
    return get_object_or_404(Organisation, pk=pk, kind=Kind.ISSUER)
