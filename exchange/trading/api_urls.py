from django.urls import path
from rest_framework.routers import SimpleRouter

from exchange.trading.api import instruments, orders, trades
from exchange.trading.importing import routes as importing
from exchange.trading.parameters import routes as parameters

router = SimpleRouter()
router.register("instruments", instruments.InstrumentViewSet, "instrument")
router.register("orders", orders.OrderViewSet, "order")
router.register("trades", trades.TradeViewSet, "trade")

urlpatterns = [
    *importing.ENDPOINTS,
    *parameters.ENDPOINTS,
    path("crosses/", orders.CrossView.as_view(), name="cross"),
    path("cancel-all/", orders.CancelAllView.as_view(), name="cancel-all"),
    *router.urls,
]
