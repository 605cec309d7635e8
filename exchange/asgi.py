"""The web process. Each app offers its WebSocket routes in its `socket_urls` module."""

import os

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application
from django.urls import re_path

from exchange.discovery import discover
from exchange.web.guards import BodyLimit, PlainCharset, SameOrigin, refuse_socket

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "exchange.settings")

pages = get_asgi_application()
sockets = [route for module in discover("socket_urls") for route in module.urlpatterns]

application = ProtocolTypeRouter(
    {
        "http": BodyLimit(PlainCharset(pages)),
        "websocket": SameOrigin(URLRouter([*sockets, re_path("", refuse_socket)])),  # type: ignore[arg-type]
    }
)
