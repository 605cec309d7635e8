from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.trading.importing import api, views
from exchange.web.navigation import Link, Section

PAGES = [
    path("instrument-imports/", views.upload, name="instrument-import"),
    path("instrument-imports/<uuid:upload_id>/", views.preview, name="instrument-import-preview"),
]
ENDPOINTS = [
    path("instrument-imports/", api.Preview.as_view(), name="instrument-import"),
    path(
        "instrument-imports/<uuid:id>/confirm/",
        api.Confirm.as_view(),
        name="instrument-import-confirm",
    ),
]
LINK = Link(_("Import instruments"), "instrument-import", Section.ADMINISTRATION)
