from rest_framework.routers import SimpleRouter

from exchange.board.api import CaseViewSet, records
from exchange.board.sanctions.api import PenaltyViewSet

router = SimpleRouter()
router.register("procedures", records.ProcedureViewSet, "procedure")
router.register("cases", CaseViewSet, "case")
router.register("documents", records.DocumentViewSet, "document")
router.register("agenda", records.AgendaViewSet, "proposal")
router.register("resolutions", records.ResolutionViewSet, "resolution")
router.register("notices", records.PublicNoticeViewSet, "public-notice")
router.register("penalties", PenaltyViewSet, "penalty")
router.register("inbox", records.InboxViewSet, "notice")

urlpatterns = router.urls
