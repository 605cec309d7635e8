from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.trading.parameters import api, views
from exchange.web.navigation import Link, Section

PAGES = [
    path("parameters/", views.index, name="parameters"),
    path("parameters/<str:key>/", views.detail, name="class-parameters"),
]
ENDPOINTS = [
    path("parameters/", api.Classes.as_view(), name="parameters"),
    path("parameters/<str:key>/", api.ClassParameters.as_view(), name="class-parameters"),
]
LINK = Link(_("Trading parameters"), "parameters", Section.REFERENCE)
