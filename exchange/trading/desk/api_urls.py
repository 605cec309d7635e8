from django.urls import path
from rest_framework.routers import SimpleRouter

from exchange.trading.desk import api

router = SimpleRouter()
router.register("desk/instruments", api.OversightViewSet, "desk-instrument")
router.register("desk/decisions", api.RulingViewSet, "desk-decision")

urlpatterns = [path("desk/skip/", api.SkipView.as_view(), name="desk-skip"), *router.urls]
