from django.urls import path

from exchange.trading.live.orders import OrderConsumer

urlpatterns = [path("ws/orders/", OrderConsumer.as_asgi())]
