from rest_framework.routers import SimpleRouter

from listings import api

router = SimpleRouter()
router.register("listing-applications", api.ApplicationViewSet, "listing-application")
router.register("listing-measures", api.MeasureViewSet, "listing-measure")
router.register("admissions", api.AdmissionViewSet, "admission")
router.register("introductions", api.IntroductionViewSet, "introduction")
router.register("suspensions", api.SuspensionViewSet, "suspension")
router.register("exchange-rates", api.RateViewSet, "exchange-rate")

urlpatterns = router.urls
