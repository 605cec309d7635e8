from django.urls import path

from exchange.trading.importing import routes as importing
from exchange.trading.motions import views as motions
from exchange.trading.parameters import routes as parameters
from exchange.trading.views import participants

urlpatterns = [
    *importing.PAGES,
    *motions.PAGES,
    *parameters.PAGES,
    path("participants/", participants.index, name="participants"),
    path(
        "participants/<int:pk>/withdraw/",
        participants.change,
        {"active": False},
        name="participant-withdraw",
    ),
    path(
        "participants/<int:pk>/restore/",
        participants.change,
        {"active": True},
        name="participant-restore",
    ),
]
