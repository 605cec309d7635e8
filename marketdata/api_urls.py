from django.urls import path, re_path

from marketdata import api
from marketdata.terminal import api as terminal

_INSTRUMENT = r"^instruments/(?P<symbol>[\w.-]+)"

urlpatterns = [
    re_path(rf"{_INSTRUMENT}/book/$", api.BookView.as_view(), name="book"),
    re_path(rf"{_INSTRUMENT}/trades/$", api.TapeView.as_view(), name="tape"),
    re_path(rf"{_INSTRUMENT}/candles/$", api.CandlesView.as_view(), name="candles"),
    path("clock/", api.ClockView.as_view(), name="clock"),
    path("trading-rights/", terminal.RightsView.as_view(), name="trading-rights"),
    path("watchlist/", terminal.WatchlistView.as_view(), name="watchlist"),
    path("watchlist/<str:symbol>/", terminal.WatchedView.as_view(), name="watched"),
]
