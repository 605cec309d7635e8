from collections.abc import Sequence
from datetime import timedelta
from typing import Any, Final

from django.contrib import messages
from django.db.models import Max, OuterRef, Q, Subquery
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exchange.accounts.access import has_role, public, role_required, user_of
from exchange.rulebook import money
from exchange.tables import Hints, Problem, TableError
from exchange.tables.limits import MAX_BYTES
from exchange.trading import interest, rules
from exchange.trading.models import Instrument, InterestTable
from exchange.web.forms import refusals_on
from exchange.web.pagination import page_of
from issuers.debt import bonds, deadlines, drafting, files, publishing, standing
from issuers.debt.forms import SearchForm, TermsForm, UploadForm
from issuers.models import DraftingTerms

_LASTING_TERMS: Final = "accrues_from", "maturity", "months", "day_count", "floating", "record_days"
"""Not the rate, so that a floater's last one is never published again by a slip."""


@public
def index(request: HttpRequest) -> HttpResponse:
    ends = InterestTable.objects.filter(isin=OuterRef("isin")).values("isin")
    rows = bonds.listed().annotate(until=Subquery(ends.values(until=Max("last_day"))))
    search = SearchForm(request.GET)
    if search.is_valid() and (text := search.cleaned_data["q"]):
        rows = rows.filter(
            Q(symbol__icontains=text) | Q(name__icontains=text) | Q(isin__icontains=text)
        )
    context = {"filters": search, "page": page_of(request, rows)}
    return render(request, "issuers/debt/index.html", context)


@role_required(*bonds.PUBLISHERS)
def duties(request: HttpRequest) -> HttpResponse:
    page = page_of(request, standing.of(bonds.own(user_of(request))))
    return render(request, "issuers/debt/duties.html", {"page": page})


@public
def tables(request: HttpRequest, isin: str) -> HttpResponse:
    bond = bonds.find(isin)
    day = deadlines.first_settlement(bond, rules.calendar())
    published = list(InterestTable.objects.filter(isin=isin).defer("figures"))
    asked = [each for each in published if str(each.pk) == request.GET.get("table")]
    current = [each for each in published if each.first_day <= day <= each.last_day]
    shown = max(asked or current or published, key=lambda each: each.pk, default=None)
    context = {
        "bond": bond,
        "present": interest.on(isin, day),
        "settlement_day": day,
        "periods": [(each, _is_corrected(each, published)) for each in published],
        "shown": shown,
        "standing": standing.of([bond])[0] if bond.issuer_id and not bond.excluded_on else None,
        "publishes": has_role(request.user, *bonds.PUBLISHERS)
        and bonds.may_publish(user_of(request), bond),
    }
    return render(request, "issuers/debt/tables.html", context)


@public
def export(request: HttpRequest, isin: str) -> FileResponse:
    return files.export(bonds.find(isin).isin, request.GET.get("file_type", "xlsx"))


@role_required(*bonds.PUBLISHERS)
def upload(request: HttpRequest, isin: str) -> HttpResponse:
    bond = bonds.to_publish_for(user_of(request), isin)
    form = UploadForm(request.POST or None, request.FILES or None)
    if form.is_valid():
        given = form.cleaned_data
        hints = Hints(given["decimal"], given["dates"], given["encoding"])
        try:
            with refusals_on(form):
                read = files.read(given["file"].read(MAX_BYTES + 1), bond, hints)
                return _preview(request, bond, read.rows, read.notices)
        except TableError as error:
            for problem in error.problems:
                form.add_error("file", str(problem))
    return render(request, "issuers/debt/upload.html", {"bond": bond, "form": form})


@role_required(*bonds.PUBLISHERS)
def draft(request: HttpRequest, isin: str) -> HttpResponse:
    bond = bonds.to_publish_for(user_of(request), isin)
    form = TermsForm(request.POST or None, initial=_suggested_terms(bond))
    if form.is_valid():
        with refusals_on(form):
            drafted = drafting.draft(isin, drafting.Terms(**form.cleaned_data))
            preview = _preview(request, bond, drafted)
            typed = {name: form[name].value() for name in _LASTING_TERMS}
            DraftingTerms.objects.update_or_create({"typed": typed}, isin=isin)
            return preview
    return render(request, "issuers/debt/draft.html", {"bond": bond, "form": form})


@require_POST
@role_required(*bonds.PUBLISHERS)
def publish(request: HttpRequest, isin: str) -> HttpResponse:
    user = user_of(request)
    bond = bonds.to_publish_for(user, isin)
    publishing.publish(bond, publishing.unseal(isin, request.POST.get("sealed", "")), user)
    messages.success(request, _("The interest table is published."))
    return redirect("issuers:interest", isin)


def _is_corrected(table: InterestTable, published: Sequence[InterestTable]) -> bool:
    later = (each for each in published if each.pk > table.pk)
    return any(e.first_day <= table.last_day and table.first_day <= e.last_day for e in later)


def _suggested_terms(bond: Instrument) -> dict[str, Any]:
    """A table that follows on from the last one, or else starts with the bond's interest."""
    last = InterestTable.objects.filter(isin=bond.isin).order_by("last_day", "id").last()
    earlier = DraftingTerms.objects.filter(isin=bond.isin).first()
    lasting: dict[str, Any] = earlier.typed if earlier else {}
    if last is None:
        return lasting | {"par": money.to_decimal(bond.par or 0)}
    par = money.to_decimal(last.accruals()[-1].par)
    return lasting | {"par": par, "since": last.last_day + timedelta(days=1)}


def _preview(
    request: HttpRequest,
    bond: Instrument,
    proposed: Sequence[InterestTable],
    passed_over: Sequence[Problem] = (),
) -> HttpResponse:
    publishing.check(bond, proposed, user_of(request))
    span = {"first_day__lte": proposed[-1].last_day, "last_day__gte": proposed[0].first_day}
    context = {
        "bond": bond,
        "periods": [(each, max(each.accruals(), key=lambda day: day.accrued)) for each in proposed],
        "shown": proposed[0],
        "corrects": InterestTable.objects.filter(isin=bond.isin, **span).exists(),
        "passed_over": passed_over,
        "sealed": publishing.seal(proposed),
    }
    return render(request, "issuers/debt/preview.html", context)
