from django.urls import path
from rest_framework.routers import SimpleRouter

from issuers.debt import api, views

PAGES = [
    path("interest-tables/", views.index, name="interest-tables"),
    path("bonds/", views.duties, name="bonds"),
    path("interest-tables/<slug:isin>/", views.tables, name="interest"),
    path("interest-tables/<slug:isin>/export/", views.export, name="interest-export"),
    path("interest-tables/<slug:isin>/upload/", views.upload, name="interest-upload"),
    path("interest-tables/<slug:isin>/draft/", views.draft, name="interest-draft"),
    path("interest-tables/<slug:isin>/publish/", views.publish, name="interest-publish"),
]

_router = SimpleRouter()
_router.register("interest-tables", api.InterestTableViewSet, "interest-table")
_router.register("bonds", api.BondViewSet, "bond")
_router.register("redemptions", api.RedemptionViewSet, "redemption")
ENDPOINTS = _router.urls
