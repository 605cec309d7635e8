from django.urls import path

from exchange.ops.health import healthz

urlpatterns = [path("healthz", healthz, name="healthz")]
