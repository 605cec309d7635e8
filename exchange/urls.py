"""Routes. Each app offers pages in its `urls` module and endpoints in its `api_urls` module."""

from django.contrib.auth.decorators import login_not_required
from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from exchange.discovery import discover

api_routes = [route for module in discover("api_urls") for route in module.urlpatterns]

urlpatterns = [
    path("api/schema/", login_not_required(SpectacularAPIView.as_view()), name="schema"),
    path("api/docs/", login_not_required(SpectacularSwaggerSplitView.as_view()), name="api-docs"),
    path("api/v1/", include((api_routes, "api"))),
    *(path("", include(module)) for module in discover("urls")),
]
