"""The pages, endpoints and menu entries of reports."""

from typing import Any

from django.http import HttpRequest
from django.urls import path
from django.utils.translation import gettext_lazy as _
from rest_framework.routers import SimpleRouter

from exchange.accounts.access import user_of
from exchange.accounts.roles import ISSUER_ROLES
from exchange.web.navigation import Link, Panel, Section
from issuers.reports import duties, register
from issuers.reports.api import drafting as drafting_api
from issuers.reports.api import records
from issuers.reports.views import drafting, public

LATEST = 5

PAGES = [
    path("reports/", public.reports, name="reports"),
    path("reports/feed/", public.atom, name="report-feed"),
    path("reports/dates/", public.dates, name="report-dates"),
    path("reports/<int:pk>/", public.report, name="report"),
    path("reports/<int:pk>/files/<slug:key>/", public.report_file, name="report-file"),
    path("reports/<int:pk>/correct/", drafting.correct, name="report-correct"),
    path("reporting/", drafting.calendar, name="duties"),
    path("reporting/new/", drafting.new, name="report-new"),
    path("reporting/duties/<int:pk>/write/", drafting.meet, name="duty-meet"),
    path("reporting/drafts/<uuid:pk>/", drafting.edit, name="draft"),
    path("reporting/drafts/<uuid:pk>/release/", drafting.review, name="draft-release"),
    path("reporting/drafts/<uuid:pk>/files/<slug:key>/", drafting.draft_file, name="draft-file"),
]

_router = SimpleRouter()
_router.register("reports", records.ReportViewSet, "report")
_router.register("report-dates", records.ReportDateViewSet, "report-date")
_router.register("report-kinds", drafting_api.ReportKindViewSet, "report-kind")
_router.register("report-drafts", drafting_api.ReportDraftViewSet, "report-draft")
_router.register("reporting-duties", records.ReportingDutyViewSet, "reporting-duty")
_router.register("reporting-profiles", records.ReportingProfileViewSet, "reporting-profile")
ENDPOINTS = _router.urls


def _calendar(request: HttpRequest) -> dict[str, Any]:
    user = user_of(request)
    return {"calendar": duties.calendar(user, user.organisation)}


def _latest(request: HttpRequest) -> dict[str, Any]:
    return {"reports": register.latest()[:LATEST]}


LINKS = [
    Link(_("Issuers' reports"), "issuers:reports", Section.MARKETS),
    Link(_("Reporting"), "issuers:duties", Section.ORGANISATION),
]
HOME = [
    Panel("issuers/reports/calendar.html", ISSUER_ROLES, _calendar),
    Panel("issuers/reports/latest.html", context=_latest),
]
