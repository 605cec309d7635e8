from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Count, Min, Q
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from exchange import clock
from exchange.accounts.access import role_required, user_of
from exchange.accounts.models import User
from exchange.engine.wire.fields import MAX_SHORT_CODE
from exchange.tables import Hints, TableError
from exchange.tables.limits import MAX_BYTES
from exchange.trading.importing.forms import UploadForm
from exchange.trading.models import Participant
from exchange.web.forms import IntegerField, refusals_on
from exchange.web.pagination import page_of
from members import audience
from members.codes import gaps, mappings, providing, reading
from members.models import CodeType
from members.offers import offered

_SHOWN = 10


def _correction() -> forms.BooleanField:
    return forms.BooleanField(label=_("This corrects long codes sent earlier"), required=False)


class FileForm(UploadForm):
    default_class = dates = decimal = None  # type: ignore[assignment]
    correct = _correction()


class CodeForm(forms.Form):
    short_code = IntegerField(label=_("Short code"))
    type = forms.ChoiceField(label=_("Type"), choices=CodeType.choices)
    long_code = forms.CharField(
        label=_("Long code"),
        max_length=100,
        widget=forms.TextInput({"autocomplete": "off"}),
        help_text=_("An LEI, a country with a national identifier, or the algorithm's name."),
    )
    correct = _correction()


class ReadingForm(forms.Form):
    short_code = IntegerField(
        label=_("Short code"), min_value=0, max_value=MAX_SHORT_CODE, required=False
    )
    purpose = forms.CharField(label=_("Why you need it"), max_length=300)


@role_required(*reading.READERS)
@never_cache
@sensitive_post_parameters("one-long_code")
def index(request: HttpRequest, code: str = "") -> HttpResponseBase:
    user = user_of(request)
    member = audience.member_at(user, code)
    if member is None:
        return redirect("members:code-gaps" if user.is_exchange_staff else "members:membership")
    posted = request.POST.get("form", "")
    file_form = FileForm(request.POST if posted == "file" else None, request.FILES or None)
    code_form = CodeForm(request.POST if posted == "one" else None, prefix="one")
    read_form = ReadingForm(request.POST if posted in ("read", "xlsx", "csv") else None)
    if not user.is_exchange_staff:
        del read_form.fields["purpose"]
    context: dict[str, Any] = {
        "file_form": file_form,
        "code_form": code_form,
        "read_form": read_form,
    }
    if tally := _upload(request, file_form, user) or _enter(code_form, user):
        messages.success(request, str(tally))
        return redirect(request.path)
    if read_form.is_valid():
        purpose = read_form.cleaned_data.get("purpose", "")
        if posted != "read":
            return reading.export(user, member, posted, purpose)
        context["found"] = _read(read_form, user, member, purpose)
    missing = gaps.open_gaps().filter(participant=member)
    held = member.long_codes.filter(corrected_at=None).select_related("provided_by").defer("sealed")
    context |= {
        "member": member,
        "gaps": missing[:_SHOWN],
        "gap_count": missing.count(),
        "page": page_of(request, missing if "missing" in request.GET else held),
        "readings": reading.readings(user, member)[:_SHOWN],
    }
    return render(request, "members/codes/codes.html", context)


@role_required(*reading.ENTITLED_STAFF)
def gaps_by_member(request: HttpRequest) -> HttpResponse:
    unmet = Q(code_gaps__closed_at=None)
    members = Participant.objects.select_related("organisation").annotate(
        missing=Count("code_gaps", filter=unmet),
        overdue=Count("code_gaps", filter=unmet & Q(code_gaps__due_at__lt=clock.now())),
        were_late=Count("code_gaps", filter=Q(code_gaps__escalated=True) & ~unmet),
        due=Min("code_gaps__due_at", filter=unmet),
    )
    page = page_of(request, members.order_by("-overdue", "-missing", "code"))
    context = {"page": page, "offers": offered(user_of(request), "penalty")}
    return render(request, "members/codes/gaps.html", context)


def _upload(request: HttpRequest, form: FileForm, by: User) -> providing.Tally | None:
    if not form.is_valid():
        return None
    given = form.cleaned_data
    with refusals_on(form):
        try:
            tally, passed_over = providing.upload(
                by,
                given["file"].read(MAX_BYTES + 1),
                correct=given["correct"],
                hints=Hints(encoding=given["encoding"]),
            )
        except TableError as error:
            for problem in error.problems:
                form.add_error("file", str(problem))
        else:
            if passed_over:
                messages.info(request, " ".join(passed_over[:5]))
            return tally
    return None


def _enter(form: CodeForm, by: User) -> providing.Tally | None:
    if form.is_valid():
        given = form.cleaned_data
        with refusals_on(form):
            mapping = mappings.checked(given["short_code"], given["type"], given["long_code"])
            return providing.provide(by, [mapping], correct=given["correct"])
    return None


def _read(
    form: ReadingForm, by: User, member: Participant, purpose: str
) -> mappings.Mapping | None:
    short_code = form.cleaned_data["short_code"]
    if short_code is None:
        form.add_error("short_code", _("Give the short code."))
        return None
    found = reading.long_codes(by, member, [short_code], purpose=purpose).get(short_code)
    if found is None:
        form.add_error("short_code", _("This short code has no long code."))
    return found
