from django.urls import path

from members.access import urls as access
from members.brokers import views as brokers
from members.codes import views as codes
from members.market_making import views as making
from members.membership import views as membership

app_name = "members"
urlpatterns = [
    path("members/", membership.index, name="list"),
    path("members/<slug:code>/", membership.of_member, name="member"),
    path("members/<slug:code>/brokers/", brokers.index, name="brokers-of"),
    path("members/<slug:code>/codes/", codes.index, name="codes-of"),
    path("membership/", membership.own, name="membership"),
    path("brokers/", brokers.index, name="brokers"),
    path("brokers/<int:pk>/", brokers.detail, name="broker"),
    path("brokers/<int:pk>/change/", brokers.change, name="change-broker"),
    path("codes/", codes.index, name="codes"),
    path("codes/missing/", codes.gaps_by_member, name="code-gaps"),
    path("market-makers/", making.published, name="market-makers"),
    path("market-making/", making.index, name="agreements"),
    path("market-making/<int:pk>/", making.detail, name="agreement"),
    path("market-making/reliefs/", making.relief_list, name="reliefs"),
    path("market-making/reliefs/<int:pk>/end/", making.end_relief, name="end-relief"),
    *access.PAGES,
]
