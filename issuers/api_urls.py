from django.urls import URLPattern, URLResolver

from issuers.actions import routes as actions
from issuers.debt import routes as debt
from issuers.reports import routes as reports
from issuers.supervision import routes as supervision

urlpatterns: list[URLPattern | URLResolver] = [
    *reports.ENDPOINTS,
    *supervision.ENDPOINTS,
    *debt.ENDPOINTS,
    *actions.ENDPOINTS,
]
