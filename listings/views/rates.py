"""The table of NBP rates, which staff keep and issuers consult."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods

from exchange import clock
from exchange.accounts import access
from exchange.accounts.models import User
from exchange.tables import Hints, TableError
from exchange.tables.limits import MAX_BYTES
from exchange.trading.importing.forms import UploadForm
from exchange.web.forms import DateField, DecimalField, refusals_on
from exchange.web.pagination import page_of
from listings import rate_files, rates
from listings.models import ExchangeRate
from listings.readers import READERS


class RateForm(forms.Form):
    day = DateField(label=_("Day of the table"), initial=lambda: rates.table_day(clock.today()))
    currency = forms.ChoiceField(
        label=_("Currency"),
        choices=[(code, f"{units} {code}") for code, units in rates.UNITS.items()],
    )
    rate = DecimalField(label=_("Average rate in złoty"), decimal_places=4, max_digits=8)


class FileForm(UploadForm):
    default_class = None  # type: ignore[assignment]


class Filter(forms.Form):
    show = forms.ChoiceField(
        label=_("Rates of"),
        choices=[("", _("All currencies")), *((code, code) for code in rates.UNITS)],
        required=False,
    )


@require_http_methods(["GET", "HEAD", "POST"])
@access.role_required(*{*READERS, *rates.KEEPERS})
def table(request: HttpRequest) -> HttpResponse:
    user = access.user_of(request)
    context: dict[str, Any] = {"rate_form": RateForm(), "file_form": FileForm()}
    if request.method == "POST":
        access.require_role(user, *rates.KEEPERS)
        if "import" in request.POST:
            context["file_form"] = upload = FileForm(request.POST, request.FILES)
            tally = _import(request, upload, user)
        else:
            context["rate_form"] = typed = RateForm(request.POST)
            tally = _enter(typed, user)
        if tally:
            messages.success(request, str(tally))
            return redirect("listings:rates")
    chosen, rows = Filter(request.GET), ExchangeRate.objects.all()
    if chosen.is_valid() and chosen.cleaned_data["show"]:
        rows = rows.filter(currency=chosen.cleaned_data["show"])
    context |= {
        "filter": chosen,
        "page": page_of(request, rows),
        "keeps": user.has_role(*rates.KEEPERS),
        "table_day": rates.table_day(clock.today()),
    }
    return render(request, "listings/rates.html", context)


def _enter(form: RateForm, by: User) -> rates.Tally | None:
    if form.is_valid():
        day, currency, rate = (form.cleaned_data[key] for key in ("day", "currency", "rate"))
        with refusals_on(form):
            return rates.record([rates.Quote(day, currency, rate / rates.UNITS[currency])], by)
    return None


def _import(request: HttpRequest, form: FileForm, by: User) -> rates.Tally | None:
    if not form.is_valid():
        return None
    given = form.cleaned_data
    hints = Hints(given["decimal"], given["dates"], given["encoding"])
    try:
        read = rate_files.read(given["file"].read(MAX_BYTES + 1), hints)
    except TableError as error:
        for problem in error.problems:
            form.add_error("file", str(problem))
        return None
    if read.notices:
        messages.info(request, " ".join(map(str, read.notices[:5])))
    return rates.record(read.rows, by)
