"""The pages, endpoints and menu entries of supervision."""

from django.urls import path
from django.utils.translation import gettext_lazy as _
from rest_framework.routers import SimpleRouter

from exchange.web.navigation import Link, Section
from issuers.supervision import api, views

PAGES = [
    path("designations/", views.designations, name="designations"),
    path("issuer-supervision/", views.issuers, name="supervision"),
    path("issuer-supervision/<int:pk>/", views.issuer, name="supervised"),
    path("issuer-supervision/<int:pk>/measures/", views.open_measure, name="supervision-measure"),
    path("issuer-supervision/duties/<int:pk>/waive/", views.waive, name="duty-waive"),
]

_router = SimpleRouter()
_router.register("designations", api.DesignationViewSet, "designation")
ENDPOINTS = _router.urls

LINKS = [
    Link(_("Issuer supervision"), "issuers:supervision", Section.CASES),
    Link(_("Designations"), "issuers:designations", Section.REFERENCE),
]
