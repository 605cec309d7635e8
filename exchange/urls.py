"""Routes. Each app offers pages in its `urls` module and endpoints in its `api_urls` module."""

from django.urls import include, path
from django.views.decorators.cache import cache_control
from django.views.generic import TemplateView
from django.views.i18n import JavaScriptCatalog

from exchange.accounts.access import public
from exchange.discovery import discover
from exchange.web import error_pages
from exchange.web.schema import SchemaView

api_routes = [route for module in discover("api_urls") for route in module.urlpatterns]
translations = cache_control(private=True, max_age=3600)(JavaScriptCatalog.as_view())

urlpatterns = [
    path("api/schema/", public(SchemaView.as_view()), name="schema"),
    path("api/docs/", public(TemplateView.as_view(template_name="api_docs.html")), name="api-docs"),
    path("api/v1/", include((api_routes, "api"))),
    path("translations.js", public(translations), name="javascript-catalog"),
    *(path("", include(module)) for module in discover("urls")),
]

handler400 = error_pages.bad_request
handler403 = error_pages.forbidden
handler404 = error_pages.not_found
handler500 = error_pages.server_error
