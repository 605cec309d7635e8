"""The pages of surveillance, for staff and the regulator, and a member's own ratios."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from exchange import clock
from exchange.accounts.access import public, require_role, role_required, user_of
from exchange.board import notices
from exchange.board.models import RegulatorNotice
from exchange.board.models.cases import MAX_TITLE_CHARS
from exchange.posttrade.models import Alert, AlertOutcome
from exchange.posttrade.surveillance import alerts, audience, ratios, records, reporting, searches
from exchange.posttrade.surveillance.limits import Schedule
from exchange.posttrade.surveillance.thresholds import LAYERING, MARKING, RATIOS
from exchange.refusal import Refusal
from exchange.trading.models import Participant, Trade
from exchange.web.forms import DateField, refusals_on
from exchange.web.pagination import page_of


class OutcomeForm(forms.Form):
    outcome = forms.ChoiceField(
        label=gettext_lazy("Outcome"),
        choices=AlertOutcome.choices,
        widget=forms.RadioSelect,
        help_text=gettext_lazy("It cannot be changed. A report goes to the regulator at once."),
    )
    reasons = forms.CharField(
        label=gettext_lazy("Reasons"),
        max_length=alerts.MAX_REASONS,
        widget=forms.Textarea({"rows": 4}),
        help_text=gettext_lazy("Staff and the regulator can read them. The member cannot."),
    )


class NoticeForm(forms.Form):
    ground = forms.ChoiceField(
        label=gettext_lazy("What it reports"),
        choices=[(key, ground.title) for key, ground in reporting.GROUNDS.items()],
        widget=forms.RadioSelect,
    )
    title = forms.CharField(label=gettext_lazy("Title"), max_length=MAX_TITLE_CHARS)
    body = forms.CharField(
        label=gettext_lazy("Text"),
        max_length=reporting.MAX_BODY,
        widget=forms.Textarea({"rows": 8}),
        help_text=gettext_lazy("It may be e-mailed, so name clients by their short codes."),
    )


class RecordsForm(forms.Form):
    day = DateField(label=gettext_lazy("Day"), initial=clock.today)
    member = forms.CharField(label=gettext_lazy("Member code"), max_length=64, required=False)
    symbol = forms.CharField(label=gettext_lazy("Symbol"), max_length=32, required=False)
    purpose = forms.CharField(
        label=gettext_lazy("Purpose"),
        max_length=200,
        help_text=gettext_lazy("It goes into the audit trail with your name."),
    )
    file_type = forms.ChoiceField(
        label=gettext_lazy("File type"), choices=[("csv", "CSV"), ("xlsx", "Excel")]
    )


@role_required(*audience.READERS)
@require_safe
def alert_list(request: HttpRequest) -> HttpResponse:
    search = searches.AlertSearch(request.GET, Alert.objects.defer("evidence"))
    context = {"filters": search.form, "page": page_of(request, search.qs)}
    return render(request, "posttrade/surveillance/alerts.html", context)


@role_required(*audience.READERS)
def alert(request: HttpRequest, pk: int) -> HttpResponse:
    user, posted = user_of(request), request.method == "POST"
    if posted:
        require_role(user, *audience.ANALYSTS)
    found = get_object_or_404(Alert, pk=pk)
    form = OutcomeForm(request.POST if posted else None)
    if form.is_valid():
        with refusals_on(form):
            alerts.close(found, user, **form.cleaned_data)
            messages.success(request, _("The outcome is recorded."))
            return redirect(found)
    evidence = alerts.evidence_of(found)
    trades = Trade.objects.filter(pk__in={line.trade for e in evidence for line in e.lines})
    may_close = user.has_role(*audience.ANALYSTS) and not found.outcome
    context = {
        "alert": found,
        "evidence": evidence,
        "undone": set(trades.exclude(cancelled_ms=None).values_list("pk", flat=True)),
        "member": Participant.objects.filter(code=found.member).first(),
        "form": form if posted or may_close else None,
        "may_export": user.has_role(*audience.RECORD_READERS),
        "layering": LAYERING,
        "marking": MARKING,
    }
    return render(request, "posttrade/surveillance/alert.html", context)


@role_required(*audience.RATIO_READERS)
@require_safe
def ratio_list(request: HttpRequest) -> HttpResponseBase:
    search = searches.RatioSearch(request.GET, ratios.visible_to(user_of(request)))
    if file_type := request.GET.get("file_type"):
        for field, errors in search.errors.items():
            raise Refusal("invalid", str(errors[0]), field=field)
        return ratios.export(search.qs, file_type)
    context = {"filters": search.form, "page": page_of(request, search.qs)}
    return render(request, "posttrade/surveillance/ratios.html", context)


@public
@require_safe
def limits(request: HttpRequest) -> HttpResponse:
    context = {"limits": Schedule().published(), "today": clock.today(), "ratios": RATIOS}
    return render(request, "posttrade/surveillance/limits.html", context)


@role_required(*audience.READERS)
@require_safe
def notice_list(request: HttpRequest) -> HttpResponse:
    search = searches.NoticeSearch(request.GET, RegulatorNotice.objects.defer("body"))
    context = {
        "filters": search.form,
        "page": page_of(request, search.qs),
        "may_write": user_of(request).has_role(*audience.ANALYSTS),
    }
    return render(request, "posttrade/surveillance/notices.html", context)


@role_required(*audience.READERS)
@require_safe
def notice(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(RegulatorNotice, pk=pk)
    notices.mark_read(user_of(request), found.get_absolute_url())
    return render(request, "posttrade/surveillance/notice.html", {"notice": found})


@role_required(*audience.ANALYSTS)
def write_notice(request: HttpRequest) -> HttpResponse:
    form = NoticeForm(request.POST or None)
    if form.is_valid():
        with refusals_on(form):
            sent = reporting.write(user_of(request), **form.cleaned_data)
            messages.success(request, _("The notice is logged and sent."))
            return redirect(sent)
    return render(request, "posttrade/surveillance/write_notice.html", {"form": form})


@role_required(*audience.RECORD_READERS)
def order_records(request: HttpRequest) -> HttpResponseBase:
    form = RecordsForm(request.POST or None, initial=request.GET.dict())
    if form.is_valid():
        with refusals_on(form):
            return records.export(user_of(request), **form.cleaned_data)
    context = {"form": form, "most": records.MAX_ROWS}
    return render(request, "posttrade/surveillance/records.html", context)
