from django.urls import path
from rest_framework.routers import SimpleRouter

from issuers.actions import api, views

PAGES = [
    path("corporate-actions/", views.calendar, name="actions"),
    path("corporate-actions/<int:pk>/", views.detail, name="action"),
    path("corporate-actions/<int:pk>/waive/", views.waive, name="action-waive"),
    path("corporate-actions/<int:pk>/listed/", views.new_shares_listed, name="action-listed"),
]

_router = SimpleRouter()
_router.register("corporate-actions", api.CorporateActionViewSet, "corporate-action")
_router.register("corporate-action-notices", api.ActionNoticeViewSet, "corporate-action-notice")
ENDPOINTS = _router.urls
