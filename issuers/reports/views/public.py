"""What anybody can read."""

from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from exchange.accounts.access import has_role, public
from exchange.accounts.roles import ISSUER_ROLES, Role
from exchange.refusal import Refusal
from exchange.trading import marks
from exchange.trading.models import Instrument
from exchange.web.pagination import page_of
from issuers.reports import duties, feed, files, register


@public
def reports(request: HttpRequest) -> HttpResponse:
    search = register.ReportSearch(request.GET, register.latest())
    context = {"filters": search.form, "page": page_of(request, search.qs)}
    return render(request, "issuers/reports/reports.html", context)


@public
def atom(request: HttpRequest) -> HttpResponse:
    search = register.ReportSearch(request.GET, register.latest())
    if not search.is_valid():
        message = _("The feed cannot be filtered that way: %s.") % ", ".join(search.errors)
        raise Refusal("invalid", message, status=400)
    document = feed.atom(search.qs[: feed.ENTRIES], request.get_full_path())
    return HttpResponse(document, content_type="application/atom+xml; charset=utf-8")


@public
def report(request: HttpRequest, pk: int) -> HttpResponse:
    found, reader = get_object_or_404(register.latest(), pk=pk), request.user
    is_own = has_role(reader, *ISSUER_ROLES) and (
        getattr(reader, "organisation_id", None) == found.issuer_id
    )
    context = {
        "report": found,
        "corrections": register.latest().filter(corrects=found),
        "instruments": marks.attach(Instrument.objects.listed().filter(issuer=found.issuer)),
        "is_own": is_own,
        "is_chair": has_role(reader, Role.CHAIR),
        "sees_urgency": is_own or has_role(reader, Role.CHAIR, *duties.SUPERVISORS),
    }
    return render(request, "issuers/reports/report.html", context)


@public
def report_file(request: HttpRequest, pk: int, key: str) -> HttpResponseBase:
    return files.download(get_object_or_404(register.latest(), pk=pk), key)


@public
def dates(request: HttpRequest) -> HttpResponse:
    return render(
        request, "issuers/reports/dates.html", {"page": page_of(request, register.coming())}
    )
