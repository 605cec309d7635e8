from django.urls import path

from marketdata.sockets import MarketConsumer

urlpatterns = [path("ws/market/", MarketConsumer.as_asgi())]
