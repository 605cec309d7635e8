from django import forms
from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from exchange.accounts.access import public, role_required, user_of
from exchange.accounts.roles import Role
from exchange.trading.models import Instrument
from exchange.web.forms import IntegerField, refusals_on
from exchange.web.pagination import page_of
from members import audience
from members.market_making import measuring, records, reliefs
from members.models import MakerRole, Presence, ReliefKind
from members.offers import offered

_RECENT = 10


def _reason() -> forms.CharField:
    widget = forms.Textarea({"rows": 3})
    return forms.CharField(label=_("Reason"), max_length=2000, widget=widget)


class ReportForm(forms.Form):
    reason = _reason()
    minutes = IntegerField(
        label=_("For how many minutes"), min_value=1, max_value=reliefs.MAX_REPORTED_MINUTES
    )


class AnnouncementForm(forms.Form):
    kind = forms.ChoiceField(
        label=_("What to announce"),
        choices=[
            (ReliefKind.STRESS, _("Stressed market conditions, for 30 minutes")),
            (ReliefKind.EXCEPTIONAL, _("Exceptional circumstances, until you end them")),
        ],
        widget=forms.RadioSelect,
    )
    instrument = forms.ModelChoiceField(
        Instrument.objects.listed(),
        label=_("Instrument"),
        required=False,
        empty_label=_("All instruments"),
    )
    reason = _reason()


@public
def published(request: HttpRequest) -> HttpResponse:
    page = page_of(request, records.published())
    return render(request, "members/market_making/published.html", {"page": page})


@role_required(*audience.READERS)
def index(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    latest = Prefetch("days", Presence.objects.all()[:1], to_attr="latest")
    context = {
        "page": page_of(request, records.agreements_for(user).prefetch_related(latest)),
        "offers": offered(user, "market_making", "issuer_market_making"),
        "until": measuring.measured_until(),
    }
    return render(request, "members/market_making/agreements.html", context)


@role_required(*audience.READERS)
def detail(request: HttpRequest, pk: int) -> HttpResponseBase:
    user = user_of(request)
    agreement = get_object_or_404(records.agreements_for(user), pk=pk)
    if file_type := request.GET.get("file_type"):
        return records.export(agreement, file_type)
    form = ReportForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            reliefs.report(user, agreement, **form.cleaned_data)
            messages.success(request, _("The exchange has been told."))
            return redirect(agreement)
    names = ["market_making_exemption", "market_making_end", "market_making_measure"]
    names += ["market_making_resumption"] * agreement.suspended
    names += ["market_making_amendment"] * (agreement.role == MakerRole.ISSUERS)
    recent = reliefs.reliefs_for(user).filter(pk__in=reliefs.touching(agreement))[:_RECENT]
    context = {
        "agreement": agreement,
        "firm": agreement.participant.organisation,
        "page": page_of(request, agreement.days.all()),
        "until": measuring.measured_until(),
        "reliefs": [(each, reliefs.may_end(user, each)) for each in recent],
        "form": form if agreement.is_active and user.has_role(Role.SUPERVISING_BROKER) else None,
        "offers": [] if agreement.has_ended else offered(user, *names),
    }
    return render(request, "members/market_making/agreement.html", context)


@role_required(*audience.READERS)
def relief_list(request: HttpRequest) -> HttpResponse:
    user, form = user_of(request), AnnouncementForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            reliefs.announce(user, **form.cleaned_data)
            messages.success(request, _("The announcement has been published."))
            return redirect("members:reliefs")
    page = page_of(request, reliefs.reliefs_for(user))
    context = {
        "page": page,
        "reliefs": [(each, reliefs.may_end(user, each)) for each in page],
        "form": form if user.has_role(Role.CHAIR) else None,
    }
    return render(request, "members/market_making/reliefs.html", context)


@role_required(Role.CHAIR, Role.SUPERVISING_BROKER)
@require_POST
def end_relief(request: HttpRequest, pk: int) -> HttpResponse:
    user = user_of(request)
    relief = get_object_or_404(reliefs.reliefs_for(user), pk=pk)
    reliefs.end(user, relief)
    messages.success(request, _("The obligations apply again."))
    return redirect(relief.agreement or "members:reliefs")
