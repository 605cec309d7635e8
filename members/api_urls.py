from rest_framework.routers import SimpleRouter

from members.access import api_urls as access
from members.brokers import api as brokers
from members.codes import api as codes
from members.market_making import api as making
from members.membership import api as membership

router = SimpleRouter()
router.register("members", membership.Members, "member")
router.register("memberships", membership.Memberships, "membership")
router.register("member-applications", membership.MemberApplications, "member-application")
router.register("member-measures", membership.MemberMeasures, "member-measure")
router.register("brokers", brokers.Brokers, "broker")
router.register("short-codes", codes.ShortCodes, "short-code")
router.register("missing-long-codes", codes.MissingLongCodes, "missing-long-code")
router.register("market-makers", making.MarketMakers, "market-maker")
router.register("market-making-agreements", making.Agreements, "market-making-agreement")
router.register("market-making-days", making.Days, "market-making-day")
router.register("market-making-reliefs", making.Reliefs, "market-making-relief")

urlpatterns = [*router.urls, *access.ENDPOINTS]
