from django.urls import URLPattern

from issuers.actions import routes as actions
from issuers.debt import routes as debt
from issuers.reports import routes as reports
from issuers.supervision import routes as supervision

app_name = "issuers"
urlpatterns: list[URLPattern] = [*reports.PAGES, *supervision.PAGES, *debt.PAGES, *actions.PAGES]
