from django.urls import path
from rest_framework.routers import SimpleRouter

from members.access.api import controls, registers

router = SimpleRouter()
router.register("access-filings", registers.AccessFilings, "access-filing")
router.register("clients", registers.Clients, "client")
router.register("algorithms", registers.Algorithms, "algorithm")
router.register("regulation-s-rights", registers.RegulationSRights, "regulation-s-right")
router.register("stops", controls.Stops, "stop")

ENDPOINTS = [
    path("limits/", controls.LimitList.as_view(), name="limits"),
    path("limits/clients/<int:pk>/", controls.ClientLimits.as_view(), name="client-limits"),
    path("limits/brokers/<int:pk>/", controls.BrokerLimits.as_view(), name="broker-limits"),
    path("regulation-s-texts/<slug:kind>/", registers.LegalTexts.as_view(), name="legal-text"),
    *router.urls,
]
