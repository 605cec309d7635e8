"""The pages, endpoints, menu entries and home-page items of surveillance."""

from collections.abc import Iterator
from typing import Any, Final

from django.db.models import Count, Min
from django.http import HttpRequest
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from rest_framework.routers import SimpleRouter

from exchange.accounts.models import User
from exchange.accounts.roles import MEMBER_ROLES, Role
from exchange.board.models import RegulatorNotice
from exchange.posttrade.models import Alert
from exchange.posttrade.surveillance import api, audience, views
from exchange.web.navigation import Link, Need, Panel, Section

_LATEST: Final = 8

PAGES = [
    path("surveillance/alerts/", views.alert_list, name="alerts"),
    path("surveillance/alerts/<int:pk>/", views.alert, name="alert"),
    path("surveillance/ratios/", views.ratio_list, name="ratios"),
    path("surveillance/notices/", views.notice_list, name="regulator-notices"),
    path("surveillance/notices/new/", views.write_notice, name="write-regulator-notice"),
    path("surveillance/notices/<int:pk>/", views.notice, name="regulator-notice"),
    path("surveillance/order-records/", views.order_records, name="order-records"),
    path("order-to-trade-limits/", views.limits, name="ratio-limits"),
]

_router = SimpleRouter()
_router.register("alerts", api.AlertViewSet, "alert")
_router.register("order-ratios", api.OrderRatioViewSet, "order-ratio")
_router.register("order-ratio-limits", api.RatioLimitViewSet, "order-ratio-limit")
_router.register("regulator-notices", api.RegulatorNoticeViewSet, "regulator-notice")
_router.register("order-records", api.OrderRecordsViewSet, "order-record")
ENDPOINTS = _router.urls

_RATIOS: Final = gettext_lazy("Order-to-trade ratios")
LINKS = [
    Link(gettext_lazy("Alerts"), "posttrade:alerts", Section.SURVEILLANCE),
    Link(_RATIOS, "posttrade:ratios", Section.SURVEILLANCE, audience.READERS),
    Link(_RATIOS, "posttrade:ratios", Section.TRADING, MEMBER_ROLES),
    Link(gettext_lazy("Order records"), "posttrade:order-records", Section.SURVEILLANCE),
    Link(gettext_lazy("Regulator's notices"), "posttrade:regulator-notices", Section.SURVEILLANCE),
    Link(gettext_lazy("Order-to-trade limits"), "posttrade:ratio-limits", Section.REFERENCE),
]


def _latest(request: HttpRequest) -> dict[str, Any]:
    return {"rows": RegulatorNotice.objects.defer("body")[:_LATEST]}


HOME = [Panel("posttrade/surveillance/home.html", (Role.REGULATOR,), _latest)]


def needs(user: User) -> Iterator[Need]:
    if user.has_role(*audience.ANALYSTS):
        waiting = Alert.objects.filter(outcome="").aggregate(count=Count("pk"), since=Min("day"))
        if waiting["count"]:
            title = _("Surveillance alerts without an outcome: %s") % waiting["count"]
            detail = _("Suspected abuse must be reported without delay.")
            yield Need(title, f"{reverse('posttrade:alerts')}?state=open", detail, waiting["since"])
